package dev.quiver.formats.json;

import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.core.io.NumberInput;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.tape.KeySequence;
import dev.quiver.formats.tape.Tape;
import dev.quiver.formats.tape.TapeSelection;
import dev.quiver.formats.text.DecimalDigits;
import dev.quiver.formats.text.TextChunk;

/**
 * Puts the selected paths of a chunk's documents on a tape, and only checks the rest. Jackson would
 * decode every name and string, and make a token of every value.
 *
 * <p>It takes only what is plainly right. At a fault, and at what is rare (an escape in a name, a
 * number that may be out of range, NaN, deep nesting), it gives the document up, and {@link
 * JsonDocuments} has Jackson read it. So only Jackson words errors and settles odd cases.
 *
 * <p>A method takes a position and gives the one after what it read. To give up, it gives a
 * position in the chunk's padding, where nothing that its callers expect next can stand.
 */
final class JsonScanner {
  /**
   * Flipping this bit swaps quote and space, which puts the quote next to the control characters.
   */
  private static final long QUOTE_TO_SPACE = SwarBytes.pattern('"' ^ ' ');

  private static final long BACKSLASHES = SwarBytes.pattern('\\');
  private static final long PAST_SPACE = SwarBytes.pattern(' ' + 1);
  private static final int TRUE = 't' | ('r' << 8) | ('u' << 16) | ('e' << 24);
  private static final int NULL = 'n' | ('u' << 8) | ('l' << 16) | ('l' << 24);
  private static final int ALSE = 'a' | ('l' << 8) | ('s' << 16) | ('e' << 24);
  private static final int DEEPEST = 64;

  /** With an exponent of two digits at most, a number of this length is finite. */
  private static final int LONGEST_NUMBER = 64;

  private static final int DIGITS_IN_A_LONG = 19;

  private final Tape tape;
  private final byte[] bytes;
  private final int end;
  private final int givenUp;
  private final JsonPath documents;
  private final JsonEscapes escapes = new JsonEscapes();
  private final char[] characters = new char[LONGEST_NUMBER];

  /** The value that was read last. */
  private int node;

  /** Where the parts of the last number end. */
  private int wholeEnd;

  private int fractionEnd;

  JsonScanner(TextChunk chunk, Tape tape) {
    this.tape = tape;
    bytes = chunk.bytes();
    end = chunk.end();
    givenUp = end + 1;
    documents = new JsonPath(tape.selection());
    tape.borrow(bytes, end);
  }

  /** Reads documents, and gives the start of the first that it gave up, or the chunk's end. */
  int readFrom(int start) {
    int at = skipSpace(start);
    while (bytes[at] == '{') {
      int after = object(at, documents, 0);
      if (after == givenUp) {
        tape.discard();
        break;
      }
      tape.addDocument(node);
      at = skipSpace(after);
    }
    return at;
  }

  private int value(int start, JsonPath path, int depth) {
    byte first = bytes[start];
    if (first == '"') {
      return string(start + 1);
    }
    if (first <= '9') {
      return number(start);
    }
    if (first == '{' || first == '[') {
      return depth == DEEPEST
          ? givenUp
          : first == '{' ? object(start, path, depth + 1) : array(start, path, depth + 1);
    }
    node = first == 'n' ? Tape.NULL : tape.addBoolean(first == 't');
    return skipLiteral(start);
  }

  private int object(int start, JsonPath path, int depth) {
    TapeSelection selection = requireNonNull(path.selection);
    boolean whole = selection.isWhole();
    KeySequence keys = selection.keys();
    int first = whole ? tape.mark() : tape.openSelected(selection);
    JsonPath previous = path.opening();
    int at = skipSpace(start + 1);
    for (boolean more = bytes[at] != '}'; more; ) {
      JsonPath member = previous.expected(bytes, at);
      if (member == null) {
        int nameEnd = plainEnd(at + 1);
        if (bytes[at] != '"' || bytes[nameEnd] != '"') {
          return givenUp;
        }
        member = path.member(previous, bytes, at, nameEnd + 1);
      }
      previous = member;
      at = skipColon(at + member.length);
      if (member.selection == null) {
        at = skipValue(at);
      } else {
        at = value(at, member, depth);
        if (whole) {
          keys = keys.then(member.name);
          tape.push(node);
        } else {
          tape.setMember(first + member.index, node);
        }
      }
      at = bytes[at] == ',' ? at : skipSpace(at);
      more = bytes[at] == ',';
      at = more ? skipSpace(at + 1) : at;
    }
    node = whole ? tape.closeObject(keys, first) : tape.closeSelected(selection, first);
    return bytes[at] == '}' ? at + 1 : givenUp;
  }

  private int array(int start, JsonPath path, int depth) {
    int mark = tape.mark();
    int at = skipSpace(start + 1);
    for (boolean more = bytes[at] != ']'; more; ) {
      at = skipSpace(value(at, path.elements(), depth));
      tape.push(node);
      more = bytes[at] == ',';
      at = more ? skipSpace(at + 1) : at;
    }
    node = tape.closeArray(mark);
    return bytes[at] == ']' ? at + 1 : givenUp;
  }

  private int string(int start) {
    int at = plainEnd(start);
    if (bytes[at] == '"') {
      node = tape.addString(bytes, start, at);
      return at + 1;
    }
    int after = skipEscaped(at);
    if (after == givenUp || !escapes.decode(bytes, start, after - 1)) {
      return givenUp;
    }
    node = tape.addString(escapes.text, 0, escapes.length);
    return after;
  }

