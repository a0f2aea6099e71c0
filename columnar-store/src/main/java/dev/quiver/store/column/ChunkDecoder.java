package dev.quiver.store.column;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.block.Block;
import dev.quiver.store.block.ByteReader;
import dev.quiver.store.encoding.Decimals;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.Encoding;
import java.util.LinkedHashMap;
import java.util.SequencedMap;

/** Reads a block's description, in the order in which the encoder wrote it. */
final class ChunkDecoder {
  private static final Encoding[] ENCODINGS = Encoding.values();

  private final Block block;
  private final ByteReader in;
  private final Dictionaries dictionaries;
  private int nextBuffer;
  private int firstUnclaimed;

  ChunkDecoder(Block block, Dictionaries dictionaries) {
    this.block = block;
    this.in = block.description();
    this.dictionaries = dictionaries;
  }

  ColumnChunk chunk(String path, int size) {
    TypedPart[] parts = new TypedPart[in.readInt()];
    boolean arrays = false;
    boolean objects = false;
    for (int index = 0; index < parts.length; index++) {
      PartValidity presence = presence(size);
      parts[index] = new TypedPart(presence, data(size, presence.slotCount()));
      arrays |= parts[index].data() instanceof PartData.Lists;
      objects |= parts[index].data() instanceof PartData.Objects;
    }
    Runnable verifier = verifier();
    int elementCount = arrays ? in.readInt() : 0;
    ColumnChunk elements =
        arrays ? chunk(Dictionaries.path(path, CollectionSnapshot.ELEMENTS), elementCount) : null;
    SequencedMap<String, ColumnChunk> children = new LinkedHashMap<>();
    for (int left = objects ? in.readInt() : 0; left > 0; left--) {
      String name = in.readString();
      children.put(name, chunk(Dictionaries.path(path, name), size));
    }
    Dictionaries source = dictionaries;
    return new ColumnChunk(
        parts, verifier, () -> source.of(path), elements, elementCount, children);
  }

  /** Verifies the buffers that were decoded since the last call. */
  Runnable verifier() {
    Block source = block;
    int first = firstUnclaimed;
    int end = nextBuffer;
    firstUnclaimed = end;
    return () -> {
      for (int buffer = first; buffer < end; buffer++) {
        source.verify(buffer);
      }
    };
  }

  long number() {
    return in.readLong();
  }

  long address() {
    return block.buffer(nextBuffer++).address();
  }

  FrameOfReferenceIntegers integers() {
    long least = in.readLong();
    long greatest = in.readLong();
    long base = in.readLong();
    return new FrameOfReferenceIntegers(address(), in.readByte(), base, least, greatest);
  }

  PlainStrings.Plain text() {
    return new PlainStrings.Plain(offsets(), address());
  }

  private LinearOffsets offsets() {
    return new LinearOffsets(in.readLong(), integers());
  }

  private PartValidity presence(int size) {
    int count = in.readInt();
    return new PartValidity(count, size, count < size ? address() : 0);
  }

  private PartData data(int size, int slots) {
    return switch (ENCODINGS[in.readByte()]) {
      case BOOLEANS -> new PartData.Booleans(address());
      case INTEGERS -> integers();
      case INTEGER_RUNS -> new IndirectIntegers.Runs(integers(), address(), integers());
      case CODED_INTEGERS -> new IndirectIntegers.Coded(integers(), integers());
      case DECIMALS -> {
        double power = Decimals.power(in.readByte());
        yield new PartData.Scaled(integers(), power);
      }
      case DOUBLES -> new PartData.Doubles(address(), in.readDouble(), in.readDouble());
      case TEXT -> text();
      case COMPRESSED_TEXT ->
          new CompressedText(in.readInt(), slots, text(), address(), dictionaries.memory());
      case CODES -> new PartData.Codes(integers());
      case TIMES -> new PartData.Times(TimeFormat.ofCode(in.readInt()), in.readLong(), integers());
      case ARRAYS -> new PartData.Lists(offsets());
      case OBJECTS ->
          new PartData.Objects(
              integers(),
              text(),
              in.readByte() == 0 ? null : new PartData.Residual(presence(size), text()));
    };
  }
}
