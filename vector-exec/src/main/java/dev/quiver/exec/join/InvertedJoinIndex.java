package dev.quiver.exec.join;

import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.kernel.CountingSort;
import dev.quiver.exec.kernel.function.FlattenedArrays;
import dev.quiver.exec.runtime.Worker;
import java.util.Arrays;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Lists the build rows by the elements of their arrays.
 *
 * <p>For build arrays [a, b], [b] and [c], the lists are a: 0; b: 0, 1; c: 2. A probe with [a, b]
 * merges the first two, to rows 0 and 1. A probe for prefixes looks up the beginnings of its
 * string, at each length that some element has.
 */
final class InvertedJoinIndex implements CandidateIndex {
  private final Projection probeKeys;
  private final JoinTable table;
  private final JoinKeyIndex elements;
  private final int[] starts;
  private final int[] rows;
  private final int[] keyIds;

  /** The lengths in bytes that the prefixes have, ascending; absent for a join by overlap. */
  private final int @Nullable [] lengths;

  static Builder builder(Projection probeKeys, Projection buildKeys, boolean prefixes) {
    return (table, build, memory, worker) -> {
      ListVector lists =
          FlattenedArrays.lists(buildKeys.evaluate(build, worker)[0], worker.scratch());
      return memory.tryReserve(BYTES_PER_ENTRY * (build.size() + FlattenedArrays.count(lists)))
          ? new InvertedJoinIndex(
              probeKeys, table, FlattenedArrays.of(lists, worker.scratch()), prefixes, worker)
          : null;
    };
  }

  private InvertedJoinIndex(
      Projection probeKeys,
      JoinTable table,
      FlattenedArrays arrays,
      boolean prefixes,
      Worker worker) {
    this.probeKeys = probeKeys;
    this.table = table;
    int total = arrays.total();
    Vector values = Vectors.read(arrays.values(), worker.scratch());
    values = Vectors.copy(prefixes ? strings(values, worker.scratch()) : values);
    int[] ids = new int[total];
    elements = JoinKeyIndex.build(new Vector[] {values}, total, ids, worker);
    CountingSort byElement = CountingSort.of(ids, total, elements.idCount(), Scratch.HEAP);
    starts = byElement.starts();
    int[] owners = arrays.owners(worker.scratch());
    rows =
        byElement.order() instanceof int[] order
            ? Gather.ints(owners, order, total, Scratch.HEAP)
            : Arrays.copyOf(owners, total);
    keyIds = table.keyIds();
    if (prefixes) {
      StringVector strings = strings(values, worker.scratch());
      lengths =
          IntStream.range(0, total)
              .map(row -> strings.ends()[row] - strings.starts()[row])
              .sorted()
              .distinct()
              .toArray();
    } else {
      lengths = null;
    }
  }

  /** Plain strings, with the empty one for any other value. */
  private static StringVector strings(Vector values, Scratch scratch) {
    if (Vectors.flatten(values, scratch) instanceof StringVector text) {
      return new StringVector(text.bytes(), text.starts(), text.ends(), null, text.size());
    }
    return values.size() == 0
        ? new StringVector(new byte[0], new int[0], new int[0], null, 0)
        : strings(
            Vectors.of(
                Vectors.toList(values).stream()
                    .map(value -> value instanceof StringValue ? value : Value.of(""))
                    .toList()),
            scratch);
  }

  @Override
  public Finder open(Batch probe, Worker worker) {
    Scratch scratch = worker.scratch();
    Vector given = probeKeys.evaluate(probe, worker)[0];
    FlattenedArrays keys =
        lengths == null
            ? FlattenedArrays.of(FlattenedArrays.lists(given, scratch), scratch)
            : beginnings(strings(given, scratch), lengths, scratch);
    int total = keys.total();
    int[] idOfKey = Gather.repeat(-1, total, scratch);
    if (total > 0) {
      int[] known = scratch.ints(total);
      int[] ids = scratch.ints(total);
      int count =
          elements.find(
              new Vector[] {Vectors.read(keys.values(), scratch)}, total, known, ids, scratch);
      for (int index = 0; index < count; index++) {
        idOfKey[known[index]] = ids[index];
      }
    }
    int[] offsets = keys.offsets();
    return (row, keyId, most, found) ->
        find(idOfKey, offsets[row], offsets[row + 1], keyId, most, found);
  }

  private void find(int[] ids, int from, int end, int keyId, int most, CandidateList found) {
    long listed = 0;
    for (int key = from; key < end; key++) {
      listed += ids[key] < 0 ? 0 : starts[ids[key] + 1] - starts[ids[key]];
    }
    int first = found.size;
    if (listed >= table.start(keyId + 1) - table.start(keyId)) {
      // The key's own rows are no more than the lists have.
      for (int place = table.start(keyId);
          place < table.start(keyId + 1) && found.size - first < most;
          place++) {
        found.add(table.rows()[place]);
      }
      return;
    }
    for (int key = from; key < end; key++) {
      int before = found.size;
      for (int place = ids[key] < 0 ? 0 : starts[ids[key]];
          ids[key] >= 0 && place < starts[ids[key] + 1] && found.size - before < most;
          place++) {
        if (keyIds[rows[place]] == keyId
            && (found.size == before || found.rows[found.size - 1] != rows[place])) {
          found.add(rows[place]);
        }
      }
    }
    if (end - from > 1) {
      found.settle(first);
    }
  }

  private static FlattenedArrays beginnings(StringVector text, int[] lengths, Scratch scratch) {
    int[] offsets = scratch.ints(text.size() + 1);
    offsets[0] = 0;
    for (int row = 0; row < text.size(); row++) {
      offsets[row + 1] =
          Math.addExact(
              offsets[row],
              Math.abs(Arrays.binarySearch(lengths, text.ends()[row] - text.starts()[row]) + 1));
    }
    int total = offsets[text.size()];
    int[] starts = scratch.ints(total);
    int[] ends = scratch.ints(total);
    for (int row = 0; row < text.size(); row++) {
      for (int place = offsets[row]; place < offsets[row + 1]; place++) {
        starts[place] = text.starts()[row];
        ends[place] = starts[place] + lengths[place - offsets[row]];
        // A cut within a character would be no valid text, and can equal no prefix.
        while (ends[place] < text.ends()[row] && (text.bytes()[ends[place]] & 0xC0) == 0x80) {
          ends[place]++;
        }
      }
    }
    return new FlattenedArrays(
        new StringVector(text.bytes(), starts, ends, null, total), offsets, text.size());
  }
}
