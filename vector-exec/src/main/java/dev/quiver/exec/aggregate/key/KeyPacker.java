package dev.quiver.exec.aggregate.key;

import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.fused.CodegenThreshold;
import dev.quiver.exec.fused.FusedKeyPacking;
import java.util.Arrays;
import java.util.Collections;
import org.jspecify.annotations.Nullable;

/**
 * Packs rows of one or more key columns into words, in a format that widens as it must.
 *
 * <p>If {@code year} lies in 2000..2015 and {@code country} has 200 dictionary codes, a few bits
 * hold the year's distance from a base, and some more the code. Both then fit one word, so that
 * finding a group compares one long, or indexes an array. A later year that does not fit widens the
 * format.
 */
public final class KeyPacker {
  private final KeyEncoder[] encoders;
  private final CodegenThreshold threshold = new CodegenThreshold();
  private KeyFormat format;

  public KeyPacker(int columns) {
    this(new KeyFormat(Collections.nCopies(columns, KeyCodec.EMPTY)));
  }

  KeyPacker(KeyFormat format) {
    this.format = format;
    encoders = new KeyEncoder[format.codecs().size()];
    Arrays.setAll(encoders, column -> new KeyEncoder(format.codecs().get(column)));
  }

  /** The format of the last words packed; the same instance for as long as it does not change. */
  public KeyFormat format() {
    return format;
  }

  /** For each word of the format, its value in each row. Columns after the keys are ignored. */
  public long[][] pack(Vector[] columns, int count, Scratch scratch) {
    long[][] fused =
        threshold.shouldCompileAfter(count) ? packAtOnce(columns, count, scratch) : null;
    return fused == null ? packByColumn(columns, count, scratch) : fused;
  }

  /** Null unless the format serves as it is. Exception values are packed afterwards, by column. */
  private long @Nullable [][] packAtOnce(Vector[] columns, int count, Scratch scratch) {
    KeyFormat before = format;
    FusedKeyPacking[] packings = format.packings(columns, scratch);
    if (packings == null) {
      return null;
    }
    long[][] words = new long[packings.length][];
    for (int word = 0; word < words.length; word++) {
      words[word] = scratch.longs(count);
      if (!packings[word].run(count, words[word])) {
        return null;
      }
      for (FusedKeyPacking.Exceptions exceptions : packings[word].exceptions()) {
        int exceptionCount = exceptions.values().size();
        Vector[] keys = new Vector[encoders.length];
        for (int column = 0; column < keys.length; column++) {
          keys[column] =
              columns[column] == exceptions.column()
                  ? exceptions.values()
                  : columns[column].take(exceptions.rows(), exceptionCount, scratch);
        }
        long[][] patches = packByColumn(keys, exceptionCount, scratch);
        if (format != before) {
          return null;
        }
        for (int index = 0; index < exceptionCount; index++) {
          words[word][exceptions.rows()[index]] = patches[word][index];
        }
      }
    }
    return words;
  }

  private long[][] packByColumn(Vector[] columns, int count, Scratch scratch) {
    long[][] codes = new long[encoders.length][];
    boolean changed = false;
    for (int column = 0; column < codes.length; column++) {
      codes[column] = encoders[column].encode(columns[column], scratch);
      changed |= encoders[column].codec() != format.codecs().get(column);
    }
    if (changed) {
      format = new KeyFormat(Arrays.stream(encoders).map(KeyEncoder::codec).toList());
    }
    return format.pack(codes, count);
  }

  void clear() {
    for (KeyEncoder encoder : encoders) {
      encoder.clear();
    }
  }

  long footprint() {
    long bytes = 0;
    for (KeyEncoder encoder : encoders) {
      bytes += encoder.footprint();
    }
    return bytes;
  }
}
