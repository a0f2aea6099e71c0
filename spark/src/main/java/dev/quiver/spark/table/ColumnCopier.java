package dev.quiver.spark.table;

import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import java.util.Arrays;
import org.apache.spark.sql.catalyst.expressions.SpecializedGetters;
import org.apache.spark.sql.types.DataType;
import org.apache.spark.sql.types.DoubleType;
import org.apache.spark.sql.types.IntegerType;
import org.apache.spark.sql.types.LongType;
import org.apache.spark.sql.types.StringType;
import org.apache.spark.sql.vectorized.ColumnVector;
import org.apache.spark.sql.vectorized.ColumnarArray;
import org.apache.spark.unsafe.Platform;
import org.apache.spark.unsafe.types.UTF8String;

/** Copies one of Spark's columns into a vector, without boxing the common types. */
final class ColumnCopier {
  private enum Kind {
    INT,
    LONG,
    DOUBLE,
    STRING,
    OTHER
  }

  private final Kind kind;
  private final SparkValues.Reader reader;
  private final long[] longs;
  private final double[] doubles;
  private final int[] starts;
  private final int[] ends;
  private final long[] validity;
  private byte[] bytes = new byte[0];
  private VectorBuilder others = new VectorBuilder();
  private int used;
  private int size;
  private boolean anyNull;

  ColumnCopier(DataType type, String place, int capacity) {
    kind =
        switch (type) {
          case IntegerType _ -> Kind.INT;
          case LongType _ -> Kind.LONG;
          case DoubleType _ -> Kind.DOUBLE;
          case StringType _ -> Kind.STRING;
          default -> Kind.OTHER;
        };
    reader = SparkValues.reader(type, place);
    longs = new long[capacity];
    doubles = new double[capacity];
    starts = new int[capacity];
    ends = new int[capacity];
    validity = Bits.ones(capacity, Scratch.HEAP);
  }

  /** Adds a range of a column. Numbers without nulls take one loop each. */
  void add(ColumnVector column, int first, int count) {
    if (kind == Kind.OTHER || column.hasNull()) {
      ColumnarArray values = new ColumnarArray(column, first, count);
      for (int index = 0; index < count; index++) {
        add(values, index);
      }
      return;
    }
    switch (kind) {
      case INT -> {
        for (int index = 0; index < count; index++) {
          longs[size++] = column.getInt(first + index);
        }
      }
      case LONG -> {
        for (int index = 0; index < count; index++) {
          longs[size++] = column.getLong(first + index);
        }
      }
      case DOUBLE -> {
        for (int index = 0; index < count; index++) {
          add(column.getDouble(first + index));
        }
      }
      default -> {
        for (int index = 0; index < count; index++) {
          add(column.getUTF8String(first + index));
        }
      }
    }
  }

  void add(SpecializedGetters source, int ordinal) {
    if (kind == Kind.OTHER) {
      others.append(reader.read(source, ordinal));
      size++;
    } else if (source.isNullAt(ordinal)) {
      addNull();
    } else if (kind == Kind.STRING) {
      add(source.getUTF8String(ordinal));
    } else if (kind == Kind.DOUBLE) {
      add(source.getDouble(ordinal));
    } else {
      longs[size++] = kind == Kind.INT ? source.getInt(ordinal) : source.getLong(ordinal);
    }
  }

  private void addNull() {
    Bits.clear(validity, size);
    anyNull = true;
    longs[size] = 0;
    doubles[size] = 0;
    starts[size] = 0;
    ends[size++] = 0;
  }

  private void add(double number) {
    if (Double.isFinite(number)) {
      doubles[size++] = number;
    } else {
      addNull();
    }
  }

  private void add(UTF8String text) {
    if (bytes.length - used < text.numBytes()) {
      bytes = Arrays.copyOf(bytes, Math.max(2 * bytes.length, used + text.numBytes()));
    }
    text.writeToMemory(bytes, (long) Platform.BYTE_ARRAY_OFFSET + used);
    starts[size] = used;
    used += text.numBytes();
    ends[size++] = used;
  }

  /** Spark's strings need not be UTF-8. A batch that is all ASCII is spared the check of each. */
  private void repairStrings() {
    int high = 0;
    for (int index = 0; index < used; index++) {
      high |= bytes[index];
    }
    for (int row = 0, rows = size; high < 0 && row < rows; row++) {
      UTF8String text = UTF8String.fromBytes(bytes, starts[row], ends[row] - starts[row]);
      if (!text.isValid()) {
        size = row;
        add(text.makeValid());
        size = rows;
      }
    }
  }

  /** The values added since the last call, valid until the next is added. */
  Vector take() {
    repairStrings();
    long[] present = anyNull ? Arrays.copyOf(validity, Bits.words(size)) : null;
    if (present != null) {
      Bits.clearTail(present, size);
    }
    Vector vector =
        switch (kind) {
          case INT, LONG -> new LongVector(longs, present, size);
          case DOUBLE -> new DoubleVector(doubles, present, size);
          case STRING -> new StringVector(bytes, starts, ends, present, size);
          case OTHER -> others.build();
        };
    others = new VectorBuilder();
    Arrays.fill(validity, -1L);
    anyNull = false;
    size = 0;
    used = 0;
    return vector;
  }
}
