package dev.quiver.formats.load;

import dev.quiver.core.table.PathSelection;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Scratch;
import dev.quiver.formats.csv.ColumnSurvey;
import dev.quiver.formats.csv.KnownColumns;
import dev.quiver.formats.input.AttributeNames;
import dev.quiver.formats.input.ChunkBuffer;
import dev.quiver.formats.input.FileFormat;
import dev.quiver.formats.input.InputChunker;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.Mapping;
import dev.quiver.formats.input.ReadOptions;
import dev.quiver.formats.tape.Tape;
import dev.quiver.formats.tape.TapeVectors;
import dev.quiver.formats.tape.TapeWriter;
import java.io.IOException;
import java.util.IdentityHashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLong;
import java.util.function.Consumer;

/**
 * What the scans of a {@link FileTable} share about the files that they read as an import does,
 * chunk by chunk: text, and any file whose documents the options change. Safe for many threads.
 */
final class ChunkedFiles {
  private static final int SAMPLE_BYTES = 1 << 16;

  /** A decompressor reads far ahead, so a small sample would not show how much it took. */
  private static final int COMPRESSED_SAMPLE_BYTES = 1 << 20;

  /** A sample of a columnar file stops within its first chunk, once it has so many rows. */
  static final int SAMPLE_ROWS = 4096;

  /** What a file's first rows show. */
  record Sample(List<String> attributes, long estimatedRows) {}

  final List<InputFile> files;
  final ReadOptions options;
  final Readers readers;
  final KnownColumns columns = new KnownColumns();

  private final Consumer<String> notes;
  private final Set<String> told = ConcurrentHashMap.newKeySet();
  private final IdentityHashMap<InputFile, Sample> samples = new IdentityHashMap<>();

  ChunkedFiles(InputFiles inputs, ReadOptions options, Consumer<String> notes) {
    this.options = options;
    this.notes = notes;
    files = inputs.list();
    readers = new Readers(inputs, options);
  }

  FileFormat format(InputFile file) {
    try {
      return readers.format(file);
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  boolean isCompressed(InputFile file) {
    try {
      return file.isCompressed() || file.isWorkbook();
    } catch (IOException e) {
      throw file.failure(e);
    }
  }

  /** Tells the user, unless an earlier scan has. */
  void note(String message) {
    if (told.add(message)) {
      notes.accept(message);
    }
  }

  /** The constants that a chunk's documents get, as the mapping must see them. */
  ObjectValue mappedConstants(InputFile file) {
    return options.needsWholeDocuments() ? file.constants() : ObjectValue.EMPTY;
  }

  /** The constants that the mapping leaves as they are. */
  ObjectValue keptConstants(InputFile file) {
    if (!options.needsWholeDocuments()) {
      return file.constants();
    }
    Mapping mapping = options.mapping();
    Map<String, Value> kept = new LinkedHashMap<>(file.constants().toMap());
    kept.keySet().removeAll(mapping.sources());
    kept.keySet().removeAll(mapping.renames().values());
    Mapping.IDENTIFIERS.forEach(kept::remove);
    return ObjectValue.of(kept);
  }

  synchronized Sample sample(InputFile file) {
    Sample known = samples.get(file);
    if (known == null) {
      known = readSample(file);
      samples.put(file, known);
    }
    return known;
  }

  private Sample readSample(InputFile file) {
    boolean columnar = format(file).isColumnar();
    ChunkBuffer buffer =
        new ChunkBuffer(isCompressed(file) ? COMPRESSED_SAMPLE_BYTES : SAMPLE_BYTES, null);
    ColumnSurvey survey = new ColumnSurvey();
    AtomicLong bytes = new AtomicLong();
    Tape tape = new Tape(PathSelection.ALL);
    try (ChunkSequence chunks =
        new ChunkSequence(
            List.of(file),
            _ -> readers.open(file, AttributeNames.ALL, survey, bytes::addAndGet),
            InputChunker.ANY_ROWS)) {
      for (ChunkSequence.Numbered chunk;
          tape.size() == 0 && (chunk = chunks.next(buffer)) != null; ) {
        tape.clear();
        chunk.read(
            new MappedOutput(
                options, mappedConstants(file), new TapeWriter(tape), _ -> {}, new ImportLog(), 0) {
              @Override
              public boolean isAbandoned() {
                return tape.size() >= SAMPLE_ROWS;
              }
            });
      }
    } finally {
      file.checkUnchanged();
    }
    if (format(file) == FileFormat.CSV) {
      survey.finishPass();
      columns.guess(survey);
    }
    if (tape.size() == 0) {
      return new Sample(List.of(), 0);
    }
    Value first = new TapeVectors(tape, Scratch.HEAP).read(null, 0, null, 1).get(0);
    double share = (double) Math.max(1, bytes.get()) / (double) file.path().toFile().length();
    return new Sample(
        ((ObjectValue) first).shape().names(),
        columnar
            ? readers.columnar(file).estimatedRows()
            : Math.round(tape.size() / Math.min(1, share)));
  }
}
