package dev.quiver.store.disk;

import static java.util.Objects.requireNonNull;

import dev.quiver.store.block.Block;
import dev.quiver.store.block.BlockContent;
import dev.quiver.store.block.ByteReader;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.lang.foreign.Arena;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import java.util.zip.CRC32C;
import java.util.zip.CheckedOutputStream;
import org.jspecify.annotations.Nullable;

/**
 * A block in an Arrow IPC file, mapped. The body ends in a directory of its buffers, so that
 * reading parses no Arrow metadata. Each buffer's checksum is verified on first use, and a file
 * that is missing or damaged fails only those who read it.
 */
@SuppressWarnings("ByteBufferBackingArray") // Each buffer is a whole array.
final class BlockFile extends Block {
  /** What the manifest keeps of a file: enough to find it, and to notice any change to it. */
  record Seal(
      String name,
      long length,
      int checksum,
      long directoryStart,
      int directoryLength,
      int directoryChecksum) {}

  private record Contents(
      MemorySegment[] buffers, int[] checksums, boolean[] verified, byte[] description) {}

  /** An offset, a length and a checksum. */
  private static final int ENTRY_BYTES = 20;

  private static final long EARLY_SYNC_BYTES = 1 << 20;

  final Seal seal;
  private final Path path;
  private final Arena arena;
  private final Runnable whenFreed;
  private @Nullable MemorySegment mapped;
  private @Nullable IOException failure;
  private volatile @Nullable Contents contents;

  /** Whether a manifest may name the file, so that it must outlive this block. */
  volatile boolean kept;

  /** The sync that was started when the file was written, if any. */
  private volatile @Nullable CompletableFuture<Void> earlySync;

  /** Maps the file into an arena, which {@code whenFreed} may close. */
  BlockFile(Path directory, Seal seal, Arena arena, Runnable whenFreed) {
    this.seal = seal;
    this.path = directory.resolve(seal.name());
    this.arena = arena;
    this.whenFreed = whenFreed;
    map();
  }

  /** Writes a file without waiting for the disk. */
  static Seal write(Path path, BlockContent content, FaultInjector faults) {
    List<BlockContent.Buffer> buffers = content.buffers();
    byte[] description = content.description().toArray();
    ByteBuffer directory =
        Disk.buffer(Integer.BYTES + ENTRY_BYTES * buffers.size() + description.length)
            .putInt(buffers.size());
    ByteBuffer lists = Disk.buffer(ArrowFraming.LIST_BYTES * buffers.size());
    long directoryStart = content.length() + lists.capacity();
    long bodyLength = BlockContent.align(directoryStart + directory.capacity(), Long.BYTES);
    ArrowFraming framing = new ArrowFraming(buffers, content.length(), bodyLength);
    byte[] head = framing.head();
    byte[] foot = framing.foot();
    CRC32C whole = new CRC32C();
    try (OutputStream out = new CheckedOutputStream(Disk.create(path), whole)) {
      out.write(head);
      faults.before("write block");
      long written = 0;
      for (BlockContent.Buffer buffer : buffers) {
        out.write(new byte[(int) (buffer.offset() - written)]);
        CRC32C checksum = new CRC32C();
        Disk.copy(buffer.data(), out, checksum);
        written = buffer.offset() + buffer.data().byteSize();
        directory
            .putLong(head.length + buffer.offset())
            .putLong(buffer.data().byteSize())
            .putInt((int) checksum.getValue());
        lists.putLong(0).putLong(buffer.elementCount());
      }
      out.write(new byte[(int) (content.length() - written)]);
      out.write(lists.array());
      out.write(directory.put(description).array());
      out.write(new byte[(int) (bodyLength - directoryStart - directory.capacity())]);
      out.write(foot);
    } catch (IOException e) {
      Disk.discard(path);
      throw Disk.cannotWrite(path, e);
    }
    return new Seal(
        path.getFileName().toString(),
        head.length + bodyLength + foot.length,
        (int) whole.getValue(),
        head.length + directoryStart,
        directory.capacity(),
        Disk.checksum(directory.array(), 0, directory.capacity()));
  }

