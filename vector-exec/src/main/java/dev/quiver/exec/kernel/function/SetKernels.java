package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.exec.hash.RowEquality;
import dev.quiver.exec.hash.RowHashes;
import dev.quiver.exec.kernel.Masks;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kernels that treat arrays as sets. */
final class SetKernels {
  /** Up to this length, comparing each pair of hashes beats a table. */
  private static final int SHORT_LIST = 24;

  private static final int MOST_ELEMENTS = 1 << 26;

  /** Two arrays are compared for fewer rows at a time where a batch has more elements than this. */
  private static final int ELEMENTS_AT_ONCE = 1 << 20;

  private SetKernels() {}

  /** A second array that is the same in all rows is hashed once. */
  static Kernel against(boolean shared) {
    LastConstantCache<Optional<ValueSet>> sets = new LastConstantCache<>(ValueSet::ofElements);
    return call -> {
      ValueSet other =
          call.arity() == 2 && call.argument(1) instanceof ConstantVector array
              ? sets.of(array).orElse(null)
              : null;
      return other != null
          ? distinct(call, other, shared)
          : call.arity() == 2 ? narrow(call, shared) : null;
    };
  }

  private static @Nullable Vector narrow(KernelArguments call, boolean shared) {
    Scratch scratch = call.scratch();
    ListVector own = call.lists(0);
    ListVector second = call.lists(1);
    if (own == null || second == null) {
      return null;
    }
    boolean picks = shared && SharedLists.pays(own);
    boolean repeats = !picks && SharedLists.pays(second);
    long pieces = Math.max(picks ? 0 : pieces(own), repeats ? 0 : pieces(second));
    if (pieces > 1) {
      return inPieces(pieces, own, second, shared, call);
    }
    if (picks) {
      return SharedLists.pick(own, FlattenedArrays.of(second, scratch), scratch);
    }
    if (repeats) {
      FlattenedArrays all = FlattenedArrays.of(own, scratch);
      long[] found = ValueSet.found(SharedLists.find(second, all, scratch), all.total(), scratch);
      return distinct(
              all.retain(shared ? found : Masks.not(found, all.total(), scratch), scratch), call)
          .toList(scratch);
    }
    // Behind the second array, an element of the first is a repeat exactly if it is shared.
    if (!(distinct(call, null, true) instanceof ListVector first)
        || !(SpliceKernels.concatenate(List.of(second, first), scratch)
            instanceof FlattenedArrays both)) {
      return null;
    }
    if (both.total() == 0) {
      return first;
    }
    long[] firsts = firsts(both, call);
    long[] kept = scratch.bitmap(both.total());
    for (int row = 0; row < call.size(); row++) {
      for (int place = both.offsets()[row] + second.length(row);
          place < both.offsets()[row + 1];
          place++) {
        kept[place >>> 6] |= (Bits.get(firsts, place) != shared ? 1L : 0L) << place;
      }
    }
    return both.retain(kept, scratch).toList(scratch);
  }

  /** Into how many pieces the rows must be cut for their elements to be laid out. */
  private static long pieces(ListVector lists) {
    return Math.min(lists.size(), Math.ceilDiv(FlattenedArrays.count(lists), ELEMENTS_AT_ONCE));
  }

  /** As {@link #narrow}, which has deferred the rows that it must. */
  private static @Nullable Vector inPieces(
      long pieces, ListVector own, ListVector second, boolean shared, KernelArguments call) {
    Scratch scratch = call.scratch();
    VectorBuilder results = new VectorBuilder(call.size());
    long elements = 0;
    while (results.size() < call.size()) {
      call.context().checkCancelled();
      int first = results.size();
      int count = (int) Math.min(call.size() / pieces, call.size() - first);
      int mark = scratch.mark();
      Vector[] lists = {own.slice(first, count, scratch), second.slice(first, count, scratch)};
      if (!(narrow(new KernelArguments(lists, count, scratch, call.context()), shared)
          instanceof ListVector piece)) {
        return null;
      }
      elements += FlattenedArrays.count(piece);
      call.context().checkAllocation(Long.BYTES * elements);
      results.append(piece);
      scratch.release(mark);
    }
    return results.build();
  }

