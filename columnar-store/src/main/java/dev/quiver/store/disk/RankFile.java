package dev.quiver.store.disk;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Collation;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.state.DerivedFiles;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.util.List;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/**
 * The order of one stored dictionary as a derived file: a checksum of the strings and of the
 * collation's version, and then each entry's rank, as little-endian integers.
 */
record RankFile(DerivedFiles files, DerivedFiles.Name name) implements Dictionary.RankStore {
  /** Fewer entries are sorted in about the time that a file takes. */
  private static final int LEAST_ENTRIES = 4096;

  private static final ValueLayout.OfInt INT =
      ValueLayout.JAVA_INT_UNALIGNED.withOrder(ByteOrder.LITTLE_ENDIAN);

  @Override
  public int @Nullable [] read(Vector entries) {
    MemorySegment file = entries.size() < LEAST_ENTRIES ? null : files.read(name);
    return file == null
            || file.byteSize() != Integer.BYTES * (entries.size() + 1L)
            || file.get(INT, 0) != checksum((StringVector) entries)
        ? null
        : file.asSlice(Integer.BYTES).toArray(INT);
  }

  @Override
  public void write(Vector entries, int[] ranks) {
    if (entries.size() >= LEAST_ENTRIES) {
      ByteBuffer content = Disk.buffer(Integer.BYTES * (ranks.length + 1));
      content.asIntBuffer().put(checksum((StringVector) entries)).put(ranks);
      files.write(name, List.of(MemorySegment.ofBuffer(content)));
    }
  }

  private static int checksum(StringVector entries) {
    ByteBuffer ends = Disk.buffer(Integer.BYTES * entries.size());
    ends.asIntBuffer().put(entries.ends(), 0, entries.size());
    CRC32C checksum = new CRC32C();
    checksum.update(ends);
    checksum.update(entries.bytes(), 0, entries.ends()[entries.size() - 1]);
    checksum.update(Collation.version().getBytes(UTF_8));
    return (int) checksum.getValue();
  }
}
