package dev.quiver.formats.json;

import java.util.HexFormat;

/** Checks and decodes the escapes of JSON strings. It belongs to one thread. */
final class JsonEscapes {
  private static final String LETTERS = "\"\\/bfnrt";
  private static final String MEANINGS = "\"\\/\b\f\n\r\t";
  private static final int UNICODE_LENGTH = 6;

  /** The string that was decoded last, as UTF-8. */
  byte[] text = new byte[0];

  int length;

  /** The length of the escape that starts at a backslash, or 0 if it is none. */
  static int length(byte[] bytes, int start) {
    if (bytes[start + 1] != 'u') {
      return LETTERS.indexOf(bytes[start + 1]) < 0 ? 0 : 2;
    }
    for (int at = start + 2; at < start + UNICODE_LENGTH; at++) {
      if (!HexFormat.isHexDigit(bytes[at])) {
        return 0;
      }
    }
    return UNICODE_LENGTH;
  }

  /** Decodes a string whose escapes were checked. Gives false for half a surrogate pair. */
  boolean decode(byte[] bytes, int start, int end) {
    if (text.length < end - start) {
      text = new byte[2 * (end - start)];
    }
    length = 0;
    for (int at = start; at < end; ) {
      if (bytes[at] != '\\') {
        text[length++] = bytes[at++];
      } else if (bytes[at + 1] != 'u') {
        text[length++] = (byte) MEANINGS.charAt(LETTERS.indexOf(bytes[at + 1]));
        at += 2;
      } else {
        char unit = unit(bytes, at);
        at += UNICODE_LENGTH;
        if (!Character.isSurrogate(unit)) {
          put(unit);
        } else if (bytes[at] == '\\'
            && bytes[at + 1] == 'u'
            && Character.isSurrogatePair(unit, unit(bytes, at))) {
          put(Character.toCodePoint(unit, unit(bytes, at)));
          at += UNICODE_LENGTH;
        } else {
          return false;
        }
      }
    }
    return true;
  }

  private static char unit(byte[] bytes, int start) {
    int unit = 0;
    for (int at = start + 2; at < start + UNICODE_LENGTH; at++) {
      unit = (unit << 4) | HexFormat.fromHexDigit(bytes[at]);
    }
    return (char) unit;
  }

  private void put(int codePoint) {
    int following = codePoint < 0x80 ? 0 : codePoint < 0x800 ? 1 : codePoint < 0x10000 ? 2 : 3;
    int marker = following == 0 ? 0 : 0xFF80 >>> following;
    text[length++] = (byte) (marker | (codePoint >>> (6 * following)));
    while (following-- > 0) {
      text[length++] = (byte) (0x80 | ((codePoint >>> (6 * following)) & 0x3F));
    }
  }
}
