package dev.quiver.search.geo;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.Snapshot;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexOptions;
import dev.quiver.store.index.IndexSegments;
import dev.quiver.store.index.IndexType;
import java.util.List;

/** The index on points and GeoJSON shapes. */
public final class GeoIndex implements IndexType {
  static final String NAME = "geo";

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ObjectValue normalize(ObjectValue given, Snapshot snapshot) {
    IndexOptions options = new IndexOptions(given);
    boolean single = options.paths("fields", 2, false).size() == 1;
    options.notUnique();
    options.put("sparse", Value.of(true));
    options.put("geoJson", Value.of(options.flag("geoJson", false) && single));
    options.flag("legacyPolygons", false);
    return options.result();
  }

  @Override
  public List<IndexSegments> data(IndexDefinition index) {
    return List.of(Places.of(index).segments());
  }
}
