package dev.quiver.exec.expression;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import java.util.Arrays;
import java.util.List;
import java.util.function.Predicate;

/**
 * Expressions compiled for one execution. Safe for many threads. What they share is evaluated once.
 */
public final class Projection {
  private final PhysicalExpression[] nodes;
  private final int width;
  private final int slotCount;

  private Projection(
      List<Expression> expressions,
      BatchLayout layout,
      OperatorCompiler compiler,
      Predicate<Expression> read) {
    ExpressionCompiler nodeCompiler = new ExpressionCompiler(layout, compiler);
    nodes = new PhysicalExpression[expressions.size()];
    for (int index = 0; index < nodes.length; index++) {
      nodes[index] =
          read.test(expressions.get(index))
              ? nodeCompiler.result(expressions.get(index))
              : nodeCompiler.unread(expressions.get(index));
    }
    width = layout.size();
    slotCount = nodeCompiler.slotCount();
  }

  /** An attribute chain is read at its end; a bare variable stays as it is. */
  public static Projection compile(
      List<Expression> expressions, BatchLayout layout, OperatorCompiler compiler) {
    return new Projection(expressions, layout, compiler, _ -> true);
  }

  /**
   * As {@link #compile}, but an attribute chain over stored values stays a {@link ReferenceVector}.
   */
  public static Projection compileUnread(
      List<Expression> expressions, BatchLayout layout, OperatorCompiler compiler) {
    return new Projection(expressions, layout, compiler, _ -> false);
  }

  /** A vector for each expression, in the worker's scratch memory. The batch may be of any size. */
  public Vector[] evaluate(Batch batch, Worker worker) {
    if (batch.size() == 0) {
      Vector[] empty = new Vector[nodes.length];
      Arrays.fill(empty, Constant.NULL.repeat(0));
      return empty;
    }
    return EvaluationFrame.of(batch, width, slotCount, worker).values(nodes);
  }
}
