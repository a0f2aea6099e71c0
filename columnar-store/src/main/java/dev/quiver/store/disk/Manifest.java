package dev.quiver.store.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionType;
import dev.quiver.store.block.ByteReader;
import dev.quiver.store.block.ByteWriter;
import dev.quiver.store.encoding.ValueBytes;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.SortedMap;
import java.util.TreeMap;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/**
 * The one file that says what a database holds: the catalog, and each collection's files and
 * deletes.
 *
 * @param discarded the collections that were dropped or truncated without a checkpoint, each with
 *     the length that the log had then; the log's records up to there do not count for it
 */
record Manifest(
    long generation,
    int groupShift,
    long lastTick,
    List<CollectionEntry> collections,
    Map<String, SortedMap<String, Value>> entries,
    Map<String, Long> discarded) {
  static final String NAME = "manifest";

  private static final byte[] MAGIC = "QUIVERDB".getBytes(UTF_8);
  static final int HEADER_BYTES = 16;

  /** A collection. */
  record CollectionEntry(
      long id,
      String name,
      CollectionType type,
      ObjectValue properties,
      long lastKey,
      List<Group> groups,
      List<BlockFile.Seal> dictionaryFiles,
      Map<String, Integer> dictionarySizes) {}

  record Group(
      long identity,
      int size,
      long firstKey,
      BlockFile.Seal file,
      @Nullable RoaringBitmap deleted) {}

  String logName() {
    return "log-" + generation;
  }

  static Manifest parse(Path file, byte[] bytes) {
    if (bytes.length < HEADER_BYTES
        || !Arrays.equals(bytes, 0, MAGIC.length, MAGIC, 0, MAGIC.length)) {
      throw Disk.damaged(file, "it does not start as a Quiver manifest does");
    }
    ByteBuffer header =
        ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN).position(MAGIC.length);
    int version = header.getInt();
    Disk.checkVersion(file, version);
    if (version < 1
        || header.getInt() != Disk.checksum(bytes, HEADER_BYTES, bytes.length - HEADER_BYTES)) {
      throw Disk.damaged(file, "it fails its checksum");
    }
    ByteReader in = new ByteReader(Arrays.copyOfRange(bytes, HEADER_BYTES, bytes.length));
    return Decoding.of(
        file,
        () ->
            new Manifest(
                in.readLong(),
                in.readInt(),
                in.readLong(),
                list(in, Manifest::readCollection),
                map(in, kind -> Collections.unmodifiableSortedMap(map(kind, ValueBytes::read))),
                version == 1 ? Map.of() : map(in, ByteReader::readLong)));
  }

  private static CollectionEntry readCollection(ByteReader in) {
    return new CollectionEntry(
        in.readLong(),
        in.readString(),
        in.readByte() == 0 ? CollectionType.DOCUMENT : CollectionType.EDGE,
        (ObjectValue) ValueBytes.read(in),
        in.readLong(),
        list(in, Manifest::readGroup),
        list(in, Manifest::readSeal),
        map(in, ByteReader::readInt));
  }

  private static Group readGroup(ByteReader in) {
    return new Group(in.readLong(), in.readInt(), in.readLong(), readSeal(in), readDeleted(in));
  }

  private static @Nullable RoaringBitmap readDeleted(ByteReader in) {
    byte[] bytes = in.readBytes(in.readInt());
    if (bytes.length == 0) {
      return null;
    }
    RoaringBitmap deleted = new RoaringBitmap();
    try {
      deleted.deserialize(ByteBuffer.wrap(bytes));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return deleted;
  }

  private static BlockFile.Seal readSeal(ByteReader in) {
    return new BlockFile.Seal(
        in.readString(), in.readLong(), in.readInt(), in.readLong(), in.readInt(), in.readInt());
  }

  private static <T> List<T> list(ByteReader in, Function<ByteReader, T> element) {
    List<T> list = new ArrayList<>();
    for (int left = in.readInt(); left > 0; left--) {
      list.add(element.apply(in));
    }
    return list;
  }

  private static <T> SortedMap<String, T> map(ByteReader in, Function<ByteReader, T> value) {
    SortedMap<String, T> map = new TreeMap<>();
    for (int left = in.readInt(); left > 0; left--) {
      map.put(in.readString(), value.apply(in));
    }
    return map;
  }

  byte[] toBytes() {
    ByteWriter out = new ByteWriter();
    numbers(out, generation, groupShift, lastTick, collections.size());
    collections.forEach(collection -> write(collection, out));
    write(entries, out, ofKind -> write(ofKind, out, new ValueBytes(out)::write));
    write(discarded, out, length -> out.writeLong(length));
    return Disk.buffer(HEADER_BYTES + out.size())
        .put(MAGIC)
        .putInt(Disk.FORMAT_VERSION)
        .putInt(Disk.checksum(out.bytes(), 0, out.size()))
        .put(out.bytes(), 0, out.size())
        .array();
  }

  private static void write(CollectionEntry collection, ByteWriter out) {
    out.writeLong(collection.id());
    out.writeString(collection.name());
    out.writeByte(collection.type() == CollectionType.EDGE ? 1 : 0);
    new ValueBytes(out).write(collection.properties());
    numbers(out, collection.lastKey(), collection.groups().size());
    for (Group group : collection.groups()) {
      numbers(out, group.identity(), group.size(), group.firstKey());
      write(group.file(), out);
      RoaringBitmap deleted = group.deleted();
      ByteBuffer bytes = ByteBuffer.allocate(deleted == null ? 0 : deleted.serializedSizeInBytes());
      if (deleted != null) {
        deleted.serialize(bytes);
      }
      out.writeLong(bytes.capacity());
      out.writeBytes(bytes.array(), 0, bytes.capacity());
    }
    out.writeLong(collection.dictionaryFiles().size());
    collection.dictionaryFiles().forEach(file -> write(file, out));
    write(collection.dictionarySizes(), out, size -> out.writeLong(size));
  }

  private static void write(BlockFile.Seal file, ByteWriter out) {
    out.writeString(file.name());
    numbers(
        out,
        file.length(),
        file.checksum(),
        file.directoryStart(),
        file.directoryLength(),
        file.directoryChecksum());
  }

  private static <T> void write(Map<String, T> map, ByteWriter out, Consumer<T> value) {
    out.writeLong(map.size());
    map.forEach(
        (name, entry) -> {
          out.writeString(name);
          value.accept(entry);
        });
  }

  private static void numbers(ByteWriter out, long... numbers) {
    for (long number : numbers) {
      out.writeLong(number);
    }
  }
}
