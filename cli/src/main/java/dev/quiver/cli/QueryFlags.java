package dev.quiver.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.cli.terminal.BindArguments;
import dev.quiver.cli.terminal.Console;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.engine.QueryOptions;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.formats.input.InputFile;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** A query with its bind values and options. */
final class QueryFlags {
  @Parameters(arity = "0..1", paramLabel = "QUERY", description = "The AQL text.")
  @Nullable String text;

  @Option(
      names = {"-f", "--file"},
      paramLabel = "FILE",
      description = "Read the query from a file, or from standard input if it is -.")
  @Nullable Path file;

  @Option(
      names = "--bind",
      paramLabel = "NAME=JSON",
      description = "The value of @NAME. For @@NAME, give @NAME=COLLECTION.")
  Map<String, String> binds = new LinkedHashMap<>();

  @Option(
      names = "--max-runtime",
      paramLabel = "SECONDS",
      description = "Fail if the query takes longer.")
  double seconds;

  @Option(names = "--fail-on-warning", description = "Fail at the first warning.")
  boolean failOnWarning;

  @Option(
      names = "--optimizer-rules",
      paramLabel = "RULE",
      split = ",",
      description = "Switch rules off or on, as in --optimizer-rules=-all,+use-indexes.")
  List<String> rules = new ArrayList<>();

  String text(Console console) {
    if (text != null && file == null) {
      return text;
    }
    if (text != null || file == null) {
      throw new AqlException(ErrorCode.BAD_PARAMETER, "give either a query or -f FILE");
    }
    try {
      byte[] bytes =
          file.toString().equals("-") ? console.in().readAllBytes() : Files.readAllBytes(file);
      boolean marked = bytes.length > 1 && (bytes[0] == (byte) 0xFF || bytes[0] == (byte) 0xFE);
      return (marked ? StandardCharsets.UTF_16 : UTF_8)
          .newDecoder()
          .decode(ByteBuffer.wrap(bytes))
          .toString()
          .replaceFirst("^\uFEFF", "");
    } catch (CharacterCodingException e) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE, "cannot read " + file + ": it is not UTF-8 text", null, e);
    } catch (IOException e) {
      throw new InputFile(file.toString(), file).failure(e);
    }
  }

  Map<String, Value> bindValues() {
    Map<String, Value> values = new HashMap<>();
    binds.forEach((name, json) -> values.put(name, BindArguments.parse(name, json)));
    return values;
  }

  QueryOptions options() {
    if (seconds < 0) {
      throw new AqlException(ErrorCode.BAD_PARAMETER, "--max-runtime must not be negative");
    }
    Set<OptimizerRule> _ =
        OptimizerRule.disabledBy(
            rules,
            reason -> {
              throw new AqlException(ErrorCode.BAD_PARAMETER, reason);
            });
    return QueryOptions.defaults()
        .withOptimizerRules(rules)
        .withStream(true)
        .withFailOnWarning(failOnWarning)
        .withMaxRuntime(Duration.ofNanos((long) (seconds * 1e9)));
  }
}
