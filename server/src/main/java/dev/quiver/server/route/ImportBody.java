package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.json.Attributes;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.stream.IntStream;
import org.jspecify.annotations.Nullable;

/**
 * The documents in the body of an import, in any of its three forms.
 *
 * @param empty the number of blank lines
 */
record ImportBody(List<Entry> entries, long empty) {
  /**
   * A document, or else why a line gives none.
   *
   * @param position its line or its place in the array, from 1
   */
  record Entry(int position, Value document, @Nullable String fault) {}

  static ImportBody of(HttpCall call) {
    String type = call.parameter("type");
    return switch (type) {
      case "array", "list" -> array(call);
      case "auto" ->
          call.text().stripLeading().startsWith("[")
              ? array(call)
              : lines(call.text(), null, false);
      case "documents" -> lines(call.text(), null, false);
      case "" -> {
        String[] parts = call.text().split("\n", 2);
        yield lines(
            parts.length < 2 ? "" : parts[1], names(parts[0]), call.flag("ignoreMissing", false));
      }
      default ->
          throw new AqlException(
              ErrorCode.BAD_PARAMETER,
              "the parameter 'type' is documents, array, list or auto, not '" + type + "'");
    };
  }

  private static ImportBody array(HttpCall call) {
    if (!(call.json() instanceof ArrayValue array)) {
      throw new Refusal(400, "expecting a JSON array in the request");
    }
    return new ImportBody(
        IntStream.range(0, array.size())
            .mapToObj(index -> new Entry(index + 1, array.get(index), null))
            .toList(),
        0);
  }

  private static List<String> names(String line) {
    try {
      if (Json.parse(line) instanceof ArrayValue names
          && names.size() > 0
          && names.elements().stream()
              .allMatch(name -> name instanceof StringValue(String text) && !text.isEmpty())) {
        return names.elements().stream().map(Casts::toText).toList();
      }
    } catch (AqlException e) {
      throw new Refusal(400, "no JSON array found in the first line: " + e.getMessage());
    }
    throw new Refusal(
        400,
        "no JSON array of attribute names found in the first line; for objects, give the parameter"
            + " 'type'");
  }

  private static ImportBody lines(String text, @Nullable List<String> names, boolean lenient) {
    List<Entry> entries = new ArrayList<>();
    int position = 0;
    for (Iterator<String> lines = text.lines().iterator(); lines.hasNext(); ) {
      String line = lines.next();
      position++;
      try {
        if (!line.isBlank()) {
          entries.add(
              new Entry(
                  position,
                  names == null ? Json.parse(line) : row(names, Json.parse(line), lenient),
                  null));
        }
      } catch (AqlException e) {
        entries.add(new Entry(position, Value.of(line), e.getMessage()));
      }
    }
    return new ImportBody(entries, position - entries.size());
  }

  private static Value row(List<String> names, Value line, boolean lenient) {
    if (!(line instanceof ArrayValue values) || (!lenient && values.size() != names.size())) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER, "expecting an array of " + names.size() + " values");
    }
    Attributes document = new Attributes();
    for (int index = 0; index < Math.min(names.size(), values.size()); index++) {
      if (!values.get(index).isNull()) {
        document.put(names.get(index), values.get(index));
      }
    }
    return document.build();
  }
}
