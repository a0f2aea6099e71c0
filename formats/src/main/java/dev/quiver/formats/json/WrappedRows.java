package dev.quiver.formats.json;

import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import dev.quiver.formats.text.TextFile;
import java.io.IOException;
import java.util.LinkedHashMap;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/** Finds where a file that is one object, such as GeoJSON or an API's reply, keeps its rows. */
final class WrappedRows {
  private static final int MOST_LEVELS = 4;

  /** The number of objects in each array, by its path. */
  private final Map<String, Integer> arrays = new LinkedHashMap<>();

  private boolean keyed;

  private WrappedRows() {}

  /** The path of the longest array of objects at the start of the text, if that is one object. */
  static @Nullable String path(TextFile text) throws IOException {
    WrappedRows found = new WrappedRows();
    try (JsonParser parser = JsonDocuments.FACTORY.createParser(text.head())) {
      if (parser.nextToken() != JsonToken.START_OBJECT) {
        return null;
      }
      found.search(parser, "", 1);
      if (parser.nextToken() != null) {
        return null;
      }
    } catch (JsonProcessingException _) {
      // The head of a long file ends within the object. The read itself reports a real fault.
    }
    // An object with a key is a document, whatever it holds.
    return found.keyed
        ? null
        : found.arrays.entrySet().stream()
            .max(Map.Entry.comparingByValue())
            .map(Map.Entry::getKey)
            .orElse(null);
  }

  private void search(JsonParser parser, String prefix, int level) throws IOException {
    for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
      keyed |= name.equals("_key");
      JsonToken token = parser.nextToken();
      if (token == JsonToken.START_OBJECT && level < MOST_LEVELS) {
        search(parser, prefix + name + '.', level + 1);
      } else if (token == JsonToken.START_ARRAY) {
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          if (parser.currentToken() == JsonToken.START_OBJECT) {
            arrays.merge(prefix + name, 1, Integer::sum);
          }
          parser.skipChildren();
        }
      } else {
        parser.skipChildren();
      }
    }
  }
}
