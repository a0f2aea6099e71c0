package dev.quiver.store.encoding;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.List;

/** The system attributes, and ArangoDB's rules for keys, ids and collection names. */
public final class Names {
  public static final String KEY = "_key";
  public static final String ID = "_id";
  public static final String REVISION = "_rev";
  public static final String FROM = "_from";
  public static final String TO = "_to";
  public static final List<String> SYSTEM = List.of(KEY, ID, REVISION, FROM, TO);

  /** The note for documents that had an {@code _id} and no key. */
  public static final String LOST_IDS =
      "the documents' own _id was left out, as _id is always collection/key; --key _id makes it"
          + " the key, and --translate _id=NAME keeps it under another name";

  public static final String KEY_RULE =
      "a key is a string of 1 to 254 ASCII letters, digits and _-.@()+,=;$!*'%:";

  /** Leaves room for the wrappers that results and the log put around a document. */
  public static final int DEPTH_LIMIT = 500;

  private static final int KEY_LIMIT = 254;
  private static final int NAME_LIMIT = 256;
  private static final boolean[] IN_KEY = new boolean[256];

  static {
    for (int character = 0; character < 128; character++) {
      IN_KEY[character] =
          Character.isLetterOrDigit(character) || "_-.@()+,=;$!*'%:".indexOf(character) >= 0;
    }
  }

  private Names() {}

  public static boolean isKey(byte[] bytes, int start, int end) {
    boolean legal = end > start && end - start <= KEY_LIMIT;
    for (int index = start; index < end; index++) {
      legal &= IN_KEY[bytes[index] & 0xFF];
    }
    return legal;
  }

  public static boolean isId(byte[] bytes, int start, int end) {
    int slash = start;
    while (slash < end && bytes[slash] != '/') {
      slash++;
    }
    return slash > start && slash - start <= NAME_LIMIT && isKey(bytes, slash + 1, end);
  }

  private static boolean isId(Value value) {
    byte[] bytes = value instanceof StringValue(String text) ? text.getBytes(UTF_8) : new byte[0];
    return isId(bytes, 0, bytes.length);
  }

  /** Fails as a bulk load would for this document's key and ends, but before it is written. */
  public static void checkLoadable(Value document, boolean edge) {
    Value key = document.attribute(KEY);
    byte[] bytes =
        key instanceof StringValue || key instanceof NumberValue
            ? Casts.toText(key).getBytes(UTF_8)
            : new byte[0];
    if (!key.isNull() && !isKey(bytes, 0, bytes.length)) {
      throw illegalKey(key);
    }
    if (edge) {
      checkEnds(document);
    }
  }

  public static void checkEnds(Value edge) {
    String end = isId(edge.attribute(FROM)) ? TO : FROM;
    if (!isId(edge.attribute(end))) {
      throw illegalEdge(end + " is " + show(edge.attribute(end)) + ", but ");
    }
  }

  /** The number that a key spells in the shortest way, or -1. */
  public static long number(byte[] bytes, int start, int end) {
    if (end == start || end - start > 19 || (bytes[start] == '0' && end - start > 1)) {
      return -1;
    }
    long number = 0;
    for (int index = start; index < end; index++) {
      int digit = bytes[index] - '0';
      if (digit < 0 || digit > 9) {
        return -1;
      }
      number = number * 10 + digit;
    }
    return Math.max(number, -1);
  }

  /** Accepts ArangoDB's extended names, and system collections' leading underscore. */
  public static void checkCollection(String name) {
    boolean legal =
        !name.isEmpty()
            && name.getBytes(UTF_8).length <= NAME_LIMIT
            && name.equals(name.strip())
            && name.charAt(0) != '.'
            && !Character.isDigit(name.charAt(0));
    for (int index = 0; index < name.length(); index++) {
      legal &= name.charAt(index) >= ' ' && name.charAt(index) != '/';
    }
    if (!legal) {
      throw new AqlException(
          ErrorCode.ILLEGAL_NAME,
          "illegal name "
              + show(Value.of(name))
              + ": a collection's name has 1 to 256 bytes, no slash or control character, no space"
              + " at either end, and no digit or dot at its start");
    }
  }

  public static AqlException illegalKey(Value key) {
    return new AqlException(
        ErrorCode.DOCUMENT_KEY_BAD, "illegal document key " + show(key) + ": " + KEY_RULE);
  }

  public static AqlException unexpectedKey() {
    return new AqlException(
        ErrorCode.DOCUMENT_KEY_UNEXPECTED,
        "unexpected document key: the collection generates all its keys");
  }

  public static AqlException illegalEdge() {
    return illegalEdge("");
  }

  private static AqlException illegalEdge(String found) {
    return new AqlException(
        ErrorCode.INVALID_EDGE_ATTRIBUTE,
        "edge attribute missing or invalid: "
            + found
            + "_from and _to must be strings of the form collection/key");
  }

  public static AqlException duplicateKey(String collection, String key) {
    return new AqlException(
        ErrorCode.UNIQUE_CONSTRAINT_VIOLATED,
        "unique constraint violated - in index primary of type primary over '_key' of '"
            + collection
            + "'; conflicting key: "
            + key);
  }

  public static AqlException tooDeep() {
    return new AqlException(
        ErrorCode.TOO_MUCH_NESTING,
        "a document is nested more than " + DEPTH_LIMIT + " levels deep");
  }

  /** The value as JSON, cut short for a message. */
  public static String show(Value value) {
    String text = value.toString();
    return text.length() > 80 ? text.substring(0, 80) + "..." : text;
  }
}
