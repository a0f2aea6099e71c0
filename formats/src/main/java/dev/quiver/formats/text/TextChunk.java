package dev.quiver.formats.text;

import dev.quiver.core.value.SwarBytes;
import java.util.Arrays;

/** Whole records, followed by a line feed at {@code end} and by {@link SwarBytes#PADDING}. */
public record TextChunk(byte[] bytes, int end, long firstLine) {
  /** A padded copy of the text. */
  public static TextChunk of(byte[] text, long firstLine) {
    return terminated(Arrays.copyOf(text, text.length + SwarBytes.PADDING), text.length, firstLine);
  }

  static TextChunk terminated(byte[] bytes, int end, long firstLine) {
    Arrays.fill(bytes, end, end + SwarBytes.PADDING, (byte) '\n');
    return new TextChunk(bytes, end, firstLine);
  }
}
