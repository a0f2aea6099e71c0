package dev.quiver.server.console;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Json;
import dev.quiver.engine.Database;
import dev.quiver.engine.LoadOptions;
import dev.quiver.engine.QuiverException;
import dev.quiver.engine.Source;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.http.Reply;
import dev.quiver.server.json.Attributes;
import java.io.IOException;
import java.io.OutputStream;
import java.io.UncheckedIOException;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.function.BiFunction;

/**
 * Imports the request's body as a file. The answer is JSON Lines: any number of {@code {percent}},
 * then the counts or an {@code errorMessage}.
 */
final class Upload {
  private static final Map<String, BiFunction<LoadOptions, String, LoadOptions>> SETTINGS =
      Map.of(
          "key", LoadOptions::withKey,
          "from", LoadOptions::withFrom,
          "to", LoadOptions::withTo,
          "fromCollection", LoadOptions::withFromCollection,
          "toCollection", LoadOptions::withToCollection,
          "decimal", Upload::withDecimal,
          "onDuplicate", Upload::withOnDuplicate);

  private final OutputStream answer;
  private int percent = -1;

  private Upload(OutputStream answer) {
    this.answer = answer;
  }

  static Reply answer(HttpCall call) {
    Database database = call.database();
    String collection = call.argument(0);
    String file = call.parameter("file");
    Source source = Source.of(file.isEmpty() ? "the upload" : file, call.stream());
    LoadOptions options = options(call);
    return Reply.stream(
        200,
        "application/x-ndjson",
        stream -> new Upload(stream).load(database, collection, source, options));
  }

  private static LoadOptions options(HttpCall call) {
    LoadOptions options = LoadOptions.defaults().withSkipErrors(call.flag("skipErrors", false));
    for (String name : SETTINGS.keySet()) {
      String value = call.parameter(name);
      if (!value.isEmpty()) {
        options = Objects.requireNonNull(SETTINGS.get(name)).apply(options, value);
      }
    }
    return options;
  }

  private static LoadOptions withDecimal(LoadOptions options, String mark) {
    if (!mark.equals(".") && !mark.equals(",")) {
      throw new Refusal(400, "'decimal' is a point or a comma");
    }
    return options.withDecimal(mark.charAt(0));
  }

  private static LoadOptions withOnDuplicate(LoadOptions options, String action) {
    return options.withOnDuplicate(
        Arrays.stream(LoadOptions.OnDuplicate.values())
            .filter(each -> each.name().equalsIgnoreCase(action))
            .findAny()
            .orElseThrow(
                () -> new Refusal(400, "'onDuplicate' is error, ignore, update or replace")));
  }

  private void load(Database database, String collection, Source source, LoadOptions options) {
    try {
      send(database.load(collection, List.of(source), options.withProgress(this::report)));
    } catch (QuiverException failure) {
      send(Attributes.of("errorMessage", failure.reason()));
    }
  }

  private synchronized void report(double share) {
    int reached = (int) (share * 100);
    if (reached > percent) {
      percent = reached;
      send(Attributes.of("percent", percent));
    }
  }

  /** Fails once the page has hung up, which ends the import with nothing added. */
  private synchronized void send(Object line) {
    try {
      answer.write((Json.write(Attributes.toValue(line)) + "\n").getBytes(UTF_8));
      answer.flush();
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }
}
