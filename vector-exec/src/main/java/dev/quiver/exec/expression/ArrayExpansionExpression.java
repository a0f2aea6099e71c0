package dev.quiver.exec.expression;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.Casts;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import dev.quiver.exec.kernel.function.SharedLists;
import dev.quiver.functions.Effect;
import org.jspecify.annotations.Nullable;

/** {@code array[* FILTER filter LIMIT offset, count RETURN projection]}. */
final class ArrayExpansionExpression extends ElementwiseExpression {
  /** The bounds of an inline LIMIT. */
  record Limit(PhysicalExpression offset, PhysicalExpression count) {}

  private final PhysicalExpression array;
  private final int flatten;
  private final PhysicalExpression element;
  private final @Nullable PhysicalExpression filter;
  private final @Nullable Limit limit;
  private final PhysicalExpression projection;

  /** Whether the result follows from the array alone. */
  private final boolean closed;

  ArrayExpansionExpression(
      PhysicalExpression array,
      int flatten,
      PhysicalExpression element,
      @Nullable PhysicalExpression filter,
      @Nullable Limit limit,
      PhysicalExpression projection,
      boolean closed) {
    this.closed = closed;
    this.array = array;
    this.flatten = flatten;
    this.element = element;
    this.filter = filter;
    this.limit = limit;
    this.projection = projection;
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    Scratch scratch = frame.scratch();
    ListVector arrays = FlattenedArrays.lists(frame.value(array), scratch);
    if (!closed || !SharedLists.pays(arrays)) {
      return evaluate(frame, arrays);
    }
    SharedLists.Runs runs = SharedLists.runs(arrays, scratch);
    return runs.spread(
        evaluate(
            frame.narrow(runs.firsts(), runs.count()),
            arrays.take(runs.firsts(), runs.count(), scratch)),
        frame.size(),
        scratch);
  }

  @Override
  Vector evaluate(EvaluationFrame frame, FlattenedArrays nested) {
    Scratch scratch = frame.scratch();
    FlattenedArrays all = nested;
    for (int level = 0; level < flatten; level++) {
      all = all.spliced(scratch);
    }
    int total = all.total();
    if (total == 0) {
      return all.toList(scratch);
    }
    EvaluationFrame inner = frame.expand(all, element);
    long[] kept =
        limit != null
            ? limited(limit, frame, inner, all.offsets())
            : filter != null ? inner.test(filter) : null;
    if (kept == null) {
      return new FlattenedArrays(inner.value(projection), all.offsets(), frame.size())
          .toList(scratch);
    }
    int[] places = scratch.ints(total);
    int count = Masks.positions(kept, total, places);
    Vector values = count == 0 ? Constant.NULL.repeat(0) : inner.value(projection, places, count);
    return new FlattenedArrays(
            values,
            Masks.ranks(kept, total, all.offsets(), frame.size() + 1, scratch),
            frame.size())
        .toList(scratch);
  }

  /**
   * The elements within the limit. A filter that can warn or fail never sees an element past it.
   */
  private long[] limited(
      Limit bounds, EvaluationFrame frame, EvaluationFrame inner, int[] offsets) {
    Scratch scratch = frame.scratch();
    int size = frame.size();
    Vector skips = frame.value(bounds.offset());
    Vector counts = frame.value(bounds.count());
    long[] passed =
        filter == null
            ? Bits.ones(inner.size(), scratch)
            : filter.effect == Effect.NONE ? inner.test(filter) : null;
    long[] kept = scratch.bitmap(inner.size());
    for (int row = 0; row < size; row++) {
      long skip = Casts.toLong(skips.get(row));
      long wanted = skip < 0 ? 0 : Casts.toLong(counts.get(row));
      for (int place = offsets[row]; place < offsets[row + 1] && wanted > 0; place++) {
        if ((passed == null ? passes(inner, place) : Bits.get(passed, place)) && skip-- <= 0) {
          Bits.set(kept, place);
          wanted--;
        }
      }
    }
    return kept;
  }

  private boolean passes(EvaluationFrame inner, int place) {
    inner.context().checkCancelled();
    return Bits.get(inner.narrowOnHeap(new int[] {place}).test(requireNonNull(filter)), 0);
  }
}
