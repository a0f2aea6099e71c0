package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.table.PathSelection;
import dev.quiver.core.table.ScanColumn;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.TableScan;
import dev.quiver.formats.csv.ColumnSurvey;
import dev.quiver.formats.input.AttributeNames;
import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.FileFormat;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.Mapping;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.tape.Tape;
import dev.quiver.formats.tape.TapeWriter;
import java.util.ArrayList;
import java.util.BitSet;
import java.util.HashSet;
import java.util.IdentityHashMap;
import java.util.List;
import java.util.Queue;
import java.util.Set;
import java.util.concurrent.ConcurrentLinkedQueue;
import org.jspecify.annotations.Nullable;

/**
 * What one scan of a table does across its {@link ChunkedFiles}: it decodes their chunks onto
 * tapes, and makes sure of the types of CSV columns.
 *
 * <p>A file is always cut into the same chunks, and each is counted toward the {@link ColumnSurvey}
 * by the first thread that decodes it. To settle the types, it is enough to decode the chunks that
 * no thread has, which after a full scan are none.
 */
final class ChunkedPass {
  /** A chunk about fits a core's own cache, and is worth what is done once for each. */
  private static final int CHUNK_BYTES = 1 << 20;

  /** The planner waits for samples, which are decoded before the JIT has compiled anything. */
  private static final int SAMPLE_CHUNK_BYTES = 1 << 18;

  /** The memory of one chunk, as text and decoded. */
  record Workspace(ChunkBuffer buffer, Tape tape) {}

  /** Which of a file's chunks have been counted, and how many it has, once that is known. */
  private static final class Progress {
    final BitSet counted = new BitSet();
    int chunks = Integer.MAX_VALUE;

    boolean isDone() {
      return counted.nextClearBit(0) >= chunks;
    }
  }

  private final ChunkedFiles table;
  private final ScanRequest request;
  private final PathSelection selection;

  /** The attributes that are decoded, by their names in the files. */
  private final AttributeNames decoded;

  /** Those of them whose type would depend on all their cells in CSV. */
  private final AttributeNames inferred;

  private final ColumnSurvey survey = new ColumnSurvey();
  private final ImportLog log = new ImportLog();
  private final IdentityHashMap<InputFile, Progress> progress = new IdentityHashMap<>();
  private final List<InputFile> scanned = new ArrayList<>();
  private final Queue<Workspace> workspaces = new ConcurrentLinkedQueue<>();
  private boolean primed;
  private volatile boolean guessing;
  private boolean right = true;
  private volatile boolean closed;

  ChunkedPass(ChunkedFiles table, ScanRequest request) {
    this.table = table;
    this.request = request;
    PathSelection paths = PathSelection.NOTHING;
    for (ScanColumn column : request.columns()) {
      if (column instanceof ScanColumn.Attribute attribute) {
        paths = paths.union(attribute.selection().within(attribute.name()));
      } else if (column == ScanColumn.Special.WHOLE_ROW) {
        paths = PathSelection.ALL;
      }
    }
    selection = paths;
    decoded = paths.whole() ? AttributeNames.ALL : decoded(paths, table.options);
    Set<String> names = new HashSet<>();
    for (String name : decoded.names()) {
      if (ColumnSurvey.infers(name, table.options) && !isConstant(name)) {
        names.add(name);
      }
    }
    names.addAll(table.options.csv().dateFormats().keySet());
    inferred = new AttributeNames(decoded.all() && table.options.csv().convert(), names);
  }

  /** What the options check or change is decoded too, as a fault there breaks the whole row. */
  private static AttributeNames decoded(PathSelection selection, ReadOptions options) {
    Mapping mapping = options.mapping();
    Set<String> names = new HashSet<>(selection.attributes().keySet());
    names.addAll(mapping.sources());
    names.addAll(mapping.renames().values());
    names.addAll(options.csv().dateFormats().keySet());
    return new AttributeNames(false, names);
  }

  private boolean isConstant(String name) {
    for (InputFile file : table.files) {
      if (!file.constants().has(name)) {
        return false;
      }
    }
    return true;
  }

  /** Starts the scan of one file, for some of the pass's columns. One thread starts them all. */
  TableScan scan(InputFile file, ScanRequest own) {
    if (scanned.isEmpty()) {
      for (String name : table.sample(file).attributes()) {
        request.counters().addColumn(List.of(name), selection.attribute(name) != null);
      }
    }
    scanned.add(file);
    if (!primed && table.format(file) == FileFormat.CSV) {
      primed = true;
      if (!table.columns.hasGuess()) {
        table.sample(file);
      }
      guessing = !table.columns.prime(survey, inferred) && !isSample();
      if (guessing && request.accuracy() == ScanRequest.Accuracy.EXACT) {
        settle();
      }
    }
    return new ChunkedScan(
        this, file, table.isCompressed(file) || table.format(file).isColumnar(), own);
  }

  private boolean isSample() {
    return request.accuracy() == ScanRequest.Accuracy.SAMPLE;
  }

  int chunkBytes() {
    return isSample() ? SAMPLE_CHUNK_BYTES : CHUNK_BYTES;
  }

  ChunkSequence chunks(List<InputFile> files) {
    return chunks(files, decoded, survey);
  }

  private ChunkSequence chunks(List<InputFile> files, AttributeNames wanted, ColumnSurvey target) {
    return new ChunkSequence(
        files, file -> table.readers.open(file, wanted, target, _ -> {}), InputChunker.ANY_ROWS);
  }

