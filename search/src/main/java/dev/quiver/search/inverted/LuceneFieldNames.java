package dev.quiver.search.inverted;

import com.google.common.hash.Hashing;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.BytesRefBuilder;
import org.apache.lucene.util.NumericUtils;

/**
 * Names Lucene's fields. A name is a path, of steps that each start with a control character, and
 * then the type of the values, so that the names at and below a path form one range.
 */
public final class LuceneFieldNames {
  /** Has a term for the name of each field in which EXISTS can find a value. */
  public static final String PRESENT = "present";

  /** Has a term for the path of each nested array. */
  public static final String ARRAYS = "arrays";

  /** In an element of a nested array, has the array's path as its term. */
  public static final String ELEMENTS = "elements";

  /** Marks a row that only keeps its place, and that no search finds. */
  static final String OMITTED = "omitted";

  static final String PARENT = "parent";
  static final String RANK = "rank";

  /** Starts the term that stands for one too long for Lucene. No UTF-8 has this byte. */
  public static final byte DIGEST = (byte) 0xFF;

  private static final char ATTRIBUTE = 1;
  private static final char POSITION = 2;
  private static final char NESTED = 3;
  private static final char TYPE = 4;
  private static final char ESCAPE = 5;

  private LuceneFieldNames() {}

  public static String attribute(String path, String name) {
    StringBuilder longer = new StringBuilder(path).append(ATTRIBUTE);
    for (int index = 0; index < name.length(); index++) {
      char each = name.charAt(index);
      if (each <= ESCAPE) {
        longer.append(ESCAPE).append((int) each);
      } else {
        longer.append(each);
      }
    }
    return longer.toString();
  }

  public static String position(String path, long position) {
    return path + POSITION + position;
  }

  public static String nested(String path) {
    return path + NESTED;
  }

  /** Every name at or below a path lies between the path and this. */
  public static String end(String path) {
    return path + ESCAPE;
  }

  public static String nulls(String path) {
    return path + TYPE + "z";
  }

  public static String booleans(String path) {
    return path + TYPE + "b";
  }

  public static String numbers(String path) {
    return path + TYPE + "n";
  }

  public static String arrays(String path) {
    return path + TYPE + "a";
  }

  /** With no analyzer's name, this starts the names of all analyzers' fields. */
  public static String analyzed(String path, String analyzer) {
    return path + TYPE + "s" + analyzer;
  }

  /** Where the values lie against which a field's candidates are checked. */
  public static String originals(String field) {
    return field + TYPE + "o";
  }

  /** Where a field's terms lie that are too long for Lucene. */
  public static String longTerms(String field) {
    return field + TYPE + "l";
  }

  /** The term, or its digest if it is too long. */
  public static BytesRef term(BytesRef whole) {
    if (whole.length <= IndexWriter.MAX_TERM_LENGTH) {
      return whole;
    }
    BytesRefBuilder digest = new BytesRefBuilder();
    digest.append(DIGEST);
    digest.append(
        new BytesRef(
            Hashing.sha256().hashBytes(whole.bytes, whole.offset, whole.length).asBytes()));
    return digest.toBytesRef();
  }

  /** A number as a point, in the same order. Both zeros are one. */
  public static long point(double number) {
    return NumericUtils.doubleToSortableLong(number + 0.0);
  }
}
