package dev.quiver.search.analysis;

import com.ibm.icu.text.BreakIterator;
import com.ibm.icu.util.ULocale;
import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.SearchCatalog;
import dev.quiver.search.definition.Settings;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** The {@code text} analyzer: words, normalized, less stop words, stemmed, and their prefixes. */
@SuppressWarnings("ThreadLocalUsage") // Each analyzer has a locale of its own.
final class TextTokenizer implements Tokenizer {
  /** Stemming is most of the work, and a few words are most of any text. */
  private static final int REMEMBERED_WORDS = 1 << 15;

  private static final int LONGEST_REMEMBERED = 32;

  private record Word(String written, Value term) {}

  private record Edges(int least, int most, boolean preserveOriginal) {}

  private final Normalization normalization;
  private final Set<String> stopwords;
  private final UnaryOperator<String> stemmer;
  private final @Nullable Edges edges;
  private final ThreadLocal<BreakIterator> breaks;

  /** Threads race for the slots, which is safe as a word is immutable. */
  private final @Nullable Word[] remembered = new Word[REMEMBERED_WORDS];

  TextTokenizer(Settings properties, SearchCatalog.Files files) {
    ULocale locale = Normalization.locale(properties);
    normalization = Normalization.read(properties, locale, "lower", false);
    stopwords = stopwords(properties, locale, files);
    stemmer = properties.flag("stemming", true) ? Stemmers.of(locale) : UnaryOperator.identity();
    edges = properties.has("edgeNgram") ? edges(properties) : null;
    breaks = ThreadLocal.withInitial(() -> BreakIterator.getWordInstance(locale));
  }

  /** The files' words become part of the definition, so that an index never depends on them. */
  private static Set<String> stopwords(
      Settings properties, ULocale locale, SearchCatalog.Files files) {
    Set<String> words = new LinkedHashSet<>(properties.texts("stopwords"));
    if (properties.has("stopwordsPath")) {
      String name = Casts.toText(properties.given("stopwordsPath")) + "/" + locale.getLanguage();
      try (Stream<Path> listed = Files.list(files.resolve(name))) {
        for (Path file : listed.filter(Files::isRegularFile).sorted().toList()) {
          for (String line : Files.readAllLines(files.resolve(file.toString()))) {
            words.add(line.split("\\s", 2)[0]);
          }
        }
      } catch (IOException | InvalidPathException e) {
        throw properties.invalid("cannot read the stop words in '" + name + "'");
      }
      words.remove("");
    }
    properties.put("stopwords", Settings.array(words));
    return words;
  }

  /** Null if the settings are empty, which asks for no prefixes. */
  private static @Nullable Edges edges(Settings properties) {
    Settings given = properties.within("edgeNgram");
    int least = given.has("min") ? given.integer("min", null, 0, Integer.MAX_VALUE) : 1;
    int most =
        given.has("max") ? given.integer("max", null, least, Integer.MAX_VALUE) : Integer.MAX_VALUE;
    Edges edges = new Edges(Math.max(1, least), most, given.override("preserveOriginal", false));
    properties.put("edgeNgram", given.kept());
    return Stream.of("min", "max", "preserveOriginal").anyMatch(given::has) ? edges : null;
  }

  @Override
  public List<AnalyzedToken> tokens(String text) {
    List<AnalyzedToken> tokens = new ArrayList<>();
    BreakIterator words = breaks.get();
    words.setText(text);
    for (int start = 0, end = words.next(); end != BreakIterator.DONE; end = words.next()) {
      if (words.getRuleStatus() >= BreakIterator.WORD_NONE_LIMIT
          && term(text.substring(start, end)) instanceof StringValue term) {
        AnalyzedToken word =
            new AnalyzedToken(
                term, tokens.isEmpty() ? 0 : tokens.getLast().position() + 1, start, end);
        if (edges == null) {
          tokens.add(word);
        } else {
          addPrefixes(word, edges, tokens);
        }
      }
      CancellationScope.poll(end - start);
      start = end;
    }
    return tokens;
  }

  /** Null for a stop word. */
  private Value term(String written) {
    int slot = written.hashCode() & (REMEMBERED_WORDS - 1);
    if (remembered[slot] instanceof Word known && known.written().equals(written)) {
      return known.term();
    }
    String normal = normalization.apply(written);
    Value term = stopwords.contains(normal) ? Value.NULL : Value.of(stemmer.apply(normal));
    if (written.length() <= LONGEST_REMEMBERED) {
      remembered[slot] = new Word(written, term);
    }
    return term;
  }

  private static void addPrefixes(AnalyzedToken word, Edges edges, List<AnalyzedToken> tokens) {
    String term = word.text();
    int length = term.codePointCount(0, term.length());
    for (int size = edges.least(); size <= Math.min(edges.most(), length); size++) {
      AnalyzedToken.checkSize(size - edges.least(), size);
      int end = term.offsetByCodePoints(0, size);
      tokens.add(
          new AnalyzedToken(
              term.substring(0, end),
              word.position(),
              word.start(),
              size == length ? word.end() : Math.min(word.start() + end, word.end())));
    }
    if (edges.preserveOriginal() && (length < edges.least() || length > edges.most())) {
      tokens.add(word);
    }
  }
}