  /** Counts the distinct elements of each array and of both, which tells how many they share. */
  static @Nullable Vector jaccard(KernelArguments call) {
    Scratch scratch = call.scratch();
    int size = call.size();
    ListVector own = call.lists(0);
    ListVector second = call.lists(1);
    if (own == null
        || second == null
        || !(SpliceKernels.concatenate(List.of(own, second), scratch)
            instanceof FlattenedArrays both)) {
      return null;
    }
    int[] offsets = both.offsets();
    int[] middles = scratch.ints(size);
    for (int row = 0; row < size; row++) {
      middles[row] = offsets[row] + own.length(row);
    }
    long[] hashes = RowHashes.of(both.values(), scratch);
    long[] inBoth = firsts(both, offsets, hashes, call);
    int[] union = Masks.ranks(inBoth, both.total(), offsets, size + 1, scratch);
    int[] ownEnds = Masks.ranks(inBoth, both.total(), middles, size, scratch);
    // This leaves all of the first array marked.
    int[] seconds =
        Masks.ranks(firsts(both, middles, hashes, call), both.total(), offsets, size + 1, scratch);
    double[] shares = scratch.doubles(size);
    for (int row = 0; row < size; row++) {
      int all = union[row + 1] - union[row];
      int inSecond = seconds[row + 1] - seconds[row] - own.length(row);
      int onlyInSecond = union[row + 1] - ownEnds[row];
      shares[row] = all == 0 ? 1 : (double) (inSecond - onlyInSecond) / all;
    }
    return new DoubleVector(shares, null, size);
  }

  static FlattenedArrays distinct(FlattenedArrays elements, KernelArguments call) {
    if (elements.total() == 0) {
      return elements;
    }
    FlattenedArrays read =
        new FlattenedArrays(
            VariantSplit.read(elements.values(), call.scratch()),
            elements.offsets(),
            elements.size());
    return read.retain(firsts(read, call), call.scratch());
  }

  /**
   * Each array without repeats, and if there is another set, with only what is or is not {@code
   * shared} with that.
   */
  static @Nullable Vector distinct(KernelArguments call, @Nullable ValueSet other, boolean shared) {
    ListVector list = call.lists(0);
    if (list == null || FlattenedArrays.count(list) > MOST_ELEMENTS) {
      return null;
    }
    Scratch scratch = call.scratch();
    FlattenedArrays elements = FlattenedArrays.of(list, scratch);
    if (elements.total() == 0) {
      return elements.toList(scratch);
    }
    elements =
        new FlattenedArrays(
            VariantSplit.read(elements.values(), scratch), elements.offsets(), call.size());
    if (other != null) {
      long[] found = other.contains(elements.values(), scratch);
      elements =
          elements.retain(shared ? found : Masks.not(found, elements.total(), scratch), scratch);
    }
    return distinct(elements, call).toList(scratch);
  }

  /** The elements that equal none before them in their array. */
  private static long[] firsts(FlattenedArrays elements, KernelArguments call) {
    return firsts(
        elements, elements.offsets(), RowHashes.of(elements.values(), call.scratch()), call);
  }

  /** Compares only the elements of each array that lie at its start or later. */
  private static long[] firsts(
      FlattenedArrays elements, int[] starts, long[] hashes, KernelArguments call) {
    Vector values = elements.values();
    int[] offsets = elements.offsets();
    long[] firsts = Bits.ones(elements.total(), call.scratch());
    for (int row = 0; row < elements.size(); row++) {
      int start = starts[row];
      int length = offsets[row + 1] - start;
      if (length > SHORT_LIST) {
        clearRepeats(values, start, length, firsts, call.scratch());
        call.spend(length);
        continue;
      }
      for (int later = start + 1; later < start + length; later++) {
        for (int earlier = start; earlier < later; earlier++) {
          if (hashes[earlier] == hashes[later]
              && RowEquality.equal(values, earlier, values, later)) {
            Bits.clear(firsts, later);
            break;
          }
        }
      }
    }
    return firsts;
  }

  private static void clearRepeats(
      Vector values, int start, int length, long[] firsts, Scratch scratch) {
    int mark = scratch.mark();
    Vector array = values.slice(start, length, scratch);
    int[] found = new ValueSet(array, false).find(array, scratch);
    for (int place = 0; place < length; place++) {
      if (found[place] != place) {
        Bits.clear(firsts, start + place);
      }
    }
    scratch.release(mark);
  }
}
