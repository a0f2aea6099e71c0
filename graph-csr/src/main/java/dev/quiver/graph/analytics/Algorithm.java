package dev.quiver.graph.analytics;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StructVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.graph.GraphWorker;
import dev.quiver.store.Snapshot;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The whole-graph algorithms, named as their AQL functions are. */
public enum Algorithm {
  PAGERANK(List.of("rank"), List.of("damping", "maxIterations", "tolerance", "direction")),
  WEAKLY_CONNECTED_COMPONENTS(List.of("component", "size"), List.of()),
  STRONGLY_CONNECTED_COMPONENTS(List.of("component", "size"), List.of()),
  LABEL_PROPAGATION(List.of("community", "size"), List.of("maxIterations")),
  SHORTEST_DISTANCES(
      List.of("distance"), List.of("source", "direction", "weightAttribute", "defaultWeight")),
  TRIANGLE_COUNT(List.of("triangles", "clustering"), List.of()),
  K_CORE(List.of("core"), List.of());

  @SuppressWarnings("ImmutableEnumChecker") // Both lists are unmodifiable.
  private final List<String> results;

  @SuppressWarnings("ImmutableEnumChecker")
  private final List<String> options;

  Algorithm(List<String> results, List<String> options) {
    this.results = results;
    this.options = options;
  }

  /** The algorithm of a function's name, in any case. */
  public static @Nullable Algorithm find(String name) {
    return Arrays.stream(values())
        .filter(algorithm -> algorithm.name().equalsIgnoreCase(name))
        .findFirst()
        .orElse(null);
  }

  /** The attributes that hold its results, the main one first. */
  public List<String> results() {
    return results;
  }

  List<String> options() {
    return options;
  }

  /**
   * Gives a lasting object for each vertex: its document as {@code vertex}, its {@code id}, and the
   * results.
   *
   * @param source the name of a graph or an edge collection, or an array of the latter
   */
  public StructVector run(
      Snapshot snapshot, Value source, Value optionValues, MemoryBudget memory, GraphWorker work) {
    AlgorithmOptions chosen = new AlgorithmOptions(this, optionValues);
    AlgorithmInput input = AlgorithmInput.of(snapshot, source, memory, work);
    int count = input.vertices().length;
    List<Vector> fields = new ArrayList<>();
    fields.add(input.graph().vertices().documents(input.vertices(), count, Scratch.HEAP));
    fields.add(input.graph().vertices().names(input.vertices(), count));
    fields.addAll(
        switch (this) {
          case PAGERANK -> PageRank.run(input, chosen);
          case WEAKLY_CONNECTED_COMPONENTS -> input.groups(WeakComponents.run(input));
          case STRONGLY_CONNECTED_COMPONENTS -> input.groups(StrongComponents.run(input));
          case LABEL_PROPAGATION ->
              input.groups(LabelPropagation.run(input, chosen.iterations(20)));
          case SHORTEST_DISTANCES -> ShortestDistances.run(input, chosen);
          case TRIANGLE_COUNT -> TriangleCounting.run(input);
          case K_CORE -> CoreDecomposition.run(input);
        });
    Shape shape = new Shape(Stream.concat(Stream.of("vertex", "id"), results.stream()).toList());
    return new StructVector(shape, fields.toArray(Vector[]::new), null, count);
  }

  static List<String> collectionNames(Value source) {
    List<String> names = new ArrayList<>();
    for (Value name : source instanceof ArrayValue array ? array.elements() : List.of(source)) {
      if (!(name instanceof StringValue(String text))) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER,
            "a graph algorithm needs the name of a graph or of edge collections, not " + name);
      }
      names.add(text);
    }
    return names;
  }
}
