package dev.quiver.store.column;

import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Column.Bounds;
import dev.quiver.core.vector.RowOrder;
import dev.quiver.core.vector.Scratch;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.Collections;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The least and greatest value of a chunk. Those of numbers and dates are stored. Other strings'
 * are found on first need, as collating would slow every load for the sake of few queries.
 */
final class ZoneMap {
  private ZoneMap() {}

  /** Null if the chunk holds arrays, objects or computed text. */
  static @Nullable Bounds of(ColumnChunk chunk) {
    List<Value> extremes = new ArrayList<>();
    int missing =
        chunk.describedParts().length == 0 ? 1 : chunk.describedParts()[0].presence().size();
    for (TypedPart part : chunk.describedParts()) {
      Bounds bounds =
          switch (part.data()) {
            case PartData.Booleans _ -> new Bounds(Value.of(false), Value.of(true));
            case PartData.Codes(FrameOfReferenceIntegers codes) ->
                ofCodes(chunk, codes, slots(chunk, part));
            case PlainStrings.Plain text -> ofText(text, slots(chunk, part));
            case CompressedText text ->
                RowOrder.bounds(text.read(slots(chunk, part), null, Scratch.HEAP));
            default -> described(part.data());
          };
      if (bounds == null) {
        return null;
      }
      extremes.add(bounds.least());
      extremes.add(bounds.greatest());
      missing -= part.presence().count();
    }
    if (missing > 0) {
      extremes.add(Value.NULL);
    }
    return new Bounds(
        Collections.min(extremes, ValueOrder::compare),
        Collections.max(extremes, ValueOrder::compare));
  }

  static @Nullable Bounds described(PartData data) {
    return switch (data) {
      case FrameOfReferenceIntegers integers ->
          new Bounds(Value.of(integers.least()), Value.of(integers.greatest()));
      case IndirectIntegers integers -> described(integers.table());
      case PartData.Scaled scaled ->
          new Bounds(
              Value.of(scaled.decode(scaled.digits().least())),
              Value.of(scaled.decode(scaled.digits().greatest())));
      case PartData.Doubles doubles ->
          new Bounds(Value.of(doubles.least()), Value.of(doubles.greatest()));
      case PartData.Times times ->
          new Bounds(times.decode(times.steps().least()), times.decode(times.steps().greatest()));
      default -> null;
    };
  }

  private static SlotSelection slots(ColumnChunk chunk, TypedPart part) {
    chunk.parts();
    return new SlotSelection(true, new int[0], 0, part.presence().slotCount());
  }

  private static Bounds ofCodes(
      ColumnChunk chunk, FrameOfReferenceIntegers codes, SlotSelection slots) {
    BitSet used = new BitSet((int) codes.greatest() + 1);
    for (int code : codes.distances(slots, Scratch.HEAP)) {
      used.set(code);
    }
    used.clear(0);
    int[] distinct = used.stream().toArray();
    return RowOrder.bounds(
        chunk.dictionary().view().get().entries().take(distinct, distinct.length, Scratch.HEAP));
  }

  /** An unused slot counts as the empty string, which only widens the bounds. */
  private static Bounds ofText(PlainStrings.Plain text, SlotSelection slots) {
    return RowOrder.bounds(ColumnChunkReader.strings(text, slots, null, Scratch.HEAP));
  }
}
