package dev.quiver.store.index;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/** Equality on the first fields, and a range or an order on the next. */
final class PersistentType implements IndexType {
  @Override
  public String name() {
    return "persistent";
  }

  @Override
  public ObjectValue normalize(ObjectValue given, Snapshot snapshot) {
    IndexOptions options = new IndexOptions(given);
    List<IndexedField> fields = options.paths("fields", true);
    options.flag("unique", false);
    options.flag("sparse", false);
    options.flag("deduplicate", true);
    options.flag("estimates", true);
    options.flag("cacheEnabled", false);
    options.storedValues(fields);
    return options.result();
  }

  @Override
  public Value identity(ObjectValue options) {
    return IndexOptions.only(options, "fields", "unique", "sparse");
  }

  @Override
  public List<IndexRule> rules(IndexDefinition index) {
    List<IndexRule> rules = new ArrayList<>();
    List<IndexedField> expanding = index.fields().stream().filter(IndexedField::expands).toList();
    if (expanding.size() > 1) {
      rules.add(new ExpansionLimit(index.name(), expanding));
    }
    if (index.is("unique")) {
      rules.add(new UniqueConstraint(index, index.fields()));
    }
    return rules;
  }

  /** Each combination of the expanded fields' values is a key, so their number must be bounded. */
  private record ExpansionLimit(String index, List<IndexedField> fields) implements IndexRule {
    private static final int LIMIT = 1 << 16;

    @Override
    public @Nullable AqlException objection(
        CollectionSnapshot collection, List<Value> values, int ownRow) {
      double combinations = 1;
      for (Value value : values) {
        // The fields before an empty one still have keys of their own.
        combinations *= value instanceof ArrayValue array ? Math.max(1, array.size()) : 1;
      }
      return combinations > LIMIT
          ? new AqlException(
              ErrorCode.DOCUMENT_TOO_LARGE,
              "a document has more than "
                  + LIMIT
                  + " combinations of values for the index "
                  + index)
          : null;
    }
  }

  @Override
  public List<IndexSegments> data(IndexDefinition index) {
    List<IndexedField> fields = index.fields();
    return IntStream.rangeClosed(fields.getFirst().expands() ? 1 : 0, fields.size())
        .mapToObj(prefix -> new SortedKeyIndex(fields, prefix).segments())
        .toList();
  }
}
