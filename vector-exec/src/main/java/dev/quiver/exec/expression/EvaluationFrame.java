package dev.quiver.exec.expression;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.BooleanCasts;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.Effect;
import dev.quiver.functions.FunctionContext;
import org.jspecify.annotations.Nullable;

/**
 * The rows that an expression runs on. A frame for some of another's rows takes values from it only
 * as they are needed.
 */
final class EvaluationFrame {
  private final FunctionContext context;
  private final Scratch scratch;
  private final @Nullable Vector[] slots;
  private final int size;
  private final @Nullable EvaluationFrame parent;
  private @Nullable FlattenedArrays elements;
  private int @Nullable [] rows;

  private EvaluationFrame(
      FunctionContext context,
      Scratch scratch,
      int slotCount,
      int size,
      @Nullable EvaluationFrame parent) {
    this.context = context;
    this.scratch = scratch;
    this.slots = new Vector[slotCount];
    this.size = size;
    this.parent = parent;
  }

  /** A frame whose first slots hold the batch's first {@code width} columns. */
  static EvaluationFrame of(Batch batch, int width, int slotCount, Worker worker) {
    EvaluationFrame frame =
        new EvaluationFrame(worker, worker.scratch(), slotCount, batch.size(), null);
    System.arraycopy(batch.columns(), 0, frame.slots, 0, width);
    return frame;
  }

  /** A frame that knows no value of this one. */
  EvaluationFrame detached(int count, FunctionContext otherContext) {
    return new EvaluationFrame(otherContext, scratch, slots.length, count, null);
  }

  /** A frame that knows only one node's value, for nodes that read nothing else. */
  EvaluationFrame over(PhysicalExpression node, Vector value, FunctionContext otherContext) {
    EvaluationFrame frame = detached(value.size(), otherContext);
    frame.bind(node, value);
    return frame;
  }

  EvaluationFrame narrow(int[] kept, int count) {
    EvaluationFrame frame = new EvaluationFrame(context, scratch, slots.length, count, this);
    frame.rows = kept;
    return frame;
  }

  /**
   * As {@link #narrow}, for use in a loop: its arrays are garbage when it is, instead of piling up
   * in scratch memory.
   */
  EvaluationFrame narrowOnHeap(int[] kept) {
    EvaluationFrame frame =
        new EvaluationFrame(context, Scratch.HEAP, slots.length, kept.length, this);
    frame.rows = kept;
    return frame;
  }

  /** A frame with a row for each element of this frame's arrays. */
  EvaluationFrame expand(FlattenedArrays all, PhysicalExpression element) {
    EvaluationFrame frame = new EvaluationFrame(context, scratch, slots.length, all.total(), this);
    frame.elements = all;
    frame.bind(element, all.values());
    return frame;
  }

  FunctionContext context() {
    return context;
  }

  Scratch scratch() {
    return scratch;
  }

  int size() {
    return size;
  }

  void bind(PhysicalExpression node, Vector value) {
    slots[node.slot] = value;
  }

  Vector value(PhysicalExpression node) {
    if (node.slot < 0) {
      return node.evaluate(this);
    }
    Vector known = find(node.slot);
    if (known == null) {
      known = node.evaluate(this);
      slots[node.slot] = known;
    }
    return known;
  }

  /** Whether the shared node has been evaluated, here or in an outer frame. */
  boolean knows(PhysicalExpression node) {
    return slots[node.slot] != null || (parent != null && parent.knows(node));
  }

  Vector[] values(PhysicalExpression[] nodes) {
    Vector[] values = new Vector[nodes.length];
    for (int index = 0; index < nodes.length; index++) {
      values[index] = value(nodes[index]);
    }
    return values;
  }

  long[] test(PhysicalExpression node) {
    return node.slot < 0 ? node.test(this) : BooleanCasts.of(value(node), scratch);
  }

  /**
   * Those of the {@code count} rows in the mask for which the node is truthy; no other row can make
   * it warn or fail.
   */
  long[] test(PhysicalExpression node, long[] mask, int count) {
    if (count == size) {
      return test(node);
    }
    if (node.effect == Effect.NONE && count >= size / 32) {
      long[] passed = node.testStored(this);
      // A run of rows is read several times faster than scattered ones.
      if (passed != null || count > size - size / 4) {
        return Masks.and(mask, passed == null ? test(node) : passed, size, scratch);
      }
    }
    int[] kept = Masks.positions(mask, size, scratch);
    long[] passed = scratch.bitmap(size);
    Masks.scatter(narrow(kept, count).test(node), kept, count, passed);
    return passed;
  }

  /** The node's value in some rows, which ascend. */
  Vector value(PhysicalExpression node, int[] kept, int count) {
    return count == size ? value(node) : narrow(kept, count).value(node);
  }

  private @Nullable Vector find(int slot) {
    Vector known = slots[slot];
    if (known == null && parent != null) {
      Vector outer = parent.find(slot);
      if (outer instanceof ConstantVector constant) {
        return constant.constant().repeat(size);
      }
      if (outer != null) {
        if (rows == null) {
          rows = requireNonNull(elements).owners(scratch);
        }
        known = outer.take(rows, size, scratch);
        slots[slot] = known;
      }
    }
    return known;
  }
}
