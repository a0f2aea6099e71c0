package dev.quiver.formats.load;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.TableSource;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.ReadOptions;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * Several files as one table, with the attributes that their paths give them. A file is opened when
 * a scan first needs it.
 */
public final class FileTable implements TableSource {
  /** Estimates come from at most so many files, spread over all. */
  private static final int SAMPLED_FILES = 8;

  private final List<InputFile> files;
  private final ChunkedFiles chunked;
  private volatile long estimatedRows = -1;

  /**
   * The files as a table.
   *
   * @param notes takes what the user should know of guesses about the files, from any thread
   */
  public FileTable(InputFiles inputs, ReadOptions options, Consumer<String> notes) {
    chunked = new ChunkedFiles(inputs, options, notes);
    files = chunked.files;
  }

  /** The file's own columns, unless it has none or the options need its rows. */
  private @Nullable TableSource columns(InputFile file) {
    ReadOptions options = chunked.options;
    // Only the reader that an import opens refuses the options of another format.
    boolean plain =
        !options.needsWholeDocuments() && options.rowsAt() == null && options.sheet() == null;
    return plain && chunked.format(file).isColumnar() ? chunked.readers.columnar(file) : null;
  }

  @Override
  public List<String> firstAttributes() {
    for (InputFile file : files) {
      if (rows(file) > 0) {
        Set<String> names =
            new LinkedHashSet<>(
                columns(file) instanceof TableSource table
                    ? table.firstAttributes()
                    : chunked.sample(file).attributes());
        names.addAll(chunked.keptConstants(file).shape().names());
        return List.copyOf(names);
      }
    }
    return List.of();
  }

  /** Whether a columnar file has the column. One that cannot be read is left to its scans. */
  public boolean anySchemaHas(String name) {
    for (InputFile file : files) {
      try {
        if (columns(file) instanceof TableSource table && table.firstAttributes().contains(name)) {
          return true;
        }
      } catch (AqlException _) {
        // A condition on its folder may keep every query away from it.
      }
    }
    return false;
  }

  @Override
  public long estimatedRows() {
    if (estimatedRows < 0) {
      List<InputFile> sample = sample();
      double scale = (double) bytes(files) / Math.max(1, bytes(sample));
      long rows = rows(sample);
      estimatedRows = rows == 0 ? rows(files) : Math.max(1, Math.round(rows * scale));
    }
    return estimatedRows;
  }

  private long rows(List<InputFile> some) {
    return some.stream().mapToLong(this::rows).sum();
  }

  private long rows(InputFile file) {
    return columns(file) instanceof TableSource table
        ? table.estimatedRows()
        : chunked.sample(file).estimatedRows();
  }

  private static long bytes(List<InputFile> some) {
    return some.stream().mapToLong(file -> file.path().toFile().length()).sum();
  }

  private List<InputFile> sample() {
    int count = Math.min(SAMPLED_FILES, files.size());
    return IntStream.range(0, count)
        .mapToObj(index -> files.get((int) ((long) index * files.size() / count)))
        .toList();
  }

  @Override
  public boolean isColumnar() {
    return sample().stream().allMatch(file -> columns(file) != null);
  }

  @Override
  public TableScan scan(ScanRequest request) {
    ChunkedPass pass = new ChunkedPass(chunked, request);
    return new FileTableScan(
        request.accuracy() == ScanRequest.Accuracy.SAMPLE ? sample() : files,
        chunked::keptConstants,
        (file, own) ->
            columns(file) instanceof TableSource table ? table.scan(own) : pass.scan(file, own),
        request);
  }
}
