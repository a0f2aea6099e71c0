package dev.quiver.search.analysis;

import com.google.common.base.Suppliers;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.SearchCatalog;
import dev.quiver.search.definition.Settings;
import dev.quiver.search.fasttext.FastText;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/** The analyzers that ask a fastText model. It is read on first use, not with the definition. */
final class ModelTokenizers {
  private ModelTokenizers() {}

  static Tokenizer classification(Settings properties, SearchCatalog.Files files) {
    Supplier<FastText> model = model(properties, files);
    int count = properties.integer("top_k", 1, 1, Integer.MAX_VALUE);
    // ArangoDB's documented examples have labels that its documented default of 0.99 would drop.
    double threshold = properties.fraction("threshold", 0);
    return text ->
        model.get().labels(text, count, (float) threshold).stream()
            .map(label -> new AnalyzedToken(label, 0, 0, text.length()))
            .toList();
  }

  static Tokenizer nearestNeighbors(Settings properties, SearchCatalog.Files files) {
    Supplier<FastText> model = model(properties, files);
    int count = properties.integer("top_k", 1, 1, Integer.MAX_VALUE);
    return text -> {
      FastText loaded = model.get();
      List<AnalyzedToken> tokens = new ArrayList<>();
      List<String> words = FastText.words(text);
      for (int position = 0; position < words.size(); position++) {
        for (String neighbour : loaded.neighbours(words.get(position), count)) {
          tokens.add(new AnalyzedToken(neighbour, position, 0, text.length()));
        }
      }
      return tokens;
    };
  }

  private static Supplier<FastText> model(Settings properties, SearchCatalog.Files files) {
    String name = properties.text("model_location", null);
    try {
      Path file = files.resolve(name).toAbsolutePath();
      properties.put("model_location", Value.of(file.toString()));
      return Suppliers.memoize(() -> FastText.read(file));
    } catch (InvalidPathException e) {
      throw properties.invalid("'model_location' is no path");
    }
  }
}
