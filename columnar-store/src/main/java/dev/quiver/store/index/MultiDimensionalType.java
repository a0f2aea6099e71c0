package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Ranges on several numeric fields at once, perhaps after equality on a prefix of others. */
record MultiDimensionalType(boolean prefixed) implements IndexType {
  @Override
  public String name() {
    return prefixed ? "mdi-prefixed" : "mdi";
  }

  @Override
  public ObjectValue normalize(ObjectValue given, Snapshot snapshot) {
    IndexOptions options = new IndexOptions(given);
    options.paths("fields", false);
    options.choice("fieldValueTypes", "double");
    if (!prefixed && !given.attribute("prefixFields").isNull()) {
      throw IndexOptions.invalid("prefixFields need the type mdi-prefixed");
    }
    List<IndexedField> prefix = prefixed ? options.paths("prefixFields", false) : List.of();
    options.flag("unique", false);
    options.flag("sparse", false);
    options.flag("estimates", true);
    options.storedValues(prefix);
    return options.result();
  }

  @Override
  public Value identity(ObjectValue options) {
    return IndexOptions.only(options, "fields", "prefixFields", "unique", "sparse");
  }

  private static List<IndexedField> allFields(IndexDefinition index) {
    return Stream.concat(index.fields("prefixFields").stream(), index.fields().stream()).toList();
  }

  @Override
  public List<IndexRule> rules(IndexDefinition index) {
    List<IndexedField> fields = allFields(index);
    IndexRule numeric =
        new Numeric(index.name(), fields, index.fields("prefixFields").size(), index.is("sparse"));
    return index.is("unique")
        ? List.of(numeric, new UniqueConstraint(index, fields))
        : List.of(numeric);
  }

  @Override
  public List<IndexSegments> data(IndexDefinition index) {
    IndexSegments boxes = new BoxSearch(index).segments();
    List<IndexedField> fields = allFields(index);
    return index.is("unique")
        ? List.of(boxes, new SortedKeyIndex(fields, fields.size()).segments())
        : List.of(boxes);
  }

  /** The fields after the prefix hold numbers. */
  private record Numeric(String index, List<IndexedField> fields, int prefix, boolean sparse)
      implements IndexRule {
    @Override
    public @Nullable AqlException objection(
        CollectionSnapshot collection, List<Value> values, int ownRow) {
      if (sparse && values.contains(Value.NULL)) {
        return null;
      }
      for (int position = prefix; position < fields.size(); position++) {
        if (!(values.get(position) instanceof NumberValue)) {
          return new AqlException(
              ErrorCode.INVALID_ARITHMETIC_VALUE,
              "the index "
                  + index
                  + " needs a number in '"
                  + fields.get(position)
                  + "', not "
                  + values.get(position).type().name().toLowerCase(Locale.ROOT));
        }
      }
      return null;
    }
  }
}
