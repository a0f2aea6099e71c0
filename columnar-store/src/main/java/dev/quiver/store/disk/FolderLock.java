package dev.quiver.store.disk;

import static java.lang.foreign.ValueLayout.JAVA_BYTE;
import static java.lang.foreign.ValueLayout.JAVA_INT;
import static java.lang.foreign.ValueLayout.JAVA_LONG;

import java.io.File;
import java.lang.foreign.Arena;
import java.lang.foreign.FunctionDescriptor;
import java.lang.foreign.Linker;
import java.lang.foreign.MemorySegment;
import java.lang.invoke.MethodHandle;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * A lock on a folder by {@code flock}. It belongs to one open descriptor, so nothing that the
 * process does to the folder or its files can release it, and it ends with the process.
 */
final class FolderLock {
  /** Stands in where the system or the file system has no such locks. */
  private static final FolderLock UNSUPPORTED = new FolderLock(-1);

  private static final boolean LINUX = System.getProperty("os.name", "").equals("Linux");
  private static final int O_CLOEXEC = LINUX ? 0x80000 : 0x1000000;
  private static final int EWOULDBLOCK = LINUX ? 11 : 35;
  private static final int LOCK_EX = 2;
  private static final int LOCK_NB = 4;
  private static final int LOCK_UN = 8;

  private final int descriptor;

  private FolderLock(int descriptor) {
    this.descriptor = descriptor;
  }

  /** Null if another holds it. */
  static @Nullable FolderLock tryTake(Path folder) {
    if (File.separatorChar == '\\') {
      return UNSUPPORTED;
    }
    byte[] name =
        folder.toString().getBytes(Charset.forName(System.getProperty("native.encoding")));
    try (Arena arena = Arena.ofConfined()) {
      MemorySegment text = arena.allocateFrom(JAVA_BYTE, Arrays.copyOf(name, name.length + 1));
      int descriptor = Libc.call("open", text.address(), O_CLOEXEC);
      if (descriptor < 0) {
        return UNSUPPORTED;
      }
      int outcome = Libc.call("flock", descriptor, LOCK_EX | LOCK_NB);
      if (outcome == 0) {
        return new FolderLock(descriptor);
      }
      Libc.call("close", descriptor, 0);
      return outcome == -EWOULDBLOCK ? null : UNSUPPORTED;
    }
  }

  void release() {
    if (descriptor >= 0) {
      // A child process that is just starting shares the descriptor, so closing it is not enough.
      Libc.call("flock", descriptor, LOCK_UN);
      Libc.call("close", descriptor, 0);
    }
  }

  /**
   * Linking a signature takes tens of milliseconds, so the three functions share one. Their
   * arguments travel in 64-bit registers, where a wider or a spare one does no harm.
   */
  private static final class Libc {
    private static final Linker LINKER = Linker.nativeLinker();
    private static final MethodHandle CALL =
        LINKER.downcallHandle(
            FunctionDescriptor.of(JAVA_INT, JAVA_LONG, JAVA_INT),
            Linker.Option.captureCallState("errno"));

    /** The function's result, or if it fails the negated {@code errno}. */
    static int call(String function, long first, int second) {
      try (Arena arena = Arena.ofConfined()) {
        MemorySegment errno = arena.allocate(Linker.Option.captureStateLayout());
        int result =
            (int)
                CALL.invokeExact(
                    LINKER.defaultLookup().findOrThrow(function), errno, first, second);
        return result < 0 ? -errno.get(JAVA_INT, 0) : result;
      } catch (Throwable e) {
        throw new IllegalStateException("cannot call " + function, e);
      }
    }
  }
}
