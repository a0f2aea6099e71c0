package dev.quiver.core.value;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.ibm.icu.text.Collator;
import com.ibm.icu.text.RuleBasedCollator;
import com.ibm.icu.util.ULocale;
import com.ibm.icu.util.VersionInfo;
import java.util.Arrays;

/**
 * AQL's string order: ICU's English collation with upper case first. Only equal strings tie.
 *
 * <p>ICU is slow to load and to run, so strings that differ in printable ASCII are compared by a
 * table that gives ICU's answer.
 */
public final class Collation {
  private static final String ASCII_ORDER =
      "\t\n\013\f\r _-,;:!?.'\"()[]{}@*/\\&#%`^+<=>|~$0123456789abcdefghijklmnopqrstuvwxyz";
  private static final byte[] WEIGHTS = new byte[256];

  static {
    for (int index = 0; index < ASCII_ORDER.length(); index++) {
      char character = ASCII_ORDER.charAt(index);
      WEIGHTS[character] = (byte) (index + 1);
      WEIGHTS[Character.toUpperCase(character)] = (byte) (index + 1);
    }
  }

  private Collation() {}

  /**
   * A byte's place in the order, from 1 to 127 and alike for both cases; 0 where only ICU knows.
   */
  public static int weight(byte utf8) {
    return WEIGHTS[utf8 & 0xFF];
  }

  public static int compare(String left, String right) {
    int common = Math.min(left.length(), right.length());
    int byCase = 0;
    for (int index = 0; index < common; index++) {
      char a = left.charAt(index);
      char b = right.charAt(index);
      if ((a | b) > 127 || WEIGHTS[a] == 0 || WEIGHTS[b] == 0) {
        return compareWithIcu(left, right);
      }
      if (WEIGHTS[a] != WEIGHTS[b]) {
        return WEIGHTS[a] - WEIGHTS[b];
      }
      byCase = byCase == 0 ? a - b : byCase;
    }
    if (left.length() == right.length()) {
      return byCase;
    }
    char next = (left.length() > common ? left : right).charAt(common);
    return next > 127 || WEIGHTS[next] == 0
        ? compareWithIcu(left, right)
        : left.length() - right.length();
  }

  /** Compares two ranges of UTF-8 bytes. */
  public static int compare(
      byte[] left, int leftStart, int leftEnd, byte[] right, int rightStart, int rightEnd) {
    int leftLength = leftEnd - leftStart;
    int rightLength = rightEnd - rightStart;
    int common = Math.min(leftLength, rightLength);
    int byCase = 0;
    // Equal bytes weigh the same, and no ASCII character after them can combine with them.
    int index =
        Arrays.mismatch(
            left, leftStart, leftStart + common, right, rightStart, rightStart + common);
    index = index < 0 ? common : index;
    for (; index < common; index++) {
      byte a = left[leftStart + index];
      byte b = right[rightStart + index];
      int leftWeight = weight(a);
      int rightWeight = weight(b);
      if (leftWeight == 0 || rightWeight == 0) {
        break;
      }
      if (leftWeight != rightWeight) {
        return leftWeight - rightWeight;
      }
      byCase = byCase == 0 ? a - b : byCase;
    }
    if (index == common) {
      if (leftLength == rightLength) {
        return byCase;
      }
      if (weight(leftLength > common ? left[leftStart + common] : right[rightStart + common])
          != 0) {
        return leftLength - rightLength;
      }
    }
    return compareWithIcu(
        new String(left, leftStart, leftLength, UTF_8),
        new String(right, rightStart, rightLength, UTF_8));
  }

  /** Bytes whose unsigned order is that of the strings, but for ties among equivalent spellings. */
  public static byte[] sortKey(String text) {
    return Icu.COLLATOR.getCollationKey(text).toByteArray();
  }

  /** Names the release of the order, for data that is stored in it. */
  public static String version() {
    return VersionInfo.ICU_VERSION.toString();
  }

  static int compareWithIcu(String left, String right) {
    if (left.equals(right)) {
      return 0;
    }
    int order = Icu.LETTERS.compare(left, right);
    if (order == 0) {
      // ICU4J's shortcut for Latin text misjudges accents near a letter that expands: it puts
      // "größe" before "große". Its keys agree with ICU4C, which ArangoDB uses.
      order = Arrays.compareUnsigned(sortKey(left), sortKey(right));
    }
    return order != 0 ? order : left.compareTo(right);
  }

  /** Loads ICU on first need. */
  private static final class Icu {
    static final Collator COLLATOR = create(Collator.IDENTICAL);

    /** Blind to accents and case. */
    static final Collator LETTERS = create(Collator.PRIMARY);

    private static Collator create(int strength) {
      RuleBasedCollator collator = (RuleBasedCollator) Collator.getInstance(ULocale.ENGLISH);
      collator.setUpperCaseFirst(true);
      collator.setStrength(strength);
      return collator.freeze();
    }
  }
}
