package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.formats.csv.ColumnSurvey;
import dev.quiver.formats.input.AttributeNames;
import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.FileFormat;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.input.ValueCollector;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.DoubleConsumer;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;

/** Reads the documents of some files, in order, into a sink. One thread at a time may call it. */
public final class FileImport {
  private static final int SAMPLE_ROWS = 1000;

  private final List<InputFile> files;
  private final ReadOptions options;
  private final int chunkRows;
  private final ColumnSurvey survey = new ColumnSurvey();
  private final Readers readers;
  private ImportLog log = new ImportLog();
  private boolean sampled;

  public FileImport(InputFiles inputs, ReadOptions options, int chunkRows) {
    this.files = inputs.list();
    this.options = options;
    this.chunkRows = chunkRows;
    this.readers = new Readers(inputs, options);
  }

  /**
   * Reads all the files once.
   *
   * @param progress told the share of the input that has been read, from any of the threads
   * @return false if a CSV column turned out to have another type than its first rows suggested;
   *     then discard what the sink took and call again, which will return true
   */
  public boolean read(DocumentSink sink, int threads, DoubleConsumer progress) {
    if (!sampled) {
      sample();
      sampled = true;
    }
    double total =
        Math.max(1, files.stream().mapToLong(file -> file.path().toFile().length()).sum());
    AtomicLong done = new AtomicLong();
    log = new ImportLog();
    survey.startPass();
    try (ChunkSequence chunks =
        chunks(chunkRows, bytes -> progress.accept(Math.min(1, done.addAndGet(bytes) / total)))) {
      ParallelRead.run(
          chunks,
          threads,
          ChunkBuffer.LARGEST_CHUNK,
          chunk ->
              sink.chunk(
                  chunk.number(),
                  writer -> chunk.read(new Output(chunks, chunk, writer, sink, null))));
    }
    if (!survey.finishPass()) {
      return false;
    }
    survey.review(survey, log::note);
    return true;
  }

  /** What the last {@link #read} has to tell. */
  public ImportLog log() {
    return log;
  }

  /**
   * Adds file and line to the reason for which the sink refused a document. It finds them by
   * reading the chunk again, so that a read which succeeds keeps no record of lines.
   */
  public AqlException locate(DocumentSink sink, int number, long document, AqlException reason) {
    AtomicLong seen = new AtomicLong();
    DocumentWriter writer =
        new ValueCollector(
            value -> {
              if (seen.getAndIncrement() == document) {
                if (reason.code() == ErrorCode.INVALID_EDGE_ATTRIBUTE) {
                  // With the whole document at hand, the sink can show the end that is wrong.
                  sink.check((ObjectValue) value);
                }
                throw reason;
              }
            });
    ChunkBuffer buffer = new ChunkBuffer();
    try (ChunkSequence chunks = chunks(chunkRows, _ -> {})) {
      for (ChunkSequence.Numbered chunk = chunks.next(buffer);
          chunk != null;
          chunk = chunks.next(buffer)) {
        if (chunk.number() == number) {
          chunk.read(new Output(chunks, chunk, writer, sink, reason));
          break;
        }
      }
    } catch (AqlException placed) {
      return placed;
    }
    return reason;
  }

  /** The first document of the first chunk, or null if it has none. */
  public Value first() {
    List<Value> documents = new ArrayList<>();
    try (ChunkSequence chunks = chunks(SAMPLE_ROWS, _ -> {})) {
      ChunkSequence.Numbered first = chunks.next(new ChunkBuffer());
      if (first != null) {
        first.read(
            new Output(chunks, first, new ValueCollector(documents::add), (_, _) -> {}, null));
      }
    }
    return documents.isEmpty() ? Value.NULL : documents.getFirst();
  }

  /** Gives the survey its first guess. */
  private void sample() {
    try {
      if (!files.isEmpty() && readers.format(files.getFirst()) == FileFormat.CSV) {
        first();
      }
    } catch (AqlException | IOException _) {
      // The read itself will meet this failure, or one in an earlier row that only the sink sees.
    }
    survey.finishPass();
  }

  private ChunkSequence chunks(int rows, LongConsumer progress) {
    return new ChunkSequence(
        files, file -> readers.open(file, AttributeNames.ALL, survey, progress), rows);
  }

  private final class Output extends MappedOutput {
    private final ChunkSequence chunks;
    private final @Nullable AqlException fatal;

    Output(
        ChunkSequence chunks,
        ChunkSequence.Numbered chunk,
        DocumentWriter target,
        DocumentSink sink,
        @Nullable AqlException fatal) {
      super(options, chunk.file().constants(), target, sink::check, log, chunk.number());
      this.chunks = chunks;
      this.fatal = fatal;
    }

    @Override
    boolean isFatal(AqlException problem) {
      return problem == fatal;
    }

    @Override
    public boolean isAbandoned() {
      return chunks.isStopped();
    }
  }
}
