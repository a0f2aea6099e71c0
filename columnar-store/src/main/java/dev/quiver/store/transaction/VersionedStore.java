package dev.quiver.store.transaction;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.store.BeforeWriteHook;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.CollectionType;
import dev.quiver.store.GraphDefinition;
import dev.quiver.store.LockRequest;
import dev.quiver.store.RowGroup;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.StoreTransaction;
import dev.quiver.store.disk.DatabaseDirectory;
import dev.quiver.store.encoding.Dictionaries;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.index.IndexCatalog;
import dev.quiver.store.memory.DatabaseMemory;
import dev.quiver.store.state.CollectionIdentity;
import dev.quiver.store.state.CollectionState;
import dev.quiver.store.state.DraftState;
import dev.quiver.store.state.KeyGenerator;
import dev.quiver.store.state.LogicalClock;
import dev.quiver.store.state.Persistence;
import dev.quiver.store.state.StoreEnvironment;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** The store, in memory or on disk: a succession of immutable states. */
public final class VersionedStore implements Store {
  private final Persistence files;
  private final StoreEnvironment environment;
  private final Committer committer;
  private final WriterLocks locks = new WriterLocks();

  /** Takes over the files. */
  public VersionedStore(StoreOptions options, Persistence files, DatabaseMemory memory) {
    this.files = files;
    environment =
        new StoreEnvironment(
            options, files.blocks(memory.documents()), files.derived(), new LogicalClock(), memory);
    try {
      committer = new Committer(files, options.readOnly(), memory, files.recover(environment));
    } catch (RuntimeException e) {
      files.close();
      throw e;
    }
  }

  @Override
  public Snapshot snapshot() {
    return committer.pin().intoSnapshot();
  }

  @Override
  public StoreTransaction begin(LockRequest access) {
    committer.makeRoom();
    return new OptimisticTransaction(committer, locks, access);
  }

  @Override
  public void setBeforeWriteHooks(Function<CollectionSnapshot, BeforeWriteHook> hooks) {
    committer.setHooks(hooks);
  }

  @Override
  public BulkLoad load(
      String collection, @Nullable CollectionType type, BulkLoad.OnDuplicate onDuplicate) {
    committer.makeRoom();
    return new ChunkedLoad(committer, environment, collection, type, onDuplicate);
  }

  @Override
  public void createCollection(String name, CollectionType type, ObjectValue properties) {
    committer.define(draft -> create(draft, name, type, properties));
  }

  private void create(DraftState draft, String name, CollectionType type, ObjectValue properties) {
    CollectionIdentity lineage =
        new CollectionIdentity(
            environment,
            environment.clock().next(),
            new KeyGenerator(properties.attribute("keyOptions")));
    draft.create(lineage, name, type, properties, new Dictionaries(environment.memory()));
  }

  @Override
  public void alterCollection(String name, Function<CollectionSnapshot, ObjectValue> properties) {
    committer.define(
        draft -> {
          CollectionState collection = draft.collection(name);
          ObjectValue changed = properties.apply(collection);
          if (!new KeyGenerator(changed.attribute("keyOptions"))
              .isLike(collection.layout().lineage().keys())) {
            throw new AqlException(
                ErrorCode.BAD_PARAMETER, "keyOptions cannot change once a collection exists");
          }
          draft.setProperties(name, changed);
        });
  }

  @Override
  public void renameCollection(String name, String newName) {
    committer.define(
        draft -> {
          draft.rename(name, newName);
          graphs(draft)
              .forEach(
                  (graph, definition) ->
                      draft.putEntry(
                          GraphDefinition.KIND, graph, renamed(definition, name, newName)));
        });
  }

  /** Each string in a graph's definition names a collection. */
  private static Value renamed(Value definition, String name, String newName) {
    UnaryOperator<Value> deeper = member -> renamed(member, name, newName);
    return switch (definition) {
      case ArrayValue array -> new ArrayValue(array.elements().stream().map(deeper).toList());
      case ObjectValue object ->
          new ObjectValue(object.shape(), object.values().stream().map(deeper).toList());
      default -> definition.equals(Value.of(name)) ? Value.of(newName) : definition;
    };
  }

  @Override
  public void dropCollection(String name) {
    committer.drop(
        name,
        draft -> {
          graphs(draft)
              .forEach(
                  (graph, definition) -> {
                    if (GraphDefinition.of(graph, definition).uses(name)) {
                      throw new AqlException(
                          ErrorCode.GRAPH_MUST_NOT_DROP_COLLECTION,
                          "must not drop collection while part of graph '"
                              + graph
                              + "'; drop the graph first");
                    }
                  });
          draft.drop(name);
        });
  }

