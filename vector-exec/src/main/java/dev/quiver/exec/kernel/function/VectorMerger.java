package dev.quiver.exec.kernel.function;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.FlatVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.VariantSplit.Piece;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Puts pieces together as one vector, flat where their types allow. A later piece overwrites an
 * earlier one.
 */
public final class VectorMerger {
  private enum Kind {
    NULL,
    BOOLEAN,
    LONG,
    DOUBLE,
    STRING,
    REFERENCE,
    MIXED
  }

  private final List<Piece> pieces = new ArrayList<>();
  private final int size;
  private final Scratch scratch;

  public VectorMerger(int size, Scratch scratch) {
    this.size = size;
    this.scratch = scratch;
  }

  /** Gives values to rows, which ascend. */
  public void add(Vector values, int[] rows) {
    if (values.size() == size) {
      pieces.clear();
    }
    if (values.size() > 0) {
      pieces.add(new Piece(values, rows));
    }
  }

  /** Every row must have a value by now. */
  public Vector build() {
    if (pieces.size() == 1) {
      return pieces.getFirst().values();
    }
    return switch (commonKind()) {
      case NULL -> Constant.NULL.repeat(size);
      case BOOLEAN -> booleans();
      case LONG -> integers();
      case DOUBLE -> areExact() ? doubles() : variant();
      case STRING ->
          commonDictionary() instanceof Dictionary dictionary ? codes(dictionary) : strings();
      case REFERENCE -> references();
      case MIXED -> variant();
    };
  }

  private Kind commonKind() {
    Kind common = Kind.NULL;
    for (Piece piece : pieces) {
      Kind kind = kind(piece.values());
      if (common == Kind.NULL) {
        common = kind;
      } else if (kind != common && kind != Kind.NULL) {
        common = isNumber(kind) && isNumber(common) ? Kind.DOUBLE : Kind.MIXED;
      }
    }
    return common;
  }

  private static boolean isNumber(Kind kind) {
    return kind == Kind.LONG || kind == Kind.DOUBLE;
  }

  private static Kind kind(Vector vector) {
    return switch (vector) {
      case BooleanVector _ -> Kind.BOOLEAN;
      case LongVector _ -> Kind.LONG;
      case DoubleVector _ -> Kind.DOUBLE;
      case StringVector _ -> Kind.STRING;
      case ReferenceVector _ -> Kind.REFERENCE;
      case DictionaryVector coded ->
          coded.dictionary().entries() instanceof StringVector ? Kind.STRING : Kind.MIXED;
      case ConstantVector(Constant constant, int _) when constant.isBoxed() ->
          switch (constant.value().type()) {
            case NULL -> Kind.NULL;
            case ARRAY, OBJECT -> Kind.MIXED;
            default -> kind(constant.row());
          };
      case ConstantVector(Constant constant, int _) ->
          constant.row() instanceof FlatVector row ? kind(row) : Kind.MIXED;
      default -> Kind.MIXED;
    };
  }

  /** The piece as a flat vector, or null if it is the constant null. */
  private @Nullable FlatVector flat(Piece piece) {
    return kind(piece.values()) == Kind.NULL
        ? null
        : (FlatVector) Vectors.flatten(piece.values(), scratch);
  }

  /**
   * Records which of a piece's rows are null, and gives the bitmap, which is made on first need.
   */
  private long @Nullable [] validity(
      long @Nullable [] known, Piece piece, @Nullable FlatVector flat) {
    if (known == null && flat != null && flat.validity() == null) {
      return null;
    }
    long[] validity = known == null ? Bits.ones(size, scratch) : known;
    overwrite(
        validity,
        piece,
        flat == null ? scratch.bitmap(piece.count()) : BooleanCasts.present(flat, scratch));
    return validity;
  }

  private static void overwrite(long[] target, Piece piece, long[] bits) {
    Masks.overwrite(bits, piece.rows(), piece.count(), target);
  }

  private Vector booleans() {
    long[] bits = scratch.bitmap(size);
    long[] validity = null;
    for (Piece piece : pieces) {
      FlatVector flat = flat(piece);
      overwrite(
          bits,
          piece,
          flat instanceof BooleanVector booleans ? booleans.bits() : scratch.bitmap(piece.count()));
      validity = validity(validity, piece, flat);
    }
    return new BooleanVector(bits, validity, size);
  }

  private Vector integers() {
    long[] values = scratch.longs(size);
    long[] validity = null;
    for (Piece piece : pieces) {
      FlatVector flat = flat(piece);
      long[] source = flat instanceof LongVector integers ? integers.values() : null;
      int[] rows = piece.rows();
      if (source != null && piece.count() == size) {
        System.arraycopy(source, 0, values, 0, size);
      } else {
        for (int index = 0, count = piece.count(); index < count; index++) {
          values[rows[index]] = source == null ? 0 : source[index];
        }
      }
      validity = validity(validity, piece, flat);
    }
    return new LongVector(values, validity, size);
  }

