package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.DoubleValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Copies the options of a user's definition that an index type knows, checking each. */
public final class IndexOptions {
  private static final int MAX_FIELDS = 32;

  private final ObjectValue given;
  private final Map<String, Value> kept = new LinkedHashMap<>();

  public IndexOptions(ObjectValue given) {
    this.given = given;
  }

  public static AqlException invalid(String problem) {
    return new AqlException(ErrorCode.BAD_PARAMETER, "invalid index definition: " + problem);
  }

  /** The options with only these names. */
  static Value only(ObjectValue options, String... names) {
    Map<String, Value> some = options.toMap();
    some.keySet().retainAll(List.of(names));
    return ObjectValue.of(some);
  }

  /** Takes a list of one to 32 paths. */
  public List<IndexedField> paths(String option, boolean mayExpand) {
    return paths(option, MAX_FIELDS, mayExpand);
  }

  /** Takes a list of at least one path. */
  public List<IndexedField> paths(String option, int most, boolean mayExpand) {
    if (!(given.attribute(option) instanceof ArrayValue array)
        || array.size() == 0
        || array.size() > most
        || !array.elements().stream().allMatch(StringValue.class::isInstance)) {
      throw invalid(
          option
              + " must be an array of "
              + (most == 1 ? "one attribute path" : "1 to " + most + " attribute paths"));
    }
    List<IndexedField> fields = new ArrayList<>();
    for (Value path : array.elements()) {
      IndexedField field = IndexedField.parse(Casts.toText(path));
      if (fields.contains(field)) {
        throw invalid(option + " has " + path + " twice");
      }
      if (field.expands() && !mayExpand) {
        throw invalid(option + " cannot have an array expansion, as " + path + " has");
      }
      if (!option.equals("storedValues")
          && List.of(field.toString().split("\\.", -1)).contains("_id")) {
        throw invalid("_id cannot be indexed");
      }
      fields.add(field);
    }
    kept.put(option, array);
    return fields;
  }

  /** Takes {@code storedValues}, if there are any, of which none may be among the other fields. */
  public void storedValues(List<IndexedField> others) {
    Value stored = given.attribute("storedValues");
    if (!stored.isNull() && !stored.equals(ArrayValue.EMPTY)) {
      for (IndexedField field : paths("storedValues", true)) {
        if (others.contains(field)) {
          throw invalid("storedValues has '" + field + "', which is indexed already");
        }
      }
    }
  }

  public boolean flag(String option, boolean otherwise) {
    Value value = given.attribute(option);
    if (!value.isNull() && !(value instanceof BooleanValue)) {
      throw invalid(option + " must be true or false, not " + value);
    }
    boolean truth = value.isNull() ? otherwise : Casts.toBoolean(value);
    kept.put(option, Value.of(truth));
    return truth;
  }

  /** Takes a whole number. One without a default must be given. */
  public void number(String option, int least, int most, @Nullable Integer otherwise) {
    Value value =
        given.attribute(option).isNull() && otherwise != null
            ? Value.of(otherwise.longValue())
            : given.attribute(option);
    if (!(value instanceof NumberValue number)
        || !DoubleValue.isLong(number.asDouble())
        || number.asLong() < least
        || number.asLong() > most) {
      throw invalid(
          option + " must be a whole number from " + least + " to " + most + ", not " + value);
    }
    kept.put(option, Value.of(number.asLong()));
  }

  /** Takes a string, which must be given. */
  public void choice(String option, String... allowed) {
    Value value = given.attribute(option);
    if (!(value instanceof StringValue(String text)) || !List.of(allowed).contains(text)) {
      throw invalid(option + " must be " + String.join(" or ", allowed) + ", not " + value);
    }
    kept.put(option, value);
  }

  /** Refuses {@code unique}, which the type does not offer. */
  public void notUnique() {
    if (flag("unique", false)) {
      throw invalid(
          "an index of type " + Casts.toText(given.attribute("type")) + " cannot be unique");
    }
  }

  /** Sets an option, whatever was given. */
  public void put(String option, Value value) {
    kept.put(option, value);
  }

  public ObjectValue result() {
    return ObjectValue.of(kept);
  }
}
