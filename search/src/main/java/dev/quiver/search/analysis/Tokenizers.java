package dev.quiver.search.analysis;

import com.ibm.icu.text.Collator;
import com.ibm.icu.util.ULocale;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.SearchCatalog;
import dev.quiver.search.definition.Settings;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.List;
import java.util.Map;
import java.util.NavigableSet;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.UnaryOperator;
import net.openhft.hashing.LongHashFunction;

/** Makes the tokenizer for each type of analyzer, and is itself those that need few lines. */
final class Tokenizers {
  private static final int MAX_DEPTH = 16;

  private final SearchCatalog.Files files;
  private int depth;

  Tokenizers(SearchCatalog.Files files) {
    this.files = files;
  }

  /** Reads {@code type} and {@code properties}. */
  Tokenizer read(Settings definition) {
    String type = definition.text("type", null);
    Settings properties = properties(type, definition);
    Tokenizer tokenizer =
        switch (type) {
          case "identity" -> text -> AnalyzedToken.whole(text, text);
          case "delimiter" -> Delimiters.quoting(properties);
          case "multi_delimiter" -> Delimiters.several(properties);
          case "stem" -> whole(Stemmers.of(Normalization.locale(properties)));
          case "norm" ->
              whole(
                  Normalization.read(properties, Normalization.locale(properties), "none", true)
                      ::apply);
          case "ngram" -> new NgramTokenizer(properties);
          case "text" -> new TextTokenizer(properties, files);
          case "segmentation" -> new Segmenter(properties);
          case "collation" -> collation(properties);
          case "aql" -> new AqlTokenizer(properties);
          case "pipeline" -> pipeline(properties);
          case "stopwords" -> stopwords(properties);
          case "wildcard" ->
              new WildcardTokenizer(
                  properties.integer("ngramSize", null, 2, Short.MAX_VALUE),
                  properties.has("analyzer")
                      ? inner(properties)
                      : text -> AnalyzedToken.whole(text, text));
          case "minhash" -> minHash(properties);
          case "classification" -> ModelTokenizers.classification(properties, files);
          case "nearest_neighbors" -> ModelTokenizers.nearestNeighbors(properties, files);
          case "geojson", "geo_s2", "geopoint" -> new GeoTokenizer(type, properties);
          default -> throw definition.invalid("unknown type '" + type + "'");
        };
    definition.put("properties", properties.kept());
    return tokenizer;
  }

  /** The properties may also be JSON text, or for a delimiter just that. */
  private static Settings properties(String type, Settings definition) {
    Value given = type.equals("identity") ? Value.NULL : definition.given("properties");
    if (given instanceof StringValue(String text) && text.strip().startsWith("{")) {
      given = Json.parse(text);
    } else if (given instanceof StringValue && type.equals("delimiter")) {
      given = ObjectValue.of(Map.of("delimiter", given));
    }
    return definition.within("properties", given);
  }

  private Tokenizer stage(Settings definition) {
    if (++depth > MAX_DEPTH) {
      throw definition.invalid("analyzers may nest " + MAX_DEPTH + " deep");
    }
    Tokenizer tokenizer = read(definition);
    depth--;
    if (tokenizer instanceof GeoTokenizer) {
      throw definition.invalid("a geo analyzer cannot be part of another");
    }
    return tokenizer;
  }

  private Tokenizer inner(Settings properties) {
    properties.require("analyzer");
    Settings definition = properties.within("analyzer");
    Tokenizer tokenizer = stage(definition);
    properties.put("analyzer", definition.kept());
    return tokenizer;
  }

  private static Tokenizer whole(UnaryOperator<String> change) {
    return text -> AnalyzedToken.whole(change.apply(text), text);
  }

