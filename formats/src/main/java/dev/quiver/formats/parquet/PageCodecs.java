package dev.quiver.formats.parquet;

import com.github.luben.zstd.Zstd;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.zip.GZIPInputStream;
import net.jpountz.lz4.LZ4Exception;
import net.jpountz.lz4.LZ4Factory;
import org.apache.parquet.format.CompressionCodec;
import org.xerial.snappy.Snappy;
import org.xerial.snappy.SnappyError;

/** Decompresses Parquet's pages. */
final class PageCodecs {
  private static final AtomicBoolean PRELOADED = new AtomicBoolean();

  private PageCodecs() {}

  /**
   * Starts to unpack and link the library of the commonest codec, which takes as long as parsing a
   * first footer.
   */
  static void preload() {
    if (PRELOADED.compareAndSet(false, true)) {
      Thread.ofPlatform()
          .name("quiver-codec-loading")
          .daemon()
          .start(
              () -> {
                try {
                  int _ = Snappy.maxCompressedLength(0);
                } catch (LinkageError | SnappyError _) {
                  // A file that needs the library meets the failure itself.
                }
              });
    }
  }

  static void requireSupported(CompressionCodec codec) throws IOException {
    if (codec == CompressionCodec.BROTLI || codec == CompressionCodec.LZO) {
      throw new IOException(
          "it is compressed with " + codec + "; only Snappy, gzip, Zstandard and LZ4 are read");
    }
  }

  /** Fills exactly {@code size} bytes of the target from {@code at} on. */
  static void decompress(CompressionCodec codec, PageBytes packed, byte[] target, int at, int size)
      throws IOException {
    byte[] bytes = packed.bytes();
    int start = packed.take(0);
    int length = packed.remaining();
    long written =
        switch (codec) {
          // Snappy's native code trusts the length in the data, and would write past the array.
          case SNAPPY ->
              Snappy.uncompressedLength(bytes, start, length) == size
                  ? Snappy.uncompress(bytes, start, length, target, at)
                  : -1;
          case ZSTD -> Zstd.decompressByteArray(target, at, size, bytes, start, length);
          case GZIP -> {
            try (InputStream content =
                new GZIPInputStream(new ByteArrayInputStream(bytes, start, length), 1 << 16)) {
              yield content.readNBytes(target, at, size);
            }
          }
          case LZ4 ->
              hadoopLz4(bytes, start, length, target, at, size)
                  ? size
                  : lz4(bytes, start, length, target, at, size);
          default -> lz4(bytes, start, length, target, at, size);
        };
    if (written != size) {
      throw new IOException("a page does not have its stated size");
    }
  }

  private static int lz4(byte[] bytes, int start, int length, byte[] target, int at, int room) {
    try {
      return LZ4Factory.fastestInstance()
          .safeDecompressor()
          .decompress(bytes, start, length, target, at, room);
    } catch (LZ4Exception _) {
      return -1;
    }
  }

  /** Blocks after their two sizes, as Hadoop frames them. Other writers of this codec did not. */
  private static boolean hadoopLz4(
      byte[] bytes, int start, int length, byte[] target, int at, int size) {
    ByteBuffer frames = ByteBuffer.wrap(bytes, start, length);
    int written = 0;
    while (frames.remaining() >= 2 * Integer.BYTES) {
      int plain = frames.getInt();
      int packed = frames.getInt();
      if (plain < 0
          || plain > size - written
          || packed < 0
          || packed > frames.remaining()
          || lz4(bytes, frames.position(), packed, target, at + written, plain) != plain) {
        return false;
      }
      frames.position(frames.position() + packed);
      written += plain;
    }
    return written == size && !frames.hasRemaining();
  }
}
