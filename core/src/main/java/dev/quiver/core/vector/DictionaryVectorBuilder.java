package dev.quiver.core.vector;

import java.util.Arrays;

/** Codes of one dictionary. */
final class DictionaryVectorBuilder extends TypedVectorBuilder {
  private final Dictionary dictionary;
  private int[] codes = new int[0];

  DictionaryVectorBuilder(Dictionary dictionary) {
    this.dictionary = dictionary;
  }

  @Override
  boolean accepts(Vector vector, int from, int count) {
    return vector instanceof DictionaryVector coded && coded.dictionary() == dictionary;
  }

  @Override
  void resize(int rows) {
    codes = Arrays.copyOf(codes, rows);
  }

  @Override
  void copy(Vector vector, int from, int count) {
    System.arraycopy(((DictionaryVector) vector).codes(), from, codes, size, count);
  }

  @Override
  void copyNulls(int count) {
    Arrays.fill(codes, size, size + count, 0);
  }

  @Override
  boolean isReusableFor(Vector vector) {
    return accepts(vector, 0, 0);
  }

  @Override
  Vector build() {
    return new DictionaryVector(dictionary, codes, size);
  }
}
