package dev.quiver.frontend.parser;

import dev.quiver.core.error.Span;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.frontend.syntax.Target.Declaration;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The rules on a clause's form that make for better messages as checks than as productions. */
final class ClauseForms {
  private ClauseForms() {}

  static Target loopTarget(List<Target> targets, Span clause) {
    if (targets.size() != 1) {
      throw SyntaxErrors.invalid(
          "FOR over a collection or an array takes one variable; a traversal needs OUTBOUND,"
              + " INBOUND or ANY",
          targets.isEmpty() ? clause : targets.get(1).span());
    }
    return targets.getFirst();
  }

  static List<Declaration> traversalVariables(List<Target> targets) {
    return variables(targets, 3, "a traversal has at most three variables: vertex, edge and path");
  }

  static List<Declaration> pathVariables(
      Clause.PathKind kind, List<Target> targets, @Nullable AstExpression depth, Span clause) {
    if (depth != null && kind != Clause.PathKind.K_PATHS) {
      throw SyntaxErrors.invalid(kind + " takes no depth", depth.span());
    }
    if (targets.isEmpty()) {
      throw SyntaxErrors.invalid(kind + " needs a variable after FOR", clause);
    }
    return kind == Clause.PathKind.SHORTEST_PATH
        ? variables(targets, 2, kind + " has at most two variables: vertex and edge")
        : variables(targets, 1, kind + " has one variable: the path");
  }

  private static List<Declaration> variables(List<Target> targets, int most, String rule) {
    List<Declaration> variables = new ArrayList<>();
    for (Target target : targets) {
      if (variables.size() == most) {
        throw SyntaxErrors.invalid(rule, target.span());
      }
      if (!(target instanceof Declaration variable)) {
        throw SyntaxErrors.invalid(
            "a graph query takes plain variables; destructure them with LET", target.span());
      }
      variables.add(variable);
    }
    return variables;
  }

  static Clause checked(Clause.Collect collect) {
    Declaration count = collect.count();
    if (collect.keys().isEmpty() && collect.aggregates().isEmpty() && count == null) {
      throw SyntaxErrors.invalid(
          "COLLECT needs a group key, AGGREGATE or WITH COUNT INTO", collect.span());
    }
    if (!collect.aggregates().isEmpty() && count != null) {
      throw SyntaxErrors.invalid(
          "WITH COUNT INTO cannot follow AGGREGATE; add %s = COUNT() to the aggregates"
              .formatted(count.name()),
          count.span());
    }
    return collect;
  }

  static AstExpression.ObjectLiteral windowBounds(AstExpression bounds) {
    if (bounds instanceof AstExpression.ObjectLiteral literal) {
      return literal;
    }
    throw SyntaxErrors.invalid(
        "WINDOW needs bounds, as in WINDOW {preceding: 1} or WINDOW value WITH {preceding: 1}",
        bounds.span());
  }

  /** Whether the token is one of the values that a bound sort direction may have. */
  static boolean isLiteralDirection(Token token) {
    return token.kind == GrammarConstants.TRUE || isString(token, "ASC") || isDescending(token);
  }

  static boolean isDescending(Token token) {
    return token.kind == GrammarConstants.FALSE || isString(token, "DESC");
  }

  private static boolean isString(Token token, String text) {
    return token.kind == GrammarConstants.STRING && Literals.text(token).equalsIgnoreCase(text);
  }
}
