package dev.quiver.core.value;

/** Checks text that claims to be UTF-8. */
public final class Utf8 {
  private static final long LOW_SEVEN = ~SwarBytes.HIGH_BITS;

  /** Of a two-byte sequence's first byte, the bits that are all clear in an overlong form. */
  private static final long SHORTEST_FORM = SwarBytes.pattern(0x1E);

  private Utf8() {}

  /** Whether the bytes are well formed. */
  public static boolean isValid(byte[] bytes, int start, int end) {
    if (end + Long.BYTES > bytes.length) {
      return isValidByteByByte(bytes, start, end);
    }
    // Whole words serve while all sequences have one or two bytes, as in European languages.
    long faults = 0;
    long expected = 0;
    for (int at = start; at < end; at += Long.BYTES) {
      long word = SwarBytes.at(bytes, at);
      word &= end - at >= Long.BYTES ? -1L : (1L << (8 * (end - at))) - 1;
      long high = word & SwarBytes.HIGH_BITS;
      long leads = high & (word << 1);
      faults |= leads & ((word << 2) | ~((word & SHORTEST_FORM) + LOW_SEVEN));
      faults |= (high ^ leads) ^ (expected | (leads << 8));
      expected = leads >>> 56;
    }
    return (faults | expected) == 0 || isValidByteByByte(bytes, start, end);
  }

  private static boolean isValidByteByByte(byte[] bytes, int start, int end) {
    for (int at = start; at < end; ) {
      int lead = bytes[at++] & 0xFF;
      if (lead < 0x80) {
        continue;
      }
      int following = lead < 0xE0 ? 1 : lead < 0xF0 ? 2 : 3;
      if (lead < 0xC2 || lead > 0xF4 || following > end - at) {
        return false;
      }
      // The second byte's range rules out overlong forms, surrogates and what is past U+10FFFF.
      int least = lead == 0xE0 ? 0xA0 : lead == 0xF0 ? 0x90 : 0x80;
      int greatest = lead == 0xED ? 0x9F : lead == 0xF4 ? 0x8F : 0xBF;
      for (; following > 0; following--, least = 0x80, greatest = 0xBF) {
        int unit = bytes[at++] & 0xFF;
        if (unit < least || unit > greatest) {
          return false;
        }
      }
    }
    return true;
  }
}
