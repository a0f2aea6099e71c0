package dev.quiver.search.fulltext;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.Snapshot;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexOptions;
import dev.quiver.store.index.IndexSegments;
import dev.quiver.store.index.IndexType;
import java.util.List;

/** The index on the words of one attribute. */
public final class FulltextIndex implements IndexType {
  static final String NAME = "fulltext";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ObjectValue normalize(ObjectValue given, Snapshot snapshot) {
    IndexOptions options = new IndexOptions(given);
    options.paths("fields", 1, false);
    options.notUnique();
    options.put("sparse", Value.of(true));
    // Drivers send 0 for a length that was left out.
    if (given.attribute("minLength").equals(Value.of(0))) {
      options.put("minLength", Value.of(1));
    } else {
      options.number("minLength", 1, Integer.MAX_VALUE, 2);
    }
    return options.result();
  }

  @Override
  public List<IndexSegments> data(IndexDefinition index) {
    return List.of(WordTable.segments(index));
  }
}
