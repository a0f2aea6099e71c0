package dev.quiver.tests.reference;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.functions.DatabaseView;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.FunctionContext;
import dev.quiver.tests.harness.Dataset;
import dev.quiver.tests.harness.Fields;
import java.util.ArrayList;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/** What one run of the interpreter reads, and the warnings that it leaves. */
final class World implements FunctionContext, DatabaseView {
  private static final int BASE_STEPS = 3_000_000;
  private static final int STEPS_PER_DOCUMENT = 200;

  private final Dataset dataset;
  private final ObjectValue bind;
  private final @Nullable Random shuffler;
  private final Map<String, Map<String, Value>> collections = new LinkedHashMap<>();
  private final FunctionCatalog functions = new FunctionCatalog();
  private final Set<Integer> warnings = new TreeSet<>();
  private long stepsLeft = BASE_STEPS;

  World(Dataset dataset, ObjectValue bind, @Nullable Random shuffler) {
    this.dataset = dataset;
    this.bind = bind;
    this.shuffler = shuffler;
    for (Dataset.Collection collection : dataset.collections()) {
      Map<String, Value> byKey = new LinkedHashMap<>();
      for (Value document : collection.documents()) {
        String key =
            document.attribute("_key") instanceof StringValue(String given)
                ? given
                : "generated" + byKey.size();
        Map<String, Value> stored = ((ObjectValue) document).toMap();
        stored.put("_key", Value.of(key));
        stored.put("_id", Value.of(collection.name() + "/" + key));
        stored.put("_rev", Value.of("revision"));
        byKey.put(key, ObjectValue.of(stored));
      }
      collections.put(collection.name(), byKey);
      stepsLeft += (long) STEPS_PER_DOCUMENT * byKey.size();
    }
  }

  /** The items in one of the orders that AQL allows, where it defines none. */
  <T> List<T> inAnyOrder(List<T> items) {
    List<T> copy = new ArrayList<>(items);
    if (shuffler != null) {
      Collections.shuffle(copy, shuffler);
    }
    return copy;
  }

  List<Value> documents(String collection) {
    if (!collections.containsKey(collection)) {
      throw new AqlException(ErrorCode.DATA_SOURCE_NOT_FOUND, "unknown name " + collection);
    }
    return inAnyOrder(List.copyOf(collections.get(collection).values()));
  }

  Value document(String id) {
    String[] parts = id.split("/", 2);
    return parts.length == 2 ? document(parts[0], parts[1]) : Value.NULL;
  }

  List<String> edgeCollections(String graph) {
    Value definition =
        dataset.graphs().stream()
            .filter(known -> Fields.text(known, "name").equals(graph))
            .findAny()
            .orElseThrow(
                () -> new AqlException(ErrorCode.GRAPH_NOT_FOUND, "unknown graph " + graph));
    return Fields.list(definition, "edgeDefinitions").stream()
        .map(edges -> Fields.text(edges, "collection"))
        .toList();
  }

  Value parameter(AstExpression.Parameter parameter) {
    return bind.attribute(parameter.key());
  }

  String nameOf(SourceName source) {
    return switch (source) {
      case AstExpression.Name written -> written.name();
      case AstExpression.Parameter bound -> Casts.toText(parameter(bound));
    };
  }

  Set<Integer> warnings() {
    return warnings;
  }

  @Override
  public void warn(ErrorCode code, String message) {
    warnings.add(code.number());
  }

  @Override
  public void checkCancelled() {
    if (--stepsLeft < 0) {
      throw new AqlException(ErrorCode.QUERY_KILLED, "too much work for the reference interpreter");
    }
  }

  @Override
  public void checkAllocation(long bytes) {
    if (bytes > stepsLeft) {
      throw new AqlException(
          ErrorCode.QUERY_KILLED, "too large a value for the reference interpreter");
    }
  }

  @Override
  public DatabaseView database() {
    return this;
  }

  @Override
  public String name() {
    return "_system";
  }

  @Override
  public List<String> collectionNames() {
    return List.copyOf(collections.keySet());
  }

  @Override
  public long count(String collection) {
    return collections.containsKey(collection) ? collections.get(collection).size() : -1;
  }

  @Override
  public Value document(String collection, String key) {
    return collections.getOrDefault(collection, Map.of()).getOrDefault(key, Value.NULL);
  }

  @Override
  public FunctionCatalog functions() {
    return functions;
  }
}