  /** A char for each byte of the sort key, so that the order of UTF-8 is the collation's. */
  private static Tokenizer collation(Settings properties) {
    ULocale locale = Normalization.locale(properties);
    Collator collator;
    try {
      collator = Collator.getInstance(locale).freeze();
    } catch (IllegalArgumentException | UnsupportedOperationException e) {
      throw properties.invalid("the locale's keywords are wrong: " + e.getMessage());
    }
    return whole(
        text -> {
          byte[] key = collator.getCollationKey(text).toByteArray();
          return new String(key, 0, key.length - 1, StandardCharsets.ISO_8859_1);
        });
  }

  private static Tokenizer stopwords(Settings properties) {
    properties.require("stopwords");
    List<String> given = properties.texts("stopwords");
    boolean hex = properties.flag("hex", false);
    Set<String> words = new HashSet<>();
    for (String word : given) {
      try {
        words.add(hex ? new String(HexFormat.of().parseHex(word), StandardCharsets.UTF_8) : word);
      } catch (IllegalArgumentException e) {
        throw properties.invalid("the stop word '" + word + "' is not hexadecimal");
      }
    }
    return text -> words.contains(text) ? List.of() : AnalyzedToken.whole(text, text);
  }

  private Tokenizer minHash(Settings properties) {
    Tokenizer inner = inner(properties);
    int count = properties.integer("numHashes", null, 1, Integer.MAX_VALUE);
    LongHashFunction function = LongHashFunction.city_1_1();
    return text -> {
      NavigableSet<Long> least = new TreeSet<>(Long::compareUnsigned);
      for (AnalyzedToken token : inner.tokens(text)) {
        least.add(function.hashBytes(token.text().getBytes(StandardCharsets.UTF_8)));
        if (least.size() > count) {
          least.removeLast();
        }
      }
      List<AnalyzedToken> tokens = new ArrayList<>();
      for (long hash : least.reversed()) {
        byte[] bytes =
            ByteBuffer.allocate(Long.BYTES).order(ByteOrder.LITTLE_ENDIAN).putLong(hash).array();
        String term = Base64.getEncoder().withoutPadding().encodeToString(bytes);
        tokens.add(new AnalyzedToken(term, tokens.size(), 0, text.length()));
      }
      return tokens;
    };
  }

  private Tokenizer pipeline(Settings properties) {
    List<Tokenizer> stages = new ArrayList<>();
    List<Value> kept = new ArrayList<>();
    for (Value element : properties.elements("pipeline")) {
      Settings definition = properties.within("stage " + (stages.size() + 1), element);
      if (!stages.isEmpty() && stages.getLast() instanceof AqlTokenizer aql && !aql.givesText()) {
        throw definition.invalid("it needs strings, which the stage before does not give");
      }
      stages.add(stage(definition));
      kept.add(definition.kept());
    }
    if (stages.isEmpty()) {
      throw properties.invalid("'pipeline' must list at least one analyzer");
    }
    properties.put("pipeline", new ArrayValue(kept));
    return text -> {
      List<AnalyzedToken> tokens = AnalyzedToken.whole(text, text);
      for (Tokenizer stage : stages) {
        tokens = refine(tokens, stage);
      }
      return tokens;
    };
  }

  /** Tokens that share a position still do afterwards, and a token that is dropped leaves a gap. */
  private static List<AnalyzedToken> refine(List<AnalyzedToken> tokens, Tokenizer stage) {
    List<AnalyzedToken> refined = new ArrayList<>();
    int shift = 0;
    for (AnalyzedToken outer : tokens) {
      String text = outer.text();
      List<AnalyzedToken> parts = stage.tokens(text);
      AnalyzedToken.checkSize(refined.size(), 0);
      for (AnalyzedToken part : parts) {
        refined.add(
            new AnalyzedToken(
                part.term(),
                outer.position() + shift + part.position(),
                Math.min(outer.start() + part.start(), outer.end()),
                part.end() == text.length()
                    ? outer.end()
                    : Math.min(outer.start() + part.end(), outer.end())));
      }
      shift += parts.isEmpty() ? 0 : parts.getLast().position();
    }
    return refined;
  }
}
