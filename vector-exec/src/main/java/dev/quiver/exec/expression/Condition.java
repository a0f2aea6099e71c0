package dev.quiver.exec.expression;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Scratch;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Expression;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** A conjunction compiled for one execution. Safe for many threads. */
public final class Condition {
  private final PhysicalExpression[] conjuncts;
  private final @Nullable AdaptiveFilterOrder order;
  private final int width;
  private final int slotCount;

  private Condition(
      List<Expression> expressions,
      BatchLayout layout,
      OperatorCompiler compiler,
      boolean reorder) {
    ExpressionCompiler nodeCompiler = new ExpressionCompiler(layout, compiler);
    conjuncts = nodeCompiler.conjuncts(expressions);
    order = reorder && conjuncts.length > 1 ? new AdaptiveFilterOrder(conjuncts.length) : null;
    width = layout.size();
    slotCount = nodeCompiler.slotCount();
  }

  /** Each conjunct warns or fails only for rows that passed those before it. */
  public static Condition compile(
      List<Expression> conjuncts, BatchLayout layout, OperatorCompiler compiler) {
    return new Condition(conjuncts, layout, compiler, false);
  }

  /**
   * With {@code reorder}, conjuncts that drop the most rows for their measured cost move to the
   * front; none may warn or fail.
   */
  public static Condition compile(
      List<Expression> conjuncts, BatchLayout layout, OperatorCompiler compiler, boolean reorder) {
    return new Condition(conjuncts, layout, compiler, reorder);
  }

  /**
   * Writes the ascending positions that pass into {@code rows}, which has room for the whole batch,
   * and gives their number.
   */
  public int select(Batch batch, int[] rows, Worker worker) {
    int size = batch.size();
    Scratch scratch = worker.scratch();
    int mark = scratch.mark();
    EvaluationFrame frame = EvaluationFrame.of(batch, width, slotCount, worker);
    int[] sequence = order == null ? null : order.current();
    AdaptiveFilterOrder sampler = order != null && order.wantsSample() ? order : null;
    long[] mask = Bits.ones(size, scratch);
    int count = size;
    for (int step = 0; step < conjuncts.length && count > 0; step++) {
      int index = sequence == null ? step : sequence[step];
      long started = sampler == null ? 0 : System.nanoTime();
      mask = frame.test(conjuncts[index], mask, count);
      int passed = Bits.count(mask, size);
      if (sampler != null) {
        sampler.record(index, count - passed, System.nanoTime() - started);
      }
      count = passed;
    }
    if (sampler != null) {
      sampler.revise();
    }
    Masks.positions(mask, size, rows);
    scratch.release(mark);
    return count;
  }
}
