package dev.quiver.formats.load;

import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.table.TableScan;
import dev.quiver.core.table.TableSource;
import dev.quiver.formats.csv.ColumnSurvey;
import dev.quiver.formats.input.InputFile;
import dev.quiver.formats.input.Mapping;
import dev.quiver.formats.input.ReadOptions;
import java.io.IOException;
import java.util.List;
import java.util.function.Consumer;
import java.util.function.Function;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Several files as one table, with the attributes that their paths give them. A file is opened when
 * a scan first needs it.
 */
public final class FileTable implements TableSource {
  /** Estimates come from at most so many files, spread over all. */
  private static final int SAMPLED_FILES = 8;

  private final List<InputFile> files;
  private final Function<InputFile, TableSource> opener;
  private volatile long estimatedRows = -1;

  private FileTable(List<InputFile> files, Function<InputFile, TableSource> opener) {
    this.files = files;
    this.opener = opener;
  }

  /**
   * The files as a table, or null if they must be imported.
   *
   * @param notes takes what the user should know of guesses about the files, from any thread
   */
  public static @Nullable TableSource of(
      InputFiles inputs, ReadOptions options, Consumer<String> notes) {
    Readers readers = new Readers(inputs, options, new ColumnSurvey());
    List<InputFile> files = inputs.list();
    if (options.skipErrors() || !options.mapping().equals(Mapping.NONE)) {
      return null;
    }
    for (InputFile file : files) {
      try {
        if (!readers.format(file).isColumnar()) {
          return null;
        }
      } catch (IOException e) {
        throw file.failure(e);
      }
    }
    return new FileTable(files, readers::columnar);
  }

  @Override
  public List<String> firstAttributes() {
    for (InputFile file : files) {
      TableSource table = opener.apply(file);
      if (table.estimatedRows() > 0) {
        return Stream.concat(
                table.firstAttributes().stream(), file.constants().shape().names().stream())
            .distinct()
            .toList();
      }
    }
    return List.of();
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
    return some.stream().mapToLong(file -> opener.apply(file).estimatedRows()).sum();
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
    return sample().stream().allMatch(file -> opener.apply(file).isColumnar());
  }

  @Override
  public TableScan scan(ScanRequest request) {
    return new FileTableScan(
        request.accuracy() == ScanRequest.Accuracy.SAMPLE ? sample() : files, opener, request);
  }
}
