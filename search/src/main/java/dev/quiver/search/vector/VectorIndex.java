package dev.quiver.search.vector;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.Snapshot;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexOptions;
import dev.quiver.store.index.IndexRule;
import dev.quiver.store.index.IndexSegments;
import dev.quiver.store.index.IndexType;
import dev.quiver.store.index.IndexedField;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The index on embeddings. It needs no training, so the options for that are only kept. */
public final class VectorIndex implements IndexType {
  static final String NAME = "vector";

  private static final int MAX_DIMENSION = 65_536;

  @Override
  public String name() {
    return NAME;
  }

  @Override
  public ObjectValue normalize(ObjectValue given, Snapshot snapshot) {
    IndexOptions options = new IndexOptions(given);
    List<IndexedField> fields = options.paths("fields", 1, false);
    options.notUnique();
    options.flag("sparse", false);
    options.storedValues(fields);
    if (!(given.attribute("params") instanceof ObjectValue givenParams)) {
      throw IndexOptions.invalid("a vector index needs params, with a metric and a dimension");
    }
    IndexOptions params = new IndexOptions(givenParams);
    params.choice(
        "metric", Stream.of(Metric.values()).map(metric -> metric.option).toArray(String[]::new));
    params.number("dimension", 1, MAX_DIMENSION, null);
    params.number("defaultNProbe", 1, Integer.MAX_VALUE, 1);
    for (String name :
        List.of("nLists", "trainingIterations", "numberOfDocsPerCentroid", "factory")) {
      Value value = givenParams.attribute(name);
      if (name.equals("factory")
          ? value instanceof StringValue
          : name.equals("nLists") && value instanceof ObjectValue) {
        params.put(name, value);
      } else if (!value.isNull()) {
        params.number(name, 1, Integer.MAX_VALUE, null);
      }
    }
    options.put("params", params.result());
    options.put("trainingState", Value.of("ready"));
    return options.result();
  }

  @Override
  public List<IndexRule> rules(IndexDefinition index) {
    return List.of(
        new HasVector(
            index.name(), index.fields(), VectorSpace.of(index).dimension(), index.is("sparse")));
  }

  @Override
  public List<IndexSegments> data(IndexDefinition index) {
    return List.of(VectorSpace.of(index).segments());
  }

  private record HasVector(String index, List<IndexedField> fields, int dimension, boolean sparse)
      implements IndexRule {
    @Override
    public @Nullable AqlException objection(
        CollectionSnapshot collection, List<Value> values, int ownRow) {
      return (sparse && values.getFirst().isNull()) || Metric.isVector(values.getFirst(), dimension)
          ? null
          : new AqlException(
              ErrorCode.BAD_PARAMETER,
              "the vector index "
                  + index
                  + " needs an array of "
                  + dimension
                  + " numbers within ±1e15 in '"
                  + fields.getFirst()
                  + "'");
    }
  }
}
