package dev.quiver.formats.output;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.LinkedHashMap;
import java.util.SequencedMap;
import org.jspecify.annotations.Nullable;

/** The narrowest static type that holds all the values added so far. Any value may be null. */
public final class InferredType {
  /** Past these limits a nested object is taken to be a map or a tree, which no schema fits. */
  private static final int MOST_FIELDS = 2000;

  private static final int MOST_LEVELS = 24;

  /** Each column has buffers of its own while a file is written, so their number needs a bound. */
  private static final int MOST_COLUMNS = 100_000;

  /** The types that Parquet and Arrow share. {@code JSON} is text, for values of mixed types. */
  public enum Kind {
    NULL,
    BOOLEAN,
    INTEGER,
    DOUBLE,
    STRING,
    LIST,
    STRUCT,
    JSON
  }

  private final int level;
  private final SequencedMap<String, InferredType> fields = new LinkedHashMap<>();
  private Kind kind = Kind.NULL;
  private @Nullable InferredType element;
  private boolean holdsLongerThanDouble;

  InferredType(int level) {
    this.level = level;
  }

  public Kind kind() {
    // Parquet has no struct without fields.
    boolean unfit =
        (kind == Kind.STRUCT && fields.isEmpty()) || (kind == Kind.DOUBLE && holdsLongerThanDouble);
    return unfit ? Kind.JSON : kind;
  }

  /** A struct's fields, in the order in which they first appeared. */
  public SequencedMap<String, InferredType> fields() {
    return fields;
  }

  /** The type of a list's elements. */
  public InferredType element() {
    if (element == null) {
      element = new InferredType(level + 1);
    }
    return element;
  }

  void add(Value value) {
    switch (value) {
      case NullValue _ -> {}
      case BooleanValue _ -> widen(Kind.BOOLEAN);
      case StringValue _ -> widen(Kind.STRING);
      case LongValue(long number) -> {
        holdsLongerThanDouble |=
            number > NumberValue.EXACT_INTEGER_LIMIT || number < -NumberValue.EXACT_INTEGER_LIMIT;
        widen(Kind.INTEGER);
      }
      case DoubleValue(double number) ->
          widen(
              DoubleValue.isLong(number)
                      && Math.abs(number) <= (double) NumberValue.EXACT_INTEGER_LIMIT
                  ? Kind.INTEGER
                  : Kind.DOUBLE);
      case ArrayValue array -> {
        if (widen(level < MOST_LEVELS ? Kind.LIST : Kind.JSON) == Kind.LIST) {
          array.elements().forEach(element()::add);
        }
      }
      case ObjectValue object -> {
        if (widen(level < MOST_LEVELS ? Kind.STRUCT : Kind.JSON) == Kind.STRUCT) {
          addFields(object);
        }
      }
    }
  }

  private void addFields(ObjectValue object) {
    for (int index = 0; index < object.size(); index++) {
      fields
          .computeIfAbsent(object.name(index), _ -> new InferredType(level + 1))
          .add(object.value(index));
    }
    if (level == 0 && fields.size() > MOST_COLUMNS) {
      throw new AqlException(
          ErrorCode.RESOURCE_LIMIT,
          "the rows have more than 100,000 attribute names, which is too many columns for a table;"
              + " write JSON, or return each row under one attribute, as in RETURN {value: row}");
    }
    if (level > 0 && fields.size() > MOST_FIELDS) {
      kind = Kind.JSON;
      fields.clear();
    }
  }

  private Kind widen(Kind seen) {
    if (kind != seen) {
      boolean numbers =
          (kind == Kind.INTEGER || kind == Kind.DOUBLE)
              && (seen == Kind.INTEGER || seen == Kind.DOUBLE);
      kind = kind == Kind.NULL ? seen : numbers ? Kind.DOUBLE : Kind.JSON;
    }
    return kind;
  }
}
