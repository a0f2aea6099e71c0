package dev.quiver.frontend.parser;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowableOfType;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.error.Span;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.syntax.*;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Query;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class ParserTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '¦',
      textBlock =
          """
          1 + 2 * 3 - 4 → ((1 + (2 * 3)) - 4)
          a < 1..2 + 3 → (a < (1 .. (2 + 3)))
          a == b IN c < d → (a == (b IN (c < d)))
          NOT a == b → (Unary(NOT a) == b)
          NOT a LIKE b → (Unary(NOT a) LIKE b)
          a NOT LIKE b == c → ((a NOT LIKE b) == c)
          a not in b → (a NOT IN b)
          a NOT =~ b → (a !~ b)
          a || b && c AND d OR e → Or([a, And([b, c, d]), e])
          a ? b : c ? d : e → Conditional(a b Conditional(c d e))
          a || b ?: c → Conditional(Or([a, b]) _ c)
          a == b ANY == c && d → And([ArrayComparison((a == b) ANY EQUAL c), d])
          a ALL < b IN c → (ArrayComparison(a ALL LESS b) IN c)
          a at least (1 + 1) NOT IN b → ArrayComparison(a AtLeast((1 + 1)) NOT_IN b)
          -a.b → Unary(MINUS a.b)
          [-9223372036854775807, 9223372036854775808, .5, 1e2, 0xfF, 0b101, 1e999] → ArrayLiteral([-9223372036854775807, 9223372036854775808.0, 0.5, 100, 255, 5, null])
          'a\\'\\n\\u00e9\\ud83d\\ude00\\q\\ud800' → "a'\\né😀q�"
          a.`b c`.´sort´ → a.b c.sort
          a.@b[0] → Index(BoundAttribute(a @b) 0)
          {a, b: 1, "c": 2, [d]: 3, @e: 4,} → ObjectLiteral([Member("a" a), Member("b" 1), Member("c" 2), Member(d 3), Member(@e 4)])
          {limit: 1, Outbound: {all: a}} → ObjectLiteral([Member("limit" 1), Member("Outbound" ObjectLiteral([Member("all" a)]))])
          a[*].b[0] → Expansion(a 0 _ _ _ Index(#.b 0))
          (a[*].b)[0] → Index(Expansion(a 0 _ _ _ #.b) 0)
          a[*].b[*].c → Expansion(a 0 _ _ _ Expansion(#.b 0 _ _ _ #.c))
          a[*].b[**].c → Expansion(Expansion(a 0 _ _ _ #.b) 1 _ _ _ #.c)
          a[*].b[*].c[*] → Expansion(a 0 _ _ _ Expansion(Expansion(#.b 0 _ _ _ #.c) 0 _ _ _ #))
          a[*** FILTER b LIMIT 1, 2 RETURN c] → Expansion(a 2 b Limit(1 2) c #)
          a[?] → ArrayTest(a ANY _)
          a[? 1..2 FILTER b] → ArrayTest(a Between(1 2) b)
          a[? 1 FILTER b] → ArrayTest(a Exactly(1) b)
          a[? AT LEAST (2) FILTER b] → ArrayTest(a AtLeast(2) b)
          a[? NONE FILTER b] → ArrayTest(a NONE b)
          my::space::f(1) → Call(my::space::f [1])
          LIKE(a, b) LIKE(c) → (Call(LIKE [a, b]) LIKE c)
          COUNT(RETURN 1) → Call(COUNT [Subquery(Query([] [Return(false 1)] []))])
          /* a ** b */ options + to + search + at // c → (((options + to) + search) + at)
          """)
  void readsTerms(String text, String tree) {
    assertThat(TreeText.of(returned("RETURN " + text))).isEqualTo(tree);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '¦',
      textBlock =
          """
          FOR d IN @@c OPTIONS {} → For(d @@c _ ObjectLiteral([]))
          FOR d IN v search (a) → For(d v a _)
          FOR [a, , {b, c: [d]}] IN x → For(ArrayPattern([Position(0 a), Position(2 ObjectPattern([Field(b b), Field(c ArrayPattern([Position(0 d)]))]))]) x _ _)
          FOR v, e IN 1..2 ANY s a, INBOUND b PRUNE p = v.x → Traversal([v, e] (1 .. 2) ANY s EdgeCollections([EdgeCollection(_ a), EdgeCollection(INBOUND b)]) Prune(p v.x) _)
          FOR IN OUTBOUND s GRAPH "g" PRUNE v == 1 → Traversal([] _ OUTBOUND s NamedGraph(g) Prune(_ (v == 1)) _)
          FOR v IN ANY SHORTEST_PATH from TO to e → PathSearch(SHORTEST_PATH [v] _ ANY from to EdgeCollections([EdgeCollection(_ e)]) _)
          FOR p IN 2 INBOUND K_PATHS a TO b GRAPH @g → PathSearch(K_PATHS [p] 2 INBOUND a b NamedGraph(@g) _)
          LET a = 1, b = 2 → Let(a 1), Let(b 2)
          SORT a, b DESC, c @way, d "desc" → Sort([SortKey(a false _), SortKey(b true _), SortKey(c false @way), SortKey(d true _)])
          COLLECT a, b = 1 INTO g KEEP x, y WITH COUNT INTO n → Collect([Assignment(a a), Assignment(b 1)] [] Into(g _ [x, y]) n _)
          COLLECT AGGREGATE a = b INTO g = c OPTIONS {} → Collect([] [Assignment(a b)] Into(g c []) _ ObjectLiteral([]))
          WINDOW {} AGGREGATE a = b → Window(_ ObjectLiteral([]) [Assignment(a b)])
          WINDOW t WITH {} AGGREGATE a = b → Window(t ObjectLiteral([]) [Assignment(a b)])
          INSERT a IN b → Insert(a b _)
          INSERT a IN b ? c : d IN e OPTIONS {} → Insert(Conditional((a IN b) c d) e ObjectLiteral([]))
          REMOVE (a IN b) IN @@c → Remove((a IN b) @@c _)
          UPDATE a IN b WITH c || d INTO e → Update(false (a IN b) Or([c, d]) e _)
          REPLACE a IN b → Update(true _ a b _)
          UPSERT a INSERT b IN c UPDATE d IN e → Upsert(false a (b IN c) false d e _)
          UPSERT FILTER a INSERT b REPLACE c IN d → Upsert(true a b true c d _)
          """)
  void readsClauses(String text, String tree) {
    assertThat(TreeText.of(Parser.parse(text + " RETURN 1").clauses()))
        .isEqualTo("[" + tree + ", Return(false 1)]");
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '→',
      quoteCharacter = '¦',
      textBlock =
          """
          FOR a IN b FILTER a = 1 RETURN a → = → unexpected '=', expected an operator or a clause such as FOR, FILTER or RETURN; to compare, write ==
          FOR a IN b WHERE a RETURN a → WHERE → AQL says FILTER
          FOR a IN b → ¦¦ → a query ends with RETURN or a write
          RETURN 1 + → ¦¦ → unexpected end of query, expected an expression
          RETURN [1, , 2] → , → unexpected ',', expected an expression
          RETURN f(1 2) → 2 → unexpected number 2, expected an operator, ',' or ')'
          RETURN {sort: 1} → sort → write `sort`
          RETURN a.filter → filter → write `filter`
          RETURN 01.2 → 1.2 → no leading zeros
          RETURN 1. → . → digits after its point
          RETURN 0x100000000 → 0x100000000 → at most 32 bits
          RETURN 1; → ; → takes no semicolon
          RETURN “a” → “ → strings take straight quotes
          SELECT 1 → SELECT → FOR, FILTER or RETURN; an AQL query reads
          RETURN 1 LIMIT 1 → LIMIT → nothing can follow RETURN
          RETURN "a → " → quote is never closed
          RETURN 1 /* a → /* → comment is never closed
          RETURN é → é → unexpected character U+00E9
          FOR a, b IN c RETURN a → b → takes one variable
          FOR a, b, c, d IN ANY s e RETURN a → d → at most three variables
          FOR a IN 2 ANY SHORTEST_PATH s TO t e RETURN a → 2 → takes no depth
          FOR a IN ANY K_PATHS s e RETURN a → e → unexpected name e, expected TO
          COLLECT INTO g RETURN g → COLLECT INTO g → needs a group key
          COLLECT AGGREGATE a = b WITH COUNT INTO n RETURN n → n → add n = COUNT()
          WINDOW a AGGREGATE b = c RETURN b → a → WINDOW needs bounds
          INSERT {} → ¦¦ → INTO or IN
          """)
  void errorsSayWhereAndWhat(String text, String place, String message) {
    AqlException failure = failure(text);
    assertThat(failure.code()).isEqualTo(ErrorCode.PARSE);
    assertThat(failure.getMessage()).contains(message);
    assertThat(text.substring(failure.span().start(), failure.span().end())).isEqualTo(place);
  }

  @Test
  void onlyNoTextAtAllIsAnEmptyQuery() {
    assertThat(failure("").code()).isEqualTo(ErrorCode.QUERY_EMPTY);
    assertThat(failure(" ").code()).isEqualTo(ErrorCode.PARSE);
  }

  @Test
  void anOperatorsSpanTakesInTheParenthesesOfItsOperands() {
    assertThat(returned("RETURN (a + b) * (c) ").span()).isEqualTo(new Span(7, 20));
  }

  @Test
  void findsParametersEverywhere() {
    Query query =
        Parser.parse(
            "WITH @@a FOR v IN @b ANY @c @@d SORT v.@e @f LET x = (INSERT {@g: v[* LIMIT @h]} IN"
                + " @@i) RETURN @b");
    assertThat(AstExpressions.parameters(query))
        .extracting(AstExpression.Parameter::key)
        .containsExactly("@a", "b", "c", "@d", "e", "f", "g", "h", "@i", "b");
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "(x)",
        "[x]",
        "{a:x}",
        "F(x)",
        "(RETURN x)",
        "!x",
        "x+1",
        "x.a",
        "a?1:x",
        "a[x]",
        "x[*]",
        "-(x)"
      })
  void nestsDeeplyAndRefusesPastTheLimit(String form) {
    assertThat(Parser.parse(nested(form, 499)).clauses()).hasSize(1);
    assertThat(failure(nested(form, 20_000)).code()).isEqualTo(ErrorCode.TOO_MUCH_NESTING);
  }

  @Test
  void widthIsNoDepth() {
    assertThat(((AstExpression.Or) returned("RETURN a" + " OR a == 1".repeat(50_000))).operands())
        .hasSize(50_001);
    assertThat(
            ((AstExpression.ArrayLiteral) returned("RETURN [" + "1,".repeat(1_000_000) + "]"))
                .elements())
        .hasSize(1_000_000);
    assertThat(
            ((AstExpression.Literal) returned("RETURN '" + "a\\n".repeat(1_000_000) + "'")).value())
        .isEqualTo(Value.of("a\n".repeat(1_000_000)));
  }

  private static String nested(String form, int depth) {
    String[] around = form.split("x", -1);
    return "RETURN " + around[0].repeat(depth) + "a" + around[1].repeat(depth);
  }

  private static AstExpression returned(String text) {
    return ((Clause.Return) Parser.parse(text).clauses().getLast()).value();
  }

  private static AqlException failure(String text) {
    return catchThrowableOfType(AqlException.class, () -> Parser.parse(text));
  }
}