  private int number(int start) {
    int after = skipNumber(start);
    if (after == givenUp) {
      return givenUp;
    }
    boolean negative = bytes[start] == '-';
    int first = negative ? start + 1 : start;
    long digits = DecimalDigits.append(0, bytes, first, wholeEnd);
    if (wholeEnd == after) {
      node = tape.addLong(negative ? -digits : digits);
    } else if (fractionEnd == after && after - first - 1 <= DecimalDigits.EXACT_DIGITS) {
      double magnitude =
          DecimalDigits.scaled(
              DecimalDigits.append(digits, bytes, wholeEnd + 1, after), after - wholeEnd - 1);
      node = tape.addDouble(negative ? -magnitude : magnitude);
    } else {
      node = tape.addDouble(parseDouble(start, after));
    }
    return after;
  }

  private double parseDouble(int start, int after) {
    for (int at = start; at < after; at++) {
      characters[at - start] = (char) bytes[at];
    }
    return NumberInput.parseDouble(characters, 0, after - start, true);
  }

  private int skipValue(int start) {
    byte first = bytes[start];
    return first == '{' || first == '[' ? skipContainer(start) : skipScalar(start);
  }

  private int skipScalar(int start) {
    byte first = bytes[start];
    if (first == '"') {
      int at = plainEnd(start + 1);
      return bytes[at] == '"' ? at + 1 : skipEscaped(at);
    }
    return first <= '9' ? skipNumber(start) : skipLiteral(start);
  }

  private int skipContainer(int start) {
    // Below a leading 1, a bit for each open container, which is set for an object.
    long open = 1;
    int at = start;
    while (open > 0) {
      if (open > 1 && (open & 1) != 0) {
        int nameEnd = plainEnd(at + 1);
        at = bytes[at] == '"' && bytes[nameEnd] == '"' ? skipColon(nameEnd + 1) : givenUp;
      }
      byte first = bytes[at];
      if (first == '{' || first == '[') {
        open = (open << 1) | (first == '{' ? 1 : 0);
        at = skipSpace(at + 1);
        if (bytes[at] != closer(open)) {
          continue;
        }
      } else {
        at = skipSpace(skipScalar(at));
      }
      while (bytes[at] == closer(open)) {
        open >>>= 1;
        if (open == 1) {
          return at + 1;
        }
        at = skipSpace(at + 1);
      }
      if (bytes[at] != ',') {
        break;
      }
      at = skipSpace(at + 1);
    }
    return givenUp;
  }

  private static int closer(long open) {
    return (open & 1) != 0 ? '}' : ']';
  }

  /** The first quote, backslash or control character. The chunk's padding is of the last kind. */
  private int plainEnd(int start) {
    for (int at = start; ; at += Long.BYTES) {
      long word = SwarBytes.at(bytes, at);
      long found =
          SwarBytes.below(word ^ QUOTE_TO_SPACE, PAST_SPACE) | SwarBytes.matches(word, BACKSLASHES);
      if (found != 0) {
        return at + SwarBytes.first(found);
      }
    }
  }

  /** The rest of a string, from where {@link #plainEnd} stopped. */
  private int skipEscaped(int start) {
    int at = start;
    for (int length; bytes[at] == '\\' && (length = JsonEscapes.length(bytes, at)) > 0; ) {
      at = plainEnd(at + length);
    }
    return bytes[at] == '"' ? at + 1 : givenUp;
  }

  private int skipNumber(int start) {
    int first = bytes[start] == '-' ? start + 1 : start;
    int at = bytes[first] == '0' ? first + 1 : skipDigits(first);
    wholeEnd = at;
    if (bytes[at] == '.') {
      at = skipDigits(at + 1);
    }
    fractionEnd = at;
    if ((bytes[at] | ' ') == 'e') {
      int exponent = bytes[at + 1] == '-' || bytes[at + 1] == '+' ? at + 2 : at + 1;
      at = skipDigits(exponent);
      at = at - exponent > 2 ? givenUp : at;
    }
    if (at - first < DIGITS_IN_A_LONG) {
      return at;
    }
    boolean inRange =
        at == wholeEnd
            ? at - first == DIGITS_IN_A_LONG && bytes[first] < '9'
            : at - start <= LONGEST_NUMBER;
    return inRange ? at : givenUp;
  }

  /** At least one digit. */
  private int skipDigits(int start) {
    int after = DecimalDigits.digitsEnd(bytes, start);
    return after > start ? after : givenUp;
  }

  private int skipLiteral(int start) {
    long word = SwarBytes.at(bytes, start);
    if ((int) word == TRUE || (int) word == NULL) {
      return start + "true".length();
    }
    return (byte) word == 'f' && (int) (word >>> Byte.SIZE) == ALSE
        ? start + "false".length()
        : givenUp;
  }

  private int skipColon(int start) {
    int at = bytes[start] == ':' ? start : skipSpace(start);
    return bytes[at] == ':' ? skipSpace(at + 1) : givenUp;
  }

  private int skipSpace(int start) {
    return bytes[start] > ' ' ? start : skipSpaceRun(start);
  }

  private int skipSpaceRun(int start) {
    int at = start;
    while (at < end && JsonReader.isSpace(bytes[at])) {
      at++;
    }
    return at;
  }
}
