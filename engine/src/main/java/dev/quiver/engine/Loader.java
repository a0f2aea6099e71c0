package dev.quiver.engine;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.engine.attach.Attachment;
import dev.quiver.engine.internal.Engine;
import dev.quiver.engine.internal.Foreground;
import dev.quiver.engine.internal.ImportUpkeep;
import dev.quiver.formats.arrow.ArrowDocuments;
import dev.quiver.formats.load.DocumentSink;
import dev.quiver.formats.load.FileImport;
import dev.quiver.formats.load.ImportLog;
import dev.quiver.formats.load.InputFiles;
import dev.quiver.store.BulkLoad;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.LoadException;
import dev.quiver.store.Snapshot;
import dev.quiver.store.Store;
import dev.quiver.store.StoreOptions;
import dev.quiver.store.encoding.Names;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.apache.arrow.vector.ipc.ArrowReader;
import org.jspecify.annotations.Nullable;
import org.slf4j.LoggerFactory;

/** Brings files and Arrow data into a collection, wholly or not at all. */
final class Loader {
  /** What a thread may hold at once: a chunk of text, and the columns that it becomes. */
  private static final long BYTES_PER_THREAD = 192L << 20;

  private final Engine engine;
  private final String collection;

  private final Store store;
  private final @Nullable Long revision;

  Loader(Engine engine, String collection) {
    this(engine, collection, engine.store(), null);
  }

  /** Loads into any store. All documents get the revision, if there is one. */
  private Loader(Engine engine, String collection, Store store, @Nullable Long revision) {
    this.store = store;
    this.revision = revision;
    this.engine = engine;
    this.collection = collection;
  }

  LoadResult load(List<Source> sources, LoadOptions options) {
    try (InputFiles files = new InputFiles(options.fileNameAttribute())) {
      sources.forEach(source -> source.addTo(files));
      LoadResult result = load(files, options, sink -> sink);
      if (engine.isStored()) {
        ImportUpkeep.run(engine, collection, result.created());
      }
      return result;
    }
  }

  /** Makes the collection of the files themselves; see {@link Attachment.Options} for the rest. */
  void attach(
      List<Source> sources, LoadOptions options, boolean importsOnWrite, Consumer<String> notes) {
    Attachment.Importer importer =
        (files, target, fixed) -> {
          LoadResult result =
              new Loader(engine, collection, target, fixed).load(files, options, sink -> sink);
          result.notes().forEach(notes);
          if (result.skipped() > 0) {
            notes.accept(ImportLog.skippedRows(result.skipped()));
          }
        };
    InputFiles files = new InputFiles(options.fileNameAttribute());
    try {
      sources.forEach(source -> source.addTo(files));
      engine
          .store()
          .attach(
              collection,
              files,
              new Attachment.Options(options.reading(), importer, importsOnWrite, notes));
    } catch (RuntimeException e) {
      files.close();
      throw e;
    }
  }

  LoadResult load(InputFiles files, LoadOptions options, UnaryOperator<DocumentSink> adapter) {
    FileImport reader =
        new FileImport(files, options.reading(), 1 << StoreOptions.LARGEST_GROUP_SHIFT);
    Predicate<ObjectValue> isEdge = edgeTest();
    int threads =
        Math.clamp(
            Math.min(engine.memory().limit() / 2, Runtime.getRuntime().maxMemory())
                / BYTES_PER_THREAD,
            1,
            engine.settings().threads());
    while (true) {
      try (Foreground.Work _ = Foreground.enter(engine);
          BulkLoad load = store.load(collection, null, options.onDuplicate())) {
        DocumentSink sink = new Sink(load, revision, isEdge, note -> reader.log().note(note));
        try {
          if (reader.read(adapter.apply(sink), threads, options.progress())) {
            LoadResult result = result(load.commit(), reader.log());
            LoggerFactory.getLogger(Loader.class).debug("loaded into {}: {}", collection, result);
            return result;
          }
        } catch (LoadException e) {
          throw advise(reader.locate(sink, e.chunk(), e.document(), e.reason()), options);
        }
      }
    }
  }

  /** Tables mostly hold bare keys where edges need ids. */
  private static AqlException advise(AqlException reason, LoadOptions options) {
    if (reason.code() != ErrorCode.INVALID_EDGE_ATTRIBUTE) {
      return reason;
    }
    return new AqlException(
        reason.code(),
        reason.getMessage()
            + (options.reading().mapping().prefixes().size() < 2
                ? "; --from-collection-prefix and --to-collection-prefix complete bare keys"
                : "; " + Names.KEY_RULE));
  }

  LoadResult load(ArrowReader batches) {
    try (BulkLoad load = store.load(collection)) {
      BulkLoad.ChunkWriter writer = load.chunk(0);
      ArrowDocuments.copy(
          batches,
          writer,
          Thread.currentThread()::isInterrupted,
          (problem, row) -> {
            throw inRow(row, problem);
          });
      if (Thread.currentThread().isInterrupted()) {
        throw new AqlException(ErrorCode.REQUEST_CANCELED, "the import was cancelled");
      }
      ImportLog log = new ImportLog();
      finish(writer, log::note);
      return result(load.commit(), log);
    } catch (LoadException e) {
      throw inRow(e.document() + 1, e.reason());
    } catch (IOException e) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE, "cannot read the Arrow data: " + e.getMessage(), null, e);
    }
  }

  private static void finish(BulkLoad.ChunkWriter writer, Consumer<String> notes) {
    if (writer.lostIds()) {
      notes.accept(Names.LOST_IDS);
    }
    writer.finish();
  }

  static AqlException inRow(long row, AqlException problem) {
    return new AqlException(
        problem.code(), "row " + row + ": " + problem.getMessage(), null, problem);
  }

  static LoadResult result(BulkLoad.Result counts, ImportLog log) {
    return new LoadResult(
        counts.created(), counts.updated(), counts.ignored(), log.skipped(), log.messages());
  }

  /** For a collection that does not exist yet, each document speaks for itself. */
  private Predicate<ObjectValue> edgeTest() {
    try (Snapshot snapshot = store.snapshot()) {
      CollectionSnapshot existing = snapshot.findCollection(collection);
      boolean edges = existing != null && existing.isEdge();
      return existing != null
          ? _ -> edges
          : document -> document.has("_from") && document.has("_to");
    }
  }

  private record Sink(
      BulkLoad load, @Nullable Long revision, Predicate<ObjectValue> isEdge, Consumer<String> notes)
      implements DocumentSink {
    @Override
    public void chunk(int number, Consumer<DocumentWriter> documents) {
      BulkLoad.ChunkWriter writer = load.chunk(number);
      if (revision != null) {
        writer.setRevision(revision);
      }
      documents.accept(writer);
      finish(writer, notes);
    }

    @Override
    public void check(ObjectValue document) {
      Names.checkLoadable(document, isEdge.test(document));
    }
  }
}
