package dev.quiver.formats.input;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.github.luben.zstd.ZstdInputStreamNoFinalizer;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import java.io.BufferedInputStream;
import java.io.EOFException;
import java.io.FileInputStream;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.BufferUnderflowException;
import java.nio.file.AccessDeniedException;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.Objects;
import java.util.function.LongConsumer;
import java.util.regex.Pattern;
import java.util.zip.GZIPInputStream;
import org.apache.commons.compress.compressors.bzip2.BZip2CompressorInputStream;
import org.jspecify.annotations.Nullable;
import org.tukaani.xz.XZInputStream;

/**
 * A file that can be read more than once.
 *
 * @param name what messages call it, which is not its path if it is a copy of a stream
 * @param constants the attributes that its path gives each of its rows
 * @param version what it must stay while it is read, if anything
 */
public record InputFile(
    String name, Path path, ObjectValue constants, @Nullable FileVersion version) {
  private static final byte[] GZIP = {0x1F, (byte) 0x8B};
  private static final byte[] ZSTD = {0x28, (byte) 0xB5, 0x2F, (byte) 0xFD};
  private static final byte[] XZ = {(byte) 0xFD, '7', 'z', 'X', 'Z', 0};
  private static final byte[] ZIP = {'P', 'K', 3, 4};

  /** Text may start with "BZh", so the mark of the first block, or of the end, must follow. */
  private static final Pattern BZIP2 = Pattern.compile("BZh[1-9](1AY&SY|\\x17rE8P\\x90)");

  private static final int MAGIC_BYTES = 10;
  private static final int BUFFER_BYTES = 1 << 16;

  public InputFile(String name, Path path) {
    this(name, path, ObjectValue.EMPTY, null);
  }

  /** Call it after reading, to be sure that what was read is of the file's {@link #version}. */
  public void checkUnchanged() {
    if (hasChanged()) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE,
          "cannot read " + name + ": it changed while it was being read; run the query again");
    }
  }

  private boolean hasChanged() {
    try {
      return version != null && !version.equals(FileVersion.of(path));
    } catch (IOException _) {
      return true;
    }
  }

  /** The content, decompressed. {@code progress} is told how many stored bytes each read took. */
  public InputStream open(LongConsumer progress) throws IOException {
    byte[] magic = storedMagic();
    if (startsWith(magic, ZIP) && !isWorkbook()) {
      return ZipContent.open(path, progress);
    }
    // A channel's stream is as fast, but takes the JIT a second to compile.
    InputStream stored = new Metered(new FileInputStream(path.toFile()), progress);
    try {
      if (startsWith(magic, GZIP)) {
        return new GZIPInputStream(stored, BUFFER_BYTES);
      }
      if (isBzip2(magic)) {
        return Codecs.bzip2(stored);
      }
      if (startsWith(magic, XZ)) {
        return Codecs.xz(stored);
      }
      return startsWith(magic, ZSTD) ? Codecs.zstandard(stored) : stored;
    } catch (IOException e) {
      stored.close();
      throw e;
    }
  }

  /** The first bytes of the content. */
  public byte[] head(int length) throws IOException {
    try (InputStream content = open(_ -> {})) {
      return content.readNBytes(length);
    }
  }

  public boolean isCompressed() throws IOException {
    byte[] magic = storedMagic();
    return startsWith(magic, GZIP)
        || startsWith(magic, ZSTD)
        || startsWith(magic, XZ)
        || isBzip2(magic)
        || (startsWith(magic, ZIP) && !isWorkbook());
  }

  /** Whether the file, as it is stored, is an Excel workbook. */
  public boolean isWorkbook() throws IOException {
    return startsWith(storedMagic(), ZIP) && ZipContent.isWorkbook(path);
  }

  /** How a message names a line of this file. */
  public String place(long line) {
    return name + ", line " + line;
  }

  /** How a message names a row of a columnar file, given its position from 0. */
  public String rowPlace(long row) {
    return name + ", row " + (row + 1);
  }

  /** A failure to read this file, in the user's terms. */
  public AqlException failure(Exception cause) {
    checkUnchanged();
    if (cause instanceof AqlException worded) {
      return worded;
    }
    String reason =
        switch (cause) {
          case NoSuchFileException _ -> "there is no such file";
          case AccessDeniedException _ -> "permission is denied";
          case EOFException _ -> "it ends too early";
          // A library tripped over the data, and its words would only be about itself.
          case NullPointerException _,
              IndexOutOfBoundsException _,
              ClassCastException _,
              NegativeArraySizeException _,
              BufferUnderflowException _ ->
              "it is damaged";
          default -> Objects.requireNonNullElse(cause.getMessage(), "it is damaged");
        };
    ErrorCode code =
        cause instanceof NoSuchFileException
            ? ErrorCode.FILE_NOT_FOUND
            : ErrorCode.CANNOT_READ_FILE;
    return new AqlException(code, "cannot read " + name + ": " + reason, null, cause);
  }

  public static boolean startsWith(byte[] bytes, byte[] prefix) {
    return bytes.length >= prefix.length
        && Arrays.equals(bytes, 0, prefix.length, prefix, 0, prefix.length);
  }

  private static boolean isBzip2(byte[] magic) {
    return BZIP2.matcher(new String(magic, ISO_8859_1)).matches();
  }

  private byte[] storedMagic() throws IOException {
    try (InputStream stored = Files.newInputStream(path)) {
      return stored.readNBytes(MAGIC_BYTES);
    }
  }

  /** A class of its own, so that these libraries are loaded only when a file needs one. */
  private static final class Codecs {
    static InputStream bzip2(InputStream stored) throws IOException {
      return new BZip2CompressorInputStream(new BufferedInputStream(stored, BUFFER_BYTES), true);
    }

    /** A file says how large a dictionary it needs, and may ask for more than the heap. */
    static InputStream xz(InputStream stored) throws IOException {
      int mostKilobytes = Math.clamp(Runtime.getRuntime().maxMemory() / 2048, 1, Integer.MAX_VALUE);
      return new XZInputStream(new BufferedInputStream(stored, BUFFER_BYTES), mostKilobytes);
    }

    static InputStream zstandard(InputStream stored) throws IOException {
      return new ZstdInputStreamNoFinalizer(new BufferedInputStream(stored, BUFFER_BYTES));
    }
  }

  private static final class Metered extends FilterInputStream {
    private final LongConsumer progress;

    Metered(InputStream stream, LongConsumer progress) {
      super(stream);
      this.progress = progress;
    }

    @Override
    public int read(byte[] bytes, int start, int length) throws IOException {
      int count = in.read(bytes, start, length);
      progress.accept(Math.max(0, count));
      return count;
    }
  }
}
