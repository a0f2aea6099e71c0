package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.FusedKeyPacking;

/**
 * Gives codes to the values of one kind within a key column. Equal values get equal codes, null
 * gets 0, and a code never changes its meaning: an encoding that cannot hold a value is replaced.
 */
sealed interface KeyEncoding
    permits FrameOfReferenceKeyEncoding,
        NumberKeyEncoding,
        WholeWordKeyEncoding,
        BooleanKeyEncoding,
        DictionaryKeyEncoding,
        RowIdKeyEncoding,
        StringKeyEncoding,
        TemporalKeyEncoding,
        TupleKeyEncoding,
        CompoundKeyEncoding {
  /** Classes of values such that no value of one equals a value of another. */
  enum Kind {
    BOOLEAN,
    NUMBER,
    /** Integers that fit a long, but are so large that not all their neighbours are doubles. */
    HUGE_INTEGER,
    STRING,
    /** Arrays and objects. */
    COMPOUND
  }

  Kind kind();

  /** The width of the largest code so far. */
  int bits();

  /**
   * Writes the codes of values that are all null or of this encoding's kind.
   *
   * @return this encoding if it did so, or else the encoding to try in its place
   */
  KeyEncoding encode(Vector values, long[] codes, Scratch scratch);

  /** Adds the codes of values of any kind to a packing, or gives false if it cannot tell them. */
  default boolean fuse(Vector values, FusedKeyPacking packing, int shift, Scratch scratch) {
    return false;
  }

  Vector decode(long[] codes, int count, Scratch scratch);

  /** Whether codes follow from values alone, so that any thread can use the encoding. */
  default boolean isStateless() {
    return false;
  }

  /** Whether decoding gives back the very value, and not just one that is equal to it. */
  default boolean isExact() {
    return true;
  }

  /** Forgets all codes, but keeps the memory. */
  default void clear() {}

  default long footprint() {
    return 0;
  }

  static int bitsFor(long largestCode) {
    return Long.SIZE - Long.numberOfLeadingZeros(largestCode);
  }
}