  private boolean areExact() {
    for (Piece piece : pieces) {
      if (kind(piece.values()) == Kind.LONG
          && flat(piece) instanceof LongVector integers
          && !NumberCasts.areDoubles(integers)) {
        return false;
      }
    }
    return true;
  }

  private Vector doubles() {
    double[] values = scratch.doubles(size);
    long[] validity = null;
    for (Piece piece : pieces) {
      FlatVector flat = flat(piece);
      NumberCasts.place(
          NumberCasts.doubles(flat == null ? piece.values() : flat, scratch), piece, size, values);
      validity = validity(validity, piece, flat);
    }
    return new DoubleVector(values, validity, size);
  }

  private @Nullable Dictionary commonDictionary() {
    Dictionary common = null;
    for (Piece piece : pieces) {
      if (piece.values() instanceof DictionaryVector coded
          && (common == null || common == coded.dictionary())) {
        common = coded.dictionary();
      } else if (kind(piece.values()) != Kind.NULL) {
        return null;
      }
    }
    return common;
  }

  private Vector codes(Dictionary dictionary) {
    int[] codes = scratch.ints(size);
    for (Piece piece : pieces) {
      int[] source = piece.values() instanceof DictionaryVector coded ? coded.codes() : null;
      int[] rows = piece.rows();
      for (int index = 0, count = piece.count(); index < count; index++) {
        codes[rows[index]] = source == null ? 0 : source[index];
      }
    }
    return new DictionaryVector(dictionary, codes, size);
  }

  /** The pieces as ticks, if all are dates of one format. */
  private @Nullable Vector times() {
    VectorMerger ticks = new VectorMerger(size, scratch);
    TimeFormat format = null;
    for (Piece piece : pieces) {
      if (piece.values() instanceof TemporalVector times
          && (format == null || format.equals(times.format()))) {
        format = times.format();
        ticks.add(times.asIntegers(), piece.rows());
      } else if (kind(piece.values()) == Kind.NULL) {
        ticks.add(piece.values(), piece.rows());
      } else {
        return null;
      }
    }
    return format != null && ticks.build() instanceof LongVector all
        ? new TemporalVector(format, all.values(), all.validity(), size)
        : null;
  }

  private Vector strings() {
    if (times() instanceof Vector times) {
      return times;
    }
    List<@Nullable FlatVector> flats = new ArrayList<>();
    long length = 0;
    for (Piece piece : pieces) {
      FlatVector flat = flat(piece);
      flats.add(flat);
      length += flat instanceof StringVector strings ? StringCasts.length(strings) : 0;
    }
    if (length > StringCasts.LIMIT) {
      return variant();
    }
    byte[] bytes = scratch.bytes((int) length + StringCasts.SLACK);
    int[] starts = scratch.ints(size);
    int[] ends = scratch.ints(size);
    long[] validity = null;
    int used = 0;
    for (int number = 0; number < pieces.size(); number++) {
      Piece piece = pieces.get(number);
      FlatVector flat = flats.get(number);
      for (int index = 0, count = piece.count(); index < count; index++) {
        starts[piece.rows()[index]] = used;
        if (flat instanceof StringVector strings) {
          used = StringCasts.copy(strings, index, bytes, used);
        }
        ends[piece.rows()[index]] = used;
      }
      validity = validity(validity, piece, flat);
    }
    return new StringVector(bytes, starts, ends, validity, size);
  }

  private Vector references() {
    Column column = null;
    int[] ids = scratch.ints(size);
    for (Piece piece : pieces) {
      int[] source = null;
      if (piece.values() instanceof ReferenceVector references) {
        if (column != null && column != references.column()) {
          return variant();
        }
        column = references.column();
        source = references.rows();
      }
      for (int index = 0, count = piece.count(); index < count; index++) {
        ids[piece.rows()[index]] = source == null ? -1 : source[index];
      }
    }
    return new ReferenceVector(requireNonNull(column), ids, false, size);
  }

  private Vector variant() {
    if (pieces.size() > Byte.MAX_VALUE) {
      Value[] values = new Value[size];
      for (Piece piece : pieces) {
        for (int index = 0; index < piece.count(); index++) {
          values[piece.rows()[index]] = piece.values().get(index);
        }
      }
      return Vectors.of(Arrays.asList(values));
    }
    Vector[] children = new Vector[pieces.size()];
    byte[] tags = scratch.bytes(size);
    int[] positions = scratch.ints(size);
    for (int tag = 0; tag < children.length; tag++) {
      children[tag] = pieces.get(tag).values();
      int[] rows = pieces.get(tag).rows();
      for (int index = 0, count = children[tag].size(); index < count; index++) {
        tags[rows[index]] = (byte) tag;
        positions[rows[index]] = index;
      }
    }
    return new VariantVector(children, tags, positions, size);
  }
}
