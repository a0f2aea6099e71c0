package dev.quiver.exec.expression;

import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.function.FlattenedArrays;

/** A node that works on the elements of all the frame's arrays at once. */
abstract class ElementwiseExpression extends PhysicalExpression {
  /**
   * More elements than this are taken some rows at a time, which bounds the memory for what is
   * computed from them.
   */
  private static final int ELEMENT_LIMIT = 1 << 18;

  /** The result for the frame's arrays, whose elements are given. */
  abstract Vector evaluate(EvaluationFrame frame, FlattenedArrays elements);

  final Vector evaluate(EvaluationFrame frame, ListVector arrays) {
    Scratch scratch = frame.scratch();
    int size = frame.size();
    if (size == 1 || FlattenedArrays.count(arrays) <= ELEMENT_LIMIT) {

      return evaluate(frame, FlattenedArrays.of(arrays, scratch));
    }
    VectorBuilder results = new VectorBuilder(size);
    long bytes = 0;
    for (int first = 0, end = 0; first < size; first = end) {
      frame.context().checkCancelled();
      for (long count = 0; end < size && count < ELEMENT_LIMIT; end++) {
        count += arrays.ends()[end] - arrays.starts()[end];
      }
      int[] rows = Gather.sequence(first, end - first, Scratch.HEAP);
      ListVector some = arrays.take(rows, rows.length, Scratch.HEAP);
      Vector part =
          Vectors.copy(evaluate(frame.narrowOnHeap(rows), FlattenedArrays.of(some, Scratch.HEAP)));
      bytes += Vectors.footprint(part);
      frame.context().checkAllocation(bytes);
      results.append(part);
    }
    return results.build();
  }
}