  Workspace takeWorkspace() {
    Workspace free = workspaces.poll();
    return free != null
        ? free
        : new Workspace(new ChunkBuffer(chunkBytes(), request.buffers()), new Tape(selection));
  }

  void give(Workspace workspace) {
    workspaces.add(workspace);
  }

  /** Replaces what the tape holds with the chunk's documents. */
  void decode(ChunkSequence.Numbered chunk, Tape tape) {
    Output output = read(chunk, tape);
    synchronized (progress) {
      BitSet counted = progress(chunk.file()).counted;
      if (!counted.get(chunk.index())) {
        counted.set(chunk.index());
        output.tally.run();
        log.add(output.chunkLog);
      }
    }
  }

  private Output read(ChunkSequence.Numbered chunk, Tape tape) {
    tape.clear();
    Output output = new Output(chunk, tape, new ImportLog());
    try {
      chunk.read(output);
    } finally {
      chunk.file().checkUnchanged();
    }
    return output;
  }

  /** Records how many chunks a file has. */
  void ended(InputFile file, int chunks) {
    synchronized (progress) {
      progress(file).chunks = chunks;
    }
  }

  private Progress progress(InputFile file) {
    return progress.computeIfAbsent(file, _ -> new Progress());
  }

  /** See {@link TableScan#confirm}. */
  synchronized boolean confirm() {
    if (guessing) {
      right = settle();
      if (closed) {
        report();
      }
    }
    return right;
  }

  /** Decides the types from all cells of all files, and says whether the guess was right. */
  private boolean settle() {
    List<InputFile> files = new ArrayList<>();
    for (InputFile file : table.files) {
      if (table.format(file) == FileFormat.CSV) {
        files.add(file);
      }
    }
    decodeRest(files, null, 0);
    boolean guessedRightly = survey.finishPass();
    survey.review(survey.needsOtherColumns() ? surveyAll(files) : survey, log::note);
    table.columns.settle(survey, inferred);
    guessing = false;
    return guessedRightly;
  }

  private ColumnSurvey surveyAll(List<InputFile> files) {
    ColumnSurvey all = new ColumnSurvey();
    try (ChunkSequence chunks = chunks(files, AttributeNames.ALL, all)) {
      ParallelRead.run(
          chunks,
          request.threads(),
          chunkBytes(),
          chunk -> {
            request.checkCancelled().run();
            read(chunk, new Tape(PathSelection.NOTHING)).tally.run();
          });
    }
    return all;
  }

  /**
   * Throws the first fault in the input, up to a chunk that failed. Threads meet faults in any
   * order, and a later one may only follow from the first, as from a quote that was left open.
   */
  AqlException firstFailure(InputFile file, int chunk, AqlException failure) {
    int place = 0;
    while (scanned.get(place) != file) {
      place++;
    }
    try {
      decodeRest(scanned.subList(0, place + 1), file, chunk);
      return failure;
    } catch (AqlException first) {
      return first;
    }
  }

  /** Decodes the chunks that have not been counted, up to one of the last file if that is given. */
  private void decodeRest(List<InputFile> files, @Nullable InputFile lastFile, int lastChunk) {
    List<InputFile> unfinished = new ArrayList<>();
    synchronized (progress) {
      for (InputFile file : files) {
        if (!progress(file).isDone()) {
          unfinished.add(file);
        }
      }
    }
    if (unfinished.isEmpty()) {
      return;
    }
    Queue<Tape> tapes = new ConcurrentLinkedQueue<>();
    try (ChunkSequence chunks = chunks(unfinished)) {
      ParallelRead.run(
          chunks,
          request.threads(),
          chunkBytes(),
          chunk -> {
            request.checkCancelled().run();
            if (chunk.file() == lastFile && chunk.index() >= lastChunk) {
              chunks.stop();
            }
            if (!isCounted(chunk)) {
              Tape free = tapes.poll();
              Tape tape = free == null ? new Tape(selection) : free;
              decode(chunk, tape);
              tapes.add(tape);
            }
          });
    } finally {
      unfinished.forEach(InputFile::checkUnchanged);
    }
  }

  private boolean isCounted(ChunkSequence.Numbered chunk) {
    synchronized (progress) {
      return progress(chunk.file()).counted.get(chunk.index());
    }
  }

  /** Tells the user what the pass found, unless {@link #confirm} is yet to find more. */
  synchronized void close() {
    if (!closed && !guessing) {
      report();
    }
    closed = true;
    workspaces.clear();
  }

  private void report() {
    if (!isSample()) {
      log.messages().forEach(table::note);
      if (log.skipped() > 0) {
        table.note(ImportLog.skippedRows(log.skipped()));
      }
    }
  }

  /** Holds back what a chunk has to tell, as another thread may decode the same one. */
  private final class Output extends MappedOutput {
    private final Tape tape;
    private final ImportLog chunkLog;
    private Runnable tally = () -> {};

    Output(ChunkSequence.Numbered chunk, Tape tape, ImportLog chunkLog) {
      super(
          table.options,
          table.mappedConstants(chunk.file()),
          new TapeWriter(tape),
          _ -> {},
          chunkLog,
          chunk.index());
      this.tape = tape;
      this.chunkLog = chunkLog;
    }

    @Override
    public void tally(Runnable addition) {
      tally = addition;
    }

    @Override
    public boolean isAbandoned() {
      request.checkCancelled().run();
      return isSample() && tape.size() >= ChunkedFiles.SAMPLE_ROWS;
    }
  }
}
