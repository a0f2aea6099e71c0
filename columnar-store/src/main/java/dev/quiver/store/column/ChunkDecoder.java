package dev.quiver.store.column;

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

  Chunk chunk(String path, int size) {
    Part[] parts = new Part[in.readInt()];
    boolean arrays = false;
    boolean objects = false;
    for (int index = 0; index < parts.length; index++) {
      Presence presence = presence(size);
      parts[index] = new Part(presence, data(size, presence.slotCount()));
      arrays |= parts[index].data() instanceof Data.Lists;
      objects |= parts[index].data() instanceof Data.Objects;
    }
    Runnable verifier = verifier();
    int elementCount = arrays ? in.readInt() : 0;
    Chunk elements =
        arrays ? chunk(Dictionaries.path(path, CollectionSnapshot.ELEMENTS), elementCount) : null;
    SequencedMap<String, Chunk> children = new LinkedHashMap<>();
    for (int left = objects ? in.readInt() : 0; left > 0; left--) {
      String name = in.readString();
      children.put(name, chunk(Dictionaries.path(path, name), size));
    }
    Dictionaries source = dictionaries;
    return new Chunk(parts, verifier, () -> source.of(path), elements, elementCount, children);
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

  Integers integers() {
    long least = in.readLong();
    long greatest = in.readLong();
    long base = in.readLong();
    return new Integers(address(), in.readByte(), base, least, greatest);
  }

  Text.Plain text() {
    return new Text.Plain(offsets(), address());
  }

  private Offsets offsets() {
    return new Offsets(in.readLong(), integers());
  }

  private Presence presence(int size) {
    int count = in.readInt();
    return new Presence(count, size, count < size ? address() : 0);
  }

  private Data data(int size, int slots) {
    return switch (ENCODINGS[in.readByte()]) {
      case BOOLEANS -> new Data.Booleans(address());
      case INTEGERS -> integers();
      case DECIMALS -> {
        double power = Decimals.power(in.readByte());
        yield new Data.Scaled(integers(), power);
      }
      case DOUBLES -> new Data.Doubles(address(), in.readDouble(), in.readDouble());
      case TEXT -> text();
      case COMPRESSED_TEXT ->
          new CompressedText(in.readInt(), slots, text(), address(), dictionaries.memory());
      case CODES -> new Data.Codes(integers());
      case ARRAYS -> new Data.Lists(offsets());
      case OBJECTS ->
          new Data.Objects(
              integers(),
              text(),
              in.readByte() == 0 ? null : new Data.Residual(presence(size), text()));
    };
  }
}
