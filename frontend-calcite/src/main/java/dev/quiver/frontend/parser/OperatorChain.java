package dev.quiver.frontend.parser;

import dev.quiver.core.error.Span;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Quantifier;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.List;

/** Groups a run of operands and infix operators by precedence, without recursion. */
final class OperatorChain {
  /** From the loosest binding to the tightest. Operators of one level group to the left. */
  private enum Level {
    OR,
    AND,
    QUANTIFIER,
    EQUALITY,
    MEMBERSHIP,
    ORDER,
    RANGE,
    SUM,
    PRODUCT
  }

  /** Makes a term of an operator's operands. */
  private interface Maker {
    AstExpression make(List<AstExpression> operands, Span span);
  }

  /** An operator that has all its operands but the last. */
  private record Pending(Level level, Maker maker, List<AstExpression> operands, Span start) {}

  private final Deque<Pending> pending = new ArrayDeque<>();
  private AstExpression last;
  // With its parentheses, which the term's own span leaves out.
  private Span lastSpan;

  OperatorChain(AstExpression first, Span span) {
    last = first;
    lastSpan = span;
  }

  void operand(AstExpression operand, Span span) {
    last = operand;
    lastSpan = span;
  }

  void and() {
    logical(Level.AND, AstExpression.And::new);
  }

  void or() {
    logical(Level.OR, AstExpression.Or::new);
  }

  void binary(BinaryOperator operator) {
    reduceDownTo(level(operator).ordinal());
    open(
        level(operator),
        (operands, span) ->
            new AstExpression.Binary(operator, operands.get(0), operands.get(1), span));
  }

  /** The quantifier binds loosely to its left, and the comparison as usual to its right. */
  void quantified(Quantifier quantifier, BinaryOperator operator) {
    reduceDownTo(Level.QUANTIFIER.ordinal());
    open(
        level(operator),
        (operands, span) ->
            new AstExpression.ArrayComparison(
                operands.get(0), quantifier, operator, operands.get(1), span));
  }

  AstExpression finish() {
    reduceDownTo(0);
    return last;
  }

  private void logical(Level level, Maker maker) {
    reduceDownTo(level.ordinal() + 1);
    if (!pending.isEmpty() && pending.getFirst().level() == level) {
      pending.getFirst().operands().add(last);
    } else {
      open(level, maker);
    }
  }

  private void open(Level level, Maker maker) {
    pending.push(new Pending(level, maker, new ArrayList<>(List.of(last)), lastSpan));
  }

  private void reduceDownTo(int level) {
    while (!pending.isEmpty() && pending.getFirst().level().ordinal() >= level) {
      Pending operator = pending.pop();
      operator.operands().add(last);
      lastSpan = operator.start().to(lastSpan);
      last = operator.maker().make(operator.operands(), lastSpan);
    }
  }

  private static Level level(BinaryOperator operator) {
    return switch (operator) {
      case MULTIPLY, DIVIDE, MODULO -> Level.PRODUCT;
      case ADD, SUBTRACT -> Level.SUM;
      case RANGE -> Level.RANGE;
      case LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL -> Level.ORDER;
      case IN, NOT_IN -> Level.MEMBERSHIP;
      case EQUAL, NOT_EQUAL, LIKE, NOT_LIKE, MATCHES, NOT_MATCHES -> Level.EQUALITY;
    };
  }
}