  /**
   * Starts sending a large new file to the disk, so that a checkpoint does not wait for all of an
   * import's at once.
   */
  void startSync() {
    if (seal.length() >= EARLY_SYNC_BYTES) {
      earlySync =
          CompletableFuture.runAsync(
              () -> {
                try (FileChannel channel = FileChannel.open(path, StandardOpenOption.WRITE)) {
                  channel.force(true);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              },
              Thread.ofPlatform().name("quiver-sync").daemon()::start);
    }
  }

  /**
   * Waits until the disk has the file. The system reports a failed write only once, so the early
   * sync's counts.
   */
  void sync() throws IOException {
    try {
      if (earlySync instanceof CompletableFuture<Void> started) {
        started.join();
      }
    } catch (CompletionException e) {
      throw e.getCause() instanceof UncheckedIOException failed
          ? requireNonNull(failed.getCause())
          : new IOException(e);
    }
    Disk.sync(path);
  }

  Path path() {
    return path;
  }

  private void map() {
    try {
      mapped = Disk.map(path, arena);
    } catch (IOException e) {
      failure = e;
    }
  }

  private synchronized MemorySegment file() {
    if (mapped == null) {
      map();
    }
    if (mapped == null) {
      throw Disk.cannotRead(path, requireNonNull(failure));
    }
    if (mapped.byteSize() != seal.length()) {
      throw Disk.damaged(
          path, "it has " + mapped.byteSize() + " bytes instead of " + seal.length());
    }
    return mapped;
  }

  private Contents contents() {
    Contents known = contents;
    if (known == null) {
      MemorySegment file = file();
      byte[] bytes =
          file.asSlice(seal.directoryStart(), seal.directoryLength())
              .toArray(ValueLayout.JAVA_BYTE);
      if (Disk.checksum(bytes, 0, bytes.length) != seal.directoryChecksum()) {
        throw Disk.damaged(path, "its directory fails its checksum");
      }
      ByteBuffer directory = ByteBuffer.wrap(bytes).order(ByteOrder.LITTLE_ENDIAN);
      MemorySegment[] buffers = new MemorySegment[directory.getInt()];
      int[] checksums = new int[buffers.length];
      for (int index = 0; index < buffers.length; index++) {
        buffers[index] = file.asSlice(directory.getLong(), directory.getLong());
        checksums[index] = directory.getInt();
      }
      known =
          new Contents(
              buffers,
              checksums,
              new boolean[buffers.length],
              Arrays.copyOfRange(bytes, directory.position(), bytes.length));
      contents = known;
    }
    return known;
  }

  /** Writes the whole file, even one that has been deleted since, and fails if it is damaged. */
  void copyTo(OutputStream out) throws IOException {
    CRC32C checksum = new CRC32C();
    Disk.copy(file(), out, checksum);
    if ((int) checksum.getValue() != seal.checksum()) {
      throw Disk.damaged(path, "it fails its checksum");
    }
  }

  void verifyAll() {
    if (Disk.checksum(file()) != seal.checksum()) {
      throw Disk.damaged(path, "it fails its checksum");
    }
  }

  @Override
  public ByteReader description() {
    return new ByteReader(contents().description());
  }

  @Override
  public MemorySegment buffer(int index) {
    return contents().buffers()[index];
  }

  @Override
  public void verify(int index) {
    Contents known = contents();
    if (!known.verified()[index]
        && Disk.checksum(known.buffers()[index]) != known.checksums()[index]) {
      throw Disk.damaged(path, "buffer " + index + " fails its checksum");
    }
    known.verified()[index] = true;
  }

  @Override
  protected void free() {
    whenFreed.run();
    if (!kept) {
      Disk.discard(path);
    }
  }
}
