package dev.quiver.formats.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.core.value.Utf8;
import dev.quiver.formats.input.InputFile;
import java.io.IOException;
import java.io.InputStream;
import java.io.PushbackInputStream;
import java.nio.ByteBuffer;
import java.nio.CharBuffer;
import java.nio.charset.Charset;
import java.nio.charset.CharsetDecoder;
import java.nio.charset.CoderResult;
import java.nio.charset.StandardCharsets;
import java.util.Arrays;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/**
 * A text file, read as UTF-8 whatever it was saved as.
 *
 * <p>A byte-order mark or the zeros of UTF-16 show at the start. Windows-1252 may show only in the
 * last line, but agrees with UTF-8 on ASCII, so each chunk decides for itself and a file whose
 * chunks disagree is refused.
 */
public final class TextFile {
  private static final int HEAD_BYTES = 1 << 18;

  /** Loops over text are called for so much at a time, and so are compiled sooner. */
  private static final int STRETCH_BYTES = 1 << 11;

  private static final byte[] UTF_8_MARK = {(byte) 0xEF, (byte) 0xBB, (byte) 0xBF};

  private final InputFile file;
  private final @Nullable Charset charset;
  private final byte[] head;
  private final byte lineEnd;
  private boolean sawUtf8;
  private long firstForeignLine;

  public TextFile(InputFile file, @Nullable Charset encoding) throws IOException {
    this.file = file;
    this.charset = encoding == null ? markedCharset(file.head(4)) : encoding;
    try (InputStream text = open(file, charset, _ -> {})) {
      head = text.readNBytes(HEAD_BYTES);
    }
    int returns = SwarBytes.count(head, 0, head.length, (byte) '\r');
    lineEnd =
        (byte)
            (returns > 0 && returns > 2 * SwarBytes.count(head, 0, head.length, (byte) '\n')
                ? '\r'
                : '\n');
  }

  public InputFile file() {
    return file;
  }

  /** The start of the text, for telling its form. It may not be valid UTF-8. */
  public byte[] head() {
    return head;
  }

  /** The whole lines of the {@link #head}, up to so many. */
  public List<String> firstLines(int most) {
    int end = 0;
    for (int at = 0, count = 0; at < head.length && count < most; at++) {
      if (head[at] == lineEnd || (at == head.length - 1 && isShort())) {
        end = at + 1;
        count++;
      }
    }
    return new String(head, 0, end, UTF_8).lines().toList();
  }

  /** Whether {@link #head} is all of the text. */
  public boolean isShort() {
    return head.length < HEAD_BYTES;
  }

  /** The byte by which lines are counted. */
  public byte lineEnd() {
    return lineEnd;
  }

  /** The number of line ends in a stretch of text. */
  public int countLines(byte[] bytes, int start, int end) {
    return SwarBytes.count(bytes, start, end, lineEnd);
  }

  /** The text as bytes, without a byte-order mark. */
  public InputStream open(LongConsumer progress) throws IOException {
    return open(file, charset, progress);
  }

  /** The chunk as valid UTF-8. */
  public TextChunk decode(TextChunk chunk, Consumer<String> notes) {
    byte[] bytes = chunk.bytes();
    int start = 0;
    while (start < chunk.end()
        && SwarBytes.isAscii(bytes, start, Math.min(chunk.end(), start + STRETCH_BYTES))) {
      start += STRETCH_BYTES;
    }
    if (start >= chunk.end()) {
      return chunk;
    }
    if (Utf8.isValid(bytes, start, chunk.end())) {
      agree(true, 0);
      return chunk;
    }
    ByteBuffer rest = ByteBuffer.wrap(bytes, start, chunk.end() - start);
    CharsetDecoder decoder = UTF_8.newDecoder();
    CharBuffer characters = CharBuffer.allocate(1 << 12);
    int fault = -1;
    boolean multibyte = false;
    while (rest.hasRemaining()) {
      int before = rest.position();
      CoderResult result = decoder.decode(rest, characters.clear(), true);
      multibyte |= characters.position() < rest.position() - before;
      if (result.isError()) {
        fault = fault < 0 ? rest.position() : fault;
        rest.position(rest.position() + result.length());
      }
    }
    agree(multibyte, fault < 0 ? 0 : chunk.firstLine() + countLines(bytes, 0, fault));
    if (fault < 0) {
      return chunk;
    }
    notes.accept(
        file.name()
            + " is not UTF-8 and was read as Windows-1252; --encoding names another encoding");
    return TextChunk.of(
        new String(bytes, 0, chunk.end(), Charset.forName("windows-1252")).getBytes(UTF_8),
        chunk.firstLine());
  }

  private synchronized void agree(boolean multibyte, long foreignLine) {
    sawUtf8 |= multibyte;
    if (foreignLine > 0 && (firstForeignLine == 0 || foreignLine < firstForeignLine)) {
      firstForeignLine = foreignLine;
    }
    if (firstForeignLine > 0 && (sawUtf8 || charset != null)) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE,
          file.place(firstForeignLine)
              + ": this line is not UTF-8, though the file seems to be; mend the line, or name the"
              + " file's encoding with --encoding");
    }
  }

  private static InputStream open(InputFile file, @Nullable Charset charset, LongConsumer progress)
      throws IOException {
    InputStream stored = file.open(progress);
    PushbackInputStream text =
        new PushbackInputStream(
            charset == null || charset.equals(UTF_8)
                ? stored
                : new TranscodingStream(stored, charset),
            UTF_8_MARK.length);
    try {
      byte[] start = text.readNBytes(UTF_8_MARK.length);
      while (Arrays.equals(start, UTF_8_MARK)) {
        start = text.readNBytes(UTF_8_MARK.length);
      }
      text.unread(start);
      return text;
    } catch (IOException e) {
      text.close();
      throw e;
    }
  }

  private static @Nullable Charset markedCharset(byte[] start) {
    if (InputFile.startsWith(start, UTF_8_MARK)) {
      return UTF_8;
    }
    if (start.length < 2) {
      return null;
    }
    int word = ByteBuffer.wrap(Arrays.copyOf(start, 4)).getInt();
    if (start.length == 4 && (word == 0xFFFE0000 || word == 0xFEFF)) {
      return StandardCharsets.UTF_32;
    }
    if (word >>> 16 == 0xFFFE || (start[0] != 0 && start[1] == 0)) {
      return StandardCharsets.UTF_16LE;
    }
    return word >>> 16 == 0xFEFF || (start[0] == 0 && start[1] != 0)
        ? StandardCharsets.UTF_16BE
        : null;
  }
}