  private static Map<String, Value> graphs(DraftState draft) {
    return draft.base().entries().getOrDefault(GraphDefinition.KIND, Collections.emptySortedMap());
  }

  @Override
  public void createGraph(GraphDefinition graph) {
    if (graph.name().isEmpty()) {
      throw new AqlException(ErrorCode.GRAPH_CREATE_MISSING_NAME, "a graph needs a name");
    }
    if (Set.copyOf(graph.edgeCollections()).size() < graph.edgeCollections().size()) {
      throw new AqlException(
          ErrorCode.GRAPH_COLLECTION_MULTI_USE,
          "graph '" + graph.name() + "' has two definitions for one edge collection");
    }
    committer.define(
        draft -> {
          if (draft.hasEntry(GraphDefinition.KIND, graph.name())) {
            throw new AqlException(
                ErrorCode.GRAPH_DUPLICATE, "graph '" + graph.name() + "' already exists");
          }
          for (String name : graph.edgeCollections()) {
            if (draft.find(name) == null) {
              create(draft, name, CollectionType.EDGE, ObjectValue.EMPTY);
            }
            if (!draft.collection(name).isEdge()) {
              throw new AqlException(
                  ErrorCode.GRAPH_EDGE_DEFINITION_IS_DOCUMENT,
                  "'" + name + "' is not an edge collection");
            }
          }
          for (String name : graph.vertexCollections()) {
            if (draft.find(name) == null) {
              create(draft, name, CollectionType.DOCUMENT, ObjectValue.EMPTY);
            }
          }
          draft.putEntry(GraphDefinition.KIND, graph.name(), graph.toValue());
        });
  }

  @Override
  public void dropGraph(String name) {
    committer.define(
        draft -> {
          if (!draft.hasEntry(GraphDefinition.KIND, name)) {
            throw new AqlException(ErrorCode.GRAPH_NOT_FOUND, "graph '" + name + "' not found");
          }
          draft.putEntry(GraphDefinition.KIND, name, null);
        });
  }

  @Override
  public void putEntry(String kind, String name, @Nullable Value definition) {
    committer.define(draft -> draft.putEntry(kind, name, definition));
  }

  @Override
  public void checkpoint() {
    committer.define(Committer::sealWriteBuffers);
  }

  @Override
  public void compact(String collection) {
    committer.define(draft -> draft.editor(collection).rewriteAll());
  }

  @Override
  public void backup(Path target) {
    Backup backup = new Backup(committer, environment);
    if (files instanceof DatabaseDirectory directory) {
      backup.copyFiles(directory, target);
    } else {
      backup.copyDocuments(target);
    }
  }

  @Override
  public List<String> warnings() {
    return files.warnings();
  }

  @Override
  public List<String> check() {
    List<String> faults = new ArrayList<>(committer.quietly(files::check));
    if (faults.isEmpty()) {
      try (Snapshot snapshot = snapshot()) {
        for (CollectionSnapshot collection : snapshot.collections()) {
          checkKeys(collection, faults);
        }
      } catch (AqlException e) {
        if (e.code() == ErrorCode.SHUTTING_DOWN) {
          throw e;
        }
        faults.add(e.getMessage());
      }
    }
    return faults;
  }

  /** Each live row must be the one that its key finds. */
  private static void checkKeys(CollectionSnapshot collection, List<String> faults) {
    Scratch scratch = new Scratch();
    Column keys = collection.documents().attribute(Names.KEY);
    for (RowGroup group : collection.rowGroups()) {
      int[] rows = scratch.ints(group.size());
      ReferenceVector live =
          new ReferenceVector(
              keys, rows, false, group.liveRows(group.firstRow(), group.size(), rows));
      int wrong =
          Arrays.mismatch(
              rows, 0, live.size(), collection.rowsOfKeys(live, scratch), 0, live.size());
      if (wrong >= 0) {
        faults.add(
            "the key "
                + live.get(wrong)
                + " of '"
                + collection.name()
                + "' does not lead to its document");
      }
      scratch.release(0);
    }
  }

  @Override
  public long heldBytes() {
    return files.heldBytes();
  }

  @Override
  public void close() {
    try {
      if (files.isStored()) {
        new IndexCatalog(this).catchUp();
      }
    } catch (AqlException e) {
      System.getLogger(getClass().getName())
          .log(System.Logger.Level.DEBUG, "indexes are left to their next use", e);
    } finally {
      committer.close();
    }
  }
}
