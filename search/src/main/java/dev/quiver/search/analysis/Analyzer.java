package dev.quiver.search.analysis;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.SearchCatalog;
import dev.quiver.search.definition.Settings;
import java.util.List;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * A named way to make tokens.
 *
 * @param definition with its defaults
 */
public record Analyzer(
    String name, ObjectValue definition, Set<Feature> features, Tokenizer tokenizer) {
  private static final Pattern NAME = Pattern.compile("[A-Za-z][A-Za-z0-9_-]{0,253}");

  /** Checks a definition whose name has no database before it. */
  public static Analyzer read(Value definition, SearchCatalog.Files files) {
    Settings settings = new Settings(definition, "analyzer " + definition.attribute("name"));
    String name = settings.text("name", null);
    if (!NAME.matcher(name).matches()) {
      throw settings.invalid(
          "a name is a letter and then up to 253 letters, digits, underscores and dashes");
    }
    Tokenizer tokenizer = new Tokenizers(files).read(settings);
    Set<Feature> features = Feature.read(settings);
    if (tokenizer instanceof WildcardTokenizer && features.contains(Feature.OFFSET)) {
      throw settings.invalid("a wildcard analyzer cannot have the feature 'offset'");
    }
    return new Analyzer(name, settings.kept(), features, tokenizer);
  }

  public Analyzer withFeatures(Set<Feature> others) {
    return new Analyzer(name, definition, others, tokenizer);
  }

  public String type() {
    return Casts.toText(definition.attribute("type"));
  }

  public List<String> terms(String text) {
    return tokenizer.tokens(text).stream().map(AnalyzedToken::text).toList();
  }
}
