package dev.quiver.frontend.parser;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.error.Warning;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Query;
import java.util.ArrayList;
import java.util.List;

/** Parses AQL. It checks the form of a query only: names, arities and options are the binder's. */
public final class Parser {
  /** No term of a parsed query lies deeper than this, so passes over the tree may recurse. */
  public static final int MAX_DEPTH = 1000;

  private static final int MAX_LENGTH = 1 << 27;

  private Parser() {}

  /**
   * The syntax tree of a query.
   *
   * @throws AqlException 1502 for no text, 32 for too much, 1524 for too much nesting, else 1501
   */
  public static Query parse(String text) {
    if (text.isEmpty()) {
      throw new AqlException(ErrorCode.QUERY_EMPTY, "query is empty");
    }
    if (text.length() > MAX_LENGTH) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          "a query may have at most "
              + MAX_LENGTH
              + " characters; pass large values as bind parameters");
    }
    Grammar grammar = new Grammar(new TextStream(text));
    Token start = grammar.token;
    Query query;
    try {
      query = grammar.statement();
    } catch (ParseException failure) {
      throw SyntaxErrors.of(failure, text);
    } catch (StackOverflowError smallStack) {
      // MAX_DEPTH fits a default stack, but the caller may have used most of it.
      throw SyntaxErrors.tooDeep(Tokens.span(grammar.token));
    }
    checkDepth(query);
    return new Query(query.declared(), query.clauses(), warnings(start));
  }

  private static List<Warning> warnings(Token start) {
    List<Warning> warnings = new ArrayList<>();
    for (Token token = start; token != null; token = token.next) {
      if (token.kind == GrammarConstants.NUMBER
          && Literals.number(token) instanceof AstExpression.Literal literal
          && literal.value().isNull()) {
        warnings.add(
            new Warning(
                ErrorCode.NUMBER_OUT_OF_RANGE,
                "number out of range: no double holds " + token.image + ", so it is null"));
      }
    }
    return warnings;
  }

  /** Chains such as {@code 1 + 1 + ...} grow deep without any recursion in the grammar. */
  private static void checkDepth(Query query) {
    List<AstExpression> level = AstExpressions.of(query);
    for (int depth = 1; !level.isEmpty(); depth++) {
      if (depth > MAX_DEPTH) {
        throw SyntaxErrors.tooDeep(level.getFirst().span());
      }
      List<AstExpression> below = new ArrayList<>();
      for (AstExpression term : level) {
        below.addAll(AstExpressions.children(term));
      }
      level = below;
    }
  }
}
