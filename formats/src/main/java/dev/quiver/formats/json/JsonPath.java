package dev.quiver.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.tape.TapeSelection;
import java.util.Arrays;
import java.util.HashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * A path that a {@link JsonScanner} has met in its chunk. Documents mostly repeat their names in
 * the same order, so each path remembers which came after it, and to recognise that one takes two
 * comparisons of words.
 */
final class JsonPath {
  private static final int COMPARED_BYTES = 2 * Long.BYTES;

  /** Objects that are used as maps bring ever new names, which are not remembered past so many. */
  private static final int MOST_MEMBERS = 1 << 10;

  /** The last step's name; empty for documents and elements. */
  final String name;

  /** The bytes of the name, with its quotes. */
  final int length;

  /** What is kept of the values here; null if they are only checked. */
  final @Nullable TapeSelection selection;

  /** The name's place among those that the object's selection lists. */
  final int index;

  private final byte[] spelling;
  private final long head;
  private final long headMask;
  private final long tail;
  private final long tailMask;

  /** The last two names that followed this one, as an optional attribute makes two take turns. */
  private JsonPath next = this;

  private JsonPath otherNext = this;
  private @Nullable Map<String, JsonPath> members;
  private @Nullable JsonPath opening;
  private @Nullable JsonPath elements;

  /** A path without a name, which no UTF-8 matches. */
  JsonPath(@Nullable TapeSelection selection) {
    this("", new byte[] {(byte) 0xFF}, selection, -1);
  }

  private JsonPath(String name, byte[] spelling, @Nullable TapeSelection selection, int index) {
    this.name = name;
    this.spelling = spelling;
    this.selection = selection;
    this.index = index;
    length = spelling.length;
    byte[] padded = Arrays.copyOf(spelling, COMPARED_BYTES);
    head = SwarBytes.at(padded, 0);
    tail = SwarBytes.at(padded, Long.BYTES);
    headMask = mask(length);
    tailMask = mask(length - Long.BYTES);
  }

  private static long mask(int bytes) {
    return bytes >= Long.BYTES ? -1L : (1L << (Byte.SIZE * Math.max(0, bytes))) - 1;
  }

  /** What stands before the first name of an object at this path. */
  JsonPath opening() {
    if (opening == null) {
      opening = new JsonPath(null);
    }
    return opening;
  }

  JsonPath elements() {
    if (elements == null) {
      elements = new JsonPath(selection == null ? null : selection.elements());
    }
    return elements;
  }

  /** The name that starts with the quote at this position, if it has lately followed this one. */
  @Nullable JsonPath expected(byte[] bytes, int start) {
    return next.matches(bytes, start) ? next : otherNext.matches(bytes, start) ? otherNext : null;
  }

  private boolean matches(byte[] bytes, int start) {
    long differences =
        ((SwarBytes.at(bytes, start) ^ head) & headMask)
            | ((SwarBytes.at(bytes, start + Long.BYTES) ^ tail) & tailMask);
    return differences == 0
        && (length <= COMPARED_BYTES
            || Arrays.equals(
                spelling, 0, length, bytes, start, Math.min(bytes.length, start + length)));
  }

  /** The member of this path's objects whose name, with its quotes, lies in this range. */
  JsonPath member(JsonPath previous, byte[] bytes, int start, int end) {
    String text = new String(bytes, start + 1, end - start - 2, UTF_8);
    if (members == null) {
      members = new HashMap<>();
    }
    JsonPath member = members.get(text);
    if (member == null) {
      int place = selection == null ? -1 : selection.indexOf(text);
      member =
          new JsonPath(
              text,
              Arrays.copyOfRange(bytes, start, end),
              selection == null || selection.isWhole()
                  ? selection
                  : place < 0 ? null : selection.attribute(place),
              place);
      if (members.size() < MOST_MEMBERS) {
        members.put(text, member);
      }
    }
    previous.otherNext = previous.next;
    previous.next = member;
    return member;
  }
}
