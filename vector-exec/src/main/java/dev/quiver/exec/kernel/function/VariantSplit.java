package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import java.util.ArrayList;
import java.util.List;

/** Takes a variant apart by type. */
public final class VariantSplit {
  private VariantSplit() {}

  /** The values that some rows of a vector hold. */
  public record Piece(Vector values, int[] rows) {
    public int count() {
      return values.size();
    }
  }

  /** The variant's rows as pieces, none empty and none a variant, without reading references. */
  public static List<Piece> unread(VariantVector variant, Scratch scratch) {
    List<Piece> pieces = new ArrayList<>();
    int left = variant.size();
    for (int tag = 0; left > 0; tag++) {
      int[] rows = scratch.ints(variant.size());
      int count = variant.rowsOf(tag, rows);
      left -= count;
      if (count > 0) {
        add(variant.part(tag, rows, count, scratch), rows, pieces, scratch);
      }
    }
    return pieces;
  }

  /** As {@link #unread}, but the references that remain hold only objects and nulls. */
  public static List<Piece> of(VariantVector variant, Scratch scratch) {
    List<Piece> pieces = new ArrayList<>();
    for (Piece piece : unread(variant, scratch)) {
      add(Vectors.read(piece.values(), scratch), piece.rows(), pieces, scratch);
    }
    return pieces;
  }

  /**
   * As {@link #of}, for work that may run on values that no row holds. Where one child lies under
   * most rows as it is, it is the first piece, whole, and later pieces overwrite it; so the other
   * values cost in proportion to their number.
   */
  public static List<Piece> overlaid(VariantVector variant, Scratch scratch) {
    int size = variant.size();
    Vector base = variant.children()[0];
    if (base.size() != size || !(base instanceof FlatVector || base instanceof DictionaryVector)) {
      return of(variant, scratch);
    }
    byte[] tags = variant.tags();
    int[] positions = variant.positions();
    int[] others = scratch.ints(size);
    int count = 0;
    for (int row = 0; row < size; row++) {
      if ((tags[row] | (positions[row] ^ row)) != 0) {
        others[count++] = row;
      }
    }
    if (count > size / 4) {
      return of(variant, scratch);
    }
    List<Piece> pieces = new ArrayList<>();
    pieces.add(new Piece(base, Gather.sequence(0, size, scratch)));
    if (count > 0) {
      add(read(variant.take(others, count, scratch), scratch), others, pieces, scratch);
    }
    return pieces;
  }

  /** As {@link Vectors#read}, and also within a variant. */
  public static Vector read(Vector vector, Scratch scratch) {
    if (vector instanceof VariantVector variant && variant.size() > 0 && holdsReferences(variant)) {
      VectorMerger merger = new VectorMerger(variant.size(), scratch);
      for (Piece piece : of(variant, scratch)) {
        merger.add(piece.values(), piece.rows());
      }
      return merger.build();
    }
    return Vectors.read(vector, scratch);
  }

  private static boolean holdsReferences(VariantVector variant) {
    for (Vector child : variant.children()) {
      if (child instanceof ReferenceVector
          || (child instanceof VariantVector nested && holdsReferences(nested))) {
        return true;
      }
    }
    return false;
  }

  private static void add(Vector values, int[] rows, List<Piece> pieces, Scratch scratch) {
    if (values instanceof VariantVector nested) {
      for (Piece inner : unread(nested, scratch)) {
        pieces.add(
            new Piece(inner.values(), Gather.ints(rows, inner.rows(), inner.count(), scratch)));
      }
    } else {
      pieces.add(new Piece(values, rows));
    }
  }
}
