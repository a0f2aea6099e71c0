package dev.quiver.frontend.bind;

import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Target;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Stream;

/**
 * The LETs that follow a search's loop. The search is bound before them, so it sees the simple ones
 * by their values. Calls and subqueries are not simple: they might differ from row to row.
 */
final class LetsAfterSearch {
  /** Keeps a chain of LETs from growing exponentially. */
  private static final int MAX_TERMS = 64;

  private final Map<String, AstExpression> values = new HashMap<>();

  LetsAfterSearch(List<Clause> later) {
    for (Clause clause : later) {
      if (clause instanceof Clause.Collect) {
        break;
      }
      if (clause instanceof Clause.Let let && let.target() instanceof Target.Declaration declared) {
        AstExpression value = inline(let.value());
        if (parts(value).count() <= MAX_TERMS
            && parts(value)
                .noneMatch(
                    part ->
                        part instanceof AstExpression.Call
                            || part instanceof AstExpression.Subquery)) {
          values.put(declared.name(), value);
        }
      }
    }
  }

  /** Whether a subquery of the clause writes, so that no later filter may run before it. */
  static boolean writes(Clause clause) {
    return AstExpressions.of(clause).stream()
        .flatMap(LetsAfterSearch::parts)
        .anyMatch(
            part ->
                part instanceof AstExpression.Subquery subquery
                    && subquery.query().clauses().stream()
                        .anyMatch(Clause.Write.class::isInstance));
  }

  private static Stream<AstExpression> parts(AstExpression term) {
    return Stream.concat(
        Stream.of(term), AstExpressions.children(term).stream().flatMap(LetsAfterSearch::parts));
  }

  /** The term with values for those names. Terms that a search seldom has keep their names. */
  AstExpression inline(AstExpression term) {
    return switch (term) {
      case AstExpression.Name name -> values.getOrDefault(name.name(), name);
      case AstExpression.ArrayLiteral array ->
          new AstExpression.ArrayLiteral(inline(array.elements()), term.span());
      case AstExpression.Attribute access ->
          new AstExpression.Attribute(inline(access.object()), access.name(), term.span());
      case AstExpression.Index access ->
          new AstExpression.Index(inline(access.container()), inline(access.index()), term.span());
      case AstExpression.Call call ->
          new AstExpression.Call(
              call.name(), call.nameSpan(), inline(call.arguments()), term.span());
      case AstExpression.Unary unary ->
          new AstExpression.Unary(unary.operator(), inline(unary.operand()), term.span());
      case AstExpression.Binary binary ->
          new AstExpression.Binary(
              binary.operator(), inline(binary.left()), inline(binary.right()), term.span());
      case AstExpression.And and -> new AstExpression.And(inline(and.operands()), term.span());
      case AstExpression.Or or -> new AstExpression.Or(inline(or.operands()), term.span());
      case AstExpression.ArrayComparison each ->
          new AstExpression.ArrayComparison(
              inline(each.array()),
              each.quantifier(),
              each.operator(),
              inline(each.right()),
              term.span());
      default -> term;
    };
  }

  private List<AstExpression> inline(List<AstExpression> terms) {
    return terms.stream().map(this::inline).toList();
  }
}
