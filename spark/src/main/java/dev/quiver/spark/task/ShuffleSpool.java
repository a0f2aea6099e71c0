package dev.quiver.spark.task;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.List;
import java.util.function.Supplier;
import org.apache.spark.TaskContext;
import org.apache.spark.util.TaskCompletionListener;
import org.jspecify.annotations.Nullable;

/**
 * The blocks that one task receives or sends. Past a few megabytes they wait in a file in Spark's
 * local folder, so that a partition need not fit in memory.
 */
final class ShuffleSpool {
  private static final long MEMORY_BYTES = Runtime.getRuntime().maxMemory() / 64;

  private final List<Entry> entries = new ArrayList<>();
  private @Nullable RandomAccessFile file;
  private long held;

  private record Entry(int feed, long place, Supplier<ShuffleBlock> block) {}

  void add(ShuffleBlock block) {
    held += block.bytes().length;
    entries.add(
        new Entry(block.feed(), block.place(), held <= MEMORY_BYTES ? () -> block : store(block)));
  }

  /** One feed's blocks. They arrive in any order; by their places, each sender's keep theirs. */
  List<Supplier<ShuffleBlock>> blocks(int feed) {
    return entries.stream()
        .filter(entry -> entry.feed() == feed)
        .sorted(Comparator.comparingLong(Entry::place))
        .map(Entry::block)
        .toList();
  }

  private Supplier<ShuffleBlock> store(ShuffleBlock block) {
    try {
      RandomAccessFile target = file == null ? create() : file;
      file = target;
      long position = target.length();
      target.seek(position);
      target.write(block.bytes());
      int length = block.bytes().length;
      ShuffleBlock empty = block.with(new byte[0]);
      return () -> empty.with(read(target, position, length));
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static byte[] read(RandomAccessFile source, long position, int length) {
    try {
      byte[] bytes = new byte[length];
      source.seek(position);
      source.readFully(bytes);
      return bytes;
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  private static RandomAccessFile create() throws IOException {
    Path path = Files.createTempFile(TaskContexts.localFolder(), "quiver", ".blocks");
    RandomAccessFile created = new RandomAccessFile(path.toFile(), "rw");
    TaskCompletionListener removal =
        _ -> {
          try {
            created.close();
            Files.delete(path);
          } catch (IOException e) {
            throw new UncheckedIOException(e);
          }
        };
    TaskContext.get().addTaskCompletionListener(removal);
    return created;
  }
}
