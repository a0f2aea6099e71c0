package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/**
 * How one key column is written in bits: the position of an encoding, over {@code encodingBits} of
 * that encoding's code. Null is 0. A column of one type thus pays nothing for the others, and
 * exception values of another type leave the common ones in their fast encoding.
 */
record KeyCodec(List<KeyEncoding> encodings, int encodingBits) {
  static final KeyCodec EMPTY = new KeyCodec(List.of(), 0);

  int bits() {
    return encodingBits + KeyEncoding.bitsFor(Math.max(0, encodings.size() - 1));
  }

  boolean isWholeWord() {
    return encodingBits == Long.SIZE;
  }

  /** Whether there have been only nulls, and integers that a range holds. */
  boolean isAtMostRange() {
    return encodings.isEmpty()
        || (encodings.size() == 1 && encodings.getFirst() instanceof FrameOfReferenceKeyEncoding);
  }

  /** Where the encoding of this kind is, or -1. */
  int position(KeyEncoding.Kind kind) {
    for (int position = 0; position < encodings.size(); position++) {
      if (encodings.get(position).kind() == kind) {
        return position;
      }
    }
    return -1;
  }

  /** A codec with this encoding in place of the one of its kind, and with room for its codes. */
  KeyCodec with(KeyEncoding encoding) {
    List<KeyEncoding> changed = new ArrayList<>(encodings);
    if (isWholeWord()) {
      // It leaves no bit to tell encodings apart.
      changed.set(0, new NumberKeyEncoding(KeyEncoding.Kind.NUMBER));
    }
    int position = position(encoding.kind());
    if (position < 0) {
      changed.add(encoding);
    } else {
      changed.set(position, encoding);
    }
    return new KeyCodec(changed, changed.stream().mapToInt(KeyEncoding::bits).max().orElse(0));
  }

  /** Whether every code of the older codec means the same in this one. */
  boolean keepsCodesOf(KeyCodec older) {
    return older.encodings.size() <= encodings.size()
        && older.encodings.equals(encodings.subList(0, older.encodings.size()))
        && (older.encodings.size() < 2 || encodingBits == older.encodingBits);
  }

  boolean isExact() {
    for (KeyEncoding encoding : encodings) {
      if (!encoding.isExact()) {
        return false;
      }
    }
    return true;
  }

  Vector decode(long[] codes, int count, Scratch scratch) {
    if (encodings.size() < 2) {
      return encodings.isEmpty()
          ? Constant.NULL.repeat(count)
          : encodings.getFirst().decode(codes, count, scratch);
    }
    byte[] tags = scratch.bytes(count);
    int[] positions = scratch.ints(count);
    long[][] parts = new long[encodings.size()][];
    Arrays.setAll(parts, _ -> scratch.longs(count));
    int[] sizes = new int[encodings.size()];
    for (int row = 0; row < count; row++) {
      int encoding = (int) (codes[row] >>> encodingBits);
      tags[row] = (byte) encoding;
      positions[row] = sizes[encoding]++;
      parts[encoding][positions[row]] = codes[row] & ((1L << encodingBits) - 1);
    }
    Vector[] children = new Vector[encodings.size()];
    Arrays.setAll(
        children,
        encoding -> encodings.get(encoding).decode(parts[encoding], sizes[encoding], scratch));
    return count > 0 && sizes[tags[0]] == count
        ? children[tags[0]]
        : new VariantVector(children, tags, positions, count);
  }
}
