package dev.quiver.functions.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.functions.PreparedArgumentCache;
import java.io.ByteArrayOutputStream;
import java.util.ArrayList;
import java.util.List;

/**
 * A compiled LIKE pattern, matched on UTF-8 bytes. The pieces between its {@code %} signs have a
 * fixed number of characters, so the leftmost match of each is as good as any and nothing
 * backtracks.
 */
public final class LikePattern {
  /** Stands for {@code _}. UTF-8 never holds this byte. */
  private static final byte ANY_CHARACTER = (byte) 0xFF;

  /** Before any other character, a backslash stands for itself. */
  private static final String ESCAPABLE = "%_\\?+[(){}^$|.*";

  private static final long MAX_STEPS = 1L << 31;
  private static final PreparedArgumentCache<String, LikePattern> EXACT =
      PreparedArgumentCache.ofText(pattern -> new LikePattern(pattern, false));
  private static final PreparedArgumentCache<String, LikePattern> FOLDED =
      PreparedArgumentCache.ofText(pattern -> new LikePattern(fold(pattern), true));

  private final byte[][] pieces;
  private final boolean ignoreCase;

  /** Whether each piece matches only its own bytes. */
  private final boolean isLiteral;

  private LikePattern(String pattern, boolean ignoreCase) {
    this.ignoreCase = ignoreCase;
    List<byte[]> parsed = new ArrayList<>();
    ByteArrayOutputStream piece = new ByteArrayOutputStream();
    boolean escaped = false;
    for (byte next : pattern.getBytes(UTF_8)) {
      if (escaped) {
        if (ESCAPABLE.indexOf(next) < 0) {
          piece.write('\\');
        }
        piece.write(next);
      } else if (next == '%') {
        parsed.add(piece.toByteArray());
        piece.reset();
      } else if (next != '\\') {
        piece.write(next == '_' ? ANY_CHARACTER : next);
      }
      escaped = !escaped && next == '\\';
    }
    parsed.add(piece.toByteArray());
    pieces = parsed.toArray(byte[][]::new);
    isLiteral = !ignoreCase && pattern.indexOf('_') < 0;
  }

  /** The compiled pattern; recent ones are remembered. */
  public static LikePattern of(String pattern, boolean ignoreCase) {
    return (ignoreCase ? FOLDED : EXACT).get(pattern);
  }

  public boolean matches(String text) {
    byte[] bytes = (ignoreCase ? fold(text) : text).getBytes(UTF_8);
    return matchesPieces(bytes, 0, bytes.length);
  }

  /** Allocates nothing, unless case is ignored and the text is not ASCII. */
  public boolean matches(byte[] bytes, int start, int end) {
    for (int index = start; ignoreCase && index < end; index++) {
      if (bytes[index] < 0) {
        return matches(new String(bytes, start, end - start, UTF_8));
      }
    }
    return matchesPieces(bytes, start, end);
  }

  private boolean matchesPieces(byte[] bytes, int start, int end) {
    int from = matchAt(pieces[0], bytes, start, end);
    if (from < 0 || pieces.length == 1) {
      return from == end;
    }
    int to = matchBefore(pieces[pieces.length - 1], bytes, from, end);
    for (int index = 1; index < pieces.length - 1 && from >= 0 && to >= 0; index++) {
      from = find(pieces[index], bytes, from, to);
    }
    return from >= 0 && to >= 0;
  }

  /** The end of the piece's first match, or -1. */
  private int find(byte[] piece, byte[] bytes, int start, int end) {
    if (piece.length == 0) {
      return start;
    }
    byte first = piece[0];
    long steps = 0;
    for (int position = start; position <= end - piece.length; position++) {
      position = isLiteral ? skip(piece, bytes, position, end - piece.length) : position;
      if (first == ANY_CHARACTER
          ? !isContinuation(bytes[position])
          : read(bytes, position) == first) {
        int matchEnd = matchAt(piece, bytes, position, end);
        if (matchEnd >= 0) {
          return matchEnd;
        }
        steps += piece.length;
        if (steps > MAX_STEPS) {
          throw new AqlException(
              ErrorCode.RESOURCE_LIMIT, "the LIKE pattern takes too many steps on this text");
        }
      }
    }
    return -1;
  }

  /**
   * Passes, a word at a time and up to {@code last}, the places where the piece's first or last
   * byte is amiss.
   */
  private static int skip(byte[] piece, byte[] bytes, int start, int last) {
    long head = SwarBytes.pattern(piece[0] & 0xFF);
    long tail = SwarBytes.pattern(piece[piece.length - 1] & 0xFF);
    int position = start;
    for (; position <= last - Long.BYTES; position += Long.BYTES) {
      long fits = SwarBytes.matchesEnds(bytes, position, head, piece.length - 1, tail);
      if (fits != 0) {
        return position + SwarBytes.first(fits);
      }
    }
    return position;
  }

  /** The end of the piece if it stands at {@code start}, or -1. */
  private int matchAt(byte[] piece, byte[] bytes, int start, int end) {
    int position = start;
    for (byte wanted : piece) {
      if (position == end || (wanted != ANY_CHARACTER && wanted != read(bytes, position))) {
        return -1;
      }
      position++;
      while (wanted == ANY_CHARACTER && position < end && isContinuation(bytes[position])) {
        position++;
      }
    }
    return position;
  }

  /** The start of the piece if it ends at {@code end}, or -1. */
  private int matchBefore(byte[] piece, byte[] bytes, int start, int end) {
    int position = end;
    for (int index = piece.length - 1; index >= 0; index--) {
      position--;
      while (piece[index] == ANY_CHARACTER
          && position >= start
          && isContinuation(bytes[position])) {
        position--;
      }
      if (position < start
          || (piece[index] != ANY_CHARACTER && piece[index] != read(bytes, position))) {
        return -1;
      }
    }
    return position;
  }

  private int read(byte[] bytes, int position) {
    byte next = bytes[position];
    return ignoreCase && next >= 'A' && next <= 'Z' ? next + ('a' - 'A') : next;
  }

  private static boolean isContinuation(byte next) {
    return (next & 0xC0) == 0x80;
  }

  private static String fold(String text) {
    StringBuilder folded = new StringBuilder(text.length());
    text.codePoints()
        .forEach(
            character ->
                folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(character))));
    return folded.toString();
  }
}
