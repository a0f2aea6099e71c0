package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import java.nio.file.Path;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.Option;
import picocli.CommandLine.TypeConversionException;

/** Which database a command opens, and with what resources. */
final class DatabaseFlags {
  @Option(names = "--db", paramLabel = "DIR", description = "The folder of a stored database.")
  @Nullable Path directory;

  @Option(
      names = "--memory-limit",
      paramLabel = "SIZE",
      converter = Size.class,
      description = "The memory that the database and its queries may hold, such as 256MB or 4GB.")
  @Nullable Long memoryLimit;

  @Option(
      names = "--threads",
      paramLabel = "N",
      description = "The most threads that a query or an import uses. Default: one for each core.")
  @Nullable Integer threads;

  /** The stored database, or without {@code --db} an empty one in memory. */
  Database open(boolean readOnly, Console console) {
    DatabaseOptions options = DatabaseOptions.defaults();
    if (threads != null) {
      if (threads < 1) {
        throw new AqlException(ErrorCode.BAD_PARAMETER, "--threads must be at least 1");
      }
      options = options.withThreads(threads);
    }
    if (memoryLimit != null) {
      options = options.withMemoryLimit(memoryLimit);
    }
    Database database =
        directory == null
            ? Database.inMemory(options)
            : Database.open(directory, options.withReadOnly(readOnly));
    database.warnings().forEach(warning -> console.tell("warning: " + warning));
    return database;
  }

  /** For commands whose work would be lost, or that would have nothing to work on, in memory. */
  Database openStored(boolean readOnly, Console console) {
    if (directory == null) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER, "this command needs a database; name its folder with --db DIR");
    }
    return open(readOnly, console);
  }

  /** Bytes, with units that count in 1024s. */
  static final class Size implements ITypeConverter<Long> {
    private static final Pattern FORM = Pattern.compile("(\\d+(?:\\.\\d+)?) ?(?:([KMGT])I?)?B?");

    @Override
    public Long convert(String text) {
      Matcher size = FORM.matcher(text.toUpperCase(Locale.ROOT));
      long bytes =
          size.matches()
              ? (long)
                  Math.scalb(
                      Double.parseDouble(size.group(1)),
                      size.group(2) == null ? 0 : 10 * ("KMGT".indexOf(size.group(2)) + 1))
              : 0;
      if (bytes <= 0) {
        throw new TypeConversionException("'" + text + "' is not a size such as 256MB or 4GB");
      }
      return bytes;
    }
  }
}
