package dev.quiver.formats.dump;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.input.ValueCollector;
import dev.quiver.formats.load.DocumentSink;
import dev.quiver.formats.load.FileImport;
import dev.quiver.formats.load.InputFiles;
import java.nio.file.Path;
import java.util.Collection;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Consumer;
import java.util.function.UnaryOperator;

/**
 * One collection of a dump.
 *
 * <p>Dumps from before ArangoDB 3.9 are logs: each line wraps a document, or marks a key as
 * removed.
 *
 * @param parameters its properties, as ArangoDB names them
 * @param data its files of JSON Lines
 */
public record DumpedCollection(
    String name, ObjectValue parameters, List<Value> indexes, List<Path> data) {
  private static final int EDGE_TYPE = 3;
  private static final int REMOVAL = 2302;
  private static final int CHUNK_ROWS = 1 << 12;

  /** The collections in which ArangoDB keeps its own state. An application may add others. */
  private static final Set<String> INTERNAL =
      Set.of(
          "_analyzers",
          "_appbundles",
          "_apps",
          "_aqlfunctions",
          "_configuration",
          "_fishbowl",
          "_frontend",
          "_graphs",
          "_jobs",
          "_modules",
          "_pregel_queries",
          "_queues",
          "_routing",
          "_statistics",
          "_statistics15",
          "_statisticsRaw",
          "_users");

  public boolean isInternal() {
    return INTERNAL.contains(name);
  }

  public boolean isEmpty() {
    return firstLine().isNull();
  }

  public boolean isEdge() {
    return Casts.toLong(parameters.attribute("type")) == EDGE_TYPE;
  }

  public InputFiles files() {
    InputFiles files = new InputFiles();
    data.forEach(files::add);
    return files;
  }

  /**
   * What makes a sink of documents a sink of this collection's lines. Later lines must replace
   * earlier.
   */
  public UnaryOperator<DocumentSink> unwrapping() {
    if (!isLog()) {
      return sink -> sink;
    }
    Set<Value> removed = new HashSet<>();
    forEachLine(
        line -> {
          Value key =
              line.attribute("key").isNull()
                  ? line.attribute("data").attribute("_key")
                  : line.attribute("key");
          if (isRemoval(line)) {
            removed.add(key);
          } else {
            removed.remove(key);
          }
        });
    return sink ->
        (number, lines) ->
            sink.chunk(
                number,
                writer ->
                    lines.accept(
                        new ValueCollector(
                            line -> {
                              if (isRemoval(line)) {
                                return;
                              }
                              if (!(line.attribute("data") instanceof ObjectValue document)) {
                                throw new AqlException(
                                    ErrorCode.DOCUMENT_TYPE_INVALID,
                                    "the line has no document in its data attribute");
                              }
                              if (!removed.contains(document.attribute("_key"))) {
                                writer.write(document);
                              }
                            })));
  }

  /** All the documents, for collections of definitions, which are small. */
  public Collection<Value> documents() {
    Map<Value, Value> documents = new LinkedHashMap<>();
    read(
        unwrapping()
            .apply(
                (_, chunk) ->
                    chunk.accept(
                        new ValueCollector(
                            document -> documents.put(document.attribute("_key"), document)))));
    return documents.values();
  }

  private static boolean isRemoval(Value line) {
    return Casts.toLong(line.attribute("type")) == REMOVAL;
  }

  private boolean isLog() {
    Value first = firstLine();
    return first.attribute("_key").isNull()
        && Casts.toLong(first.attribute("type")) / 100 == REMOVAL / 100;
  }

  private Value firstLine() {
    try (InputFiles files = files()) {
      return new FileImport(files, ReadOptions.DEFAULT, 1).first();
    }
  }

  private void forEachLine(Consumer<Value> action) {
    read((_, lines) -> lines.accept(new ValueCollector(action)));
  }

  private void read(DocumentSink sink) {
    try (InputFiles files = files()) {
      new FileImport(files, ReadOptions.DEFAULT, CHUNK_ROWS).read(sink, 1, _ -> {});
    }
  }
}
