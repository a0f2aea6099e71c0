package dev.quiver.search.query;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.text.LikePattern;
import dev.quiver.search.analysis.Analyzer;
import dev.quiver.search.analysis.WildcardTokenizer;
import dev.quiver.search.inverted.LuceneFieldNames;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.stream.Stream;
import org.apache.lucene.util.BytesRef;

/** The search functions that look at a field's terms. */
final class TextConditions {
  private static final int DEFAULT_NEAREST_TERMS = 64;
  private static final int MAX_EDITS = 4;

  private TextConditions() {}

  static Matcher exists(FieldScope field, SearchArguments arguments) {
    String path = field.path();
    String type = arguments.size() == 0 ? "any" : arguments.text(0).toLowerCase(Locale.ROOT);
    if (arguments.size() > 1 && !type.equals("analyzer")) {
      throw arguments.wrong(0, "'analyzer' before an analyzer's name");
    }
    TermSet names =
        switch (type) {
          case "null" -> TermSet.of(LuceneFieldNames.nulls(path));
          case "bool", "boolean" -> TermSet.of(LuceneFieldNames.booleans(path));
          case "numeric" -> TermSet.of(LuceneFieldNames.numbers(path));
          case "nested" -> TermSet.of(LuceneFieldNames.arrays(path));
          case "type" ->
              TermSet.of(
                  Stream.of(
                          LuceneFieldNames.nulls(path),
                          LuceneFieldNames.booleans(path),
                          LuceneFieldNames.numbers(path))
                      .map(BytesRef::new)
                      .toList());
          case "string" -> TermSet.startingWith(LuceneFieldNames.analyzed(path, ""));
          case "analyzer" ->
              TermSet.of(
                  (arguments.size() > 1 ? field.analyzedBy(arguments.text(1)) : field)
                      .text()
                      .name());
          case String _ when arguments.size() == 0 ->
              TermSet.between(path, false, LuceneFieldNames.end(path), false);
          default ->
              throw arguments.wrong(0, "null, boolean, numeric, type, string, analyzer or nested");
        };
    return field.flags(LuceneFieldNames.PRESENT, names);
  }

  static Matcher inRange(FieldScope field, SearchArguments arguments) {
    if (arguments.get(0).type() != arguments.get(1).type()) {
      throw arguments.wrong(
          "the bounds " + arguments.get(0) + " and " + arguments.get(1) + " differ in type");
    }
    return FieldComparisons.range(
        field, arguments.get(0), arguments.flag(2), arguments.get(1), arguments.flag(3));
  }

  /**
   * {@code IN low..high}: the operator makes integers of its bounds, but fractions between match.
   */
  static Matcher inIntegerBounds(FieldScope field, SearchArguments bounds) {
    return FieldComparisons.range(
        field,
        Value.of(Casts.toLong(bounds.get(0))),
        true,
        Value.of(Casts.toLong(bounds.get(1))),
        true);
  }

  static Matcher startsWith(FieldScope field, SearchArguments arguments) {
    if (!(arguments.get(0) instanceof ArrayValue prefixes)) {
      return new TermsMatcher(
          field.text(),
          TermSet.startingWith(arguments.text(0)),
          arguments.count(1, TermsMatcher.SCORED_TERMS),
          Map.of());
    }
    if (!prefixes.elements().stream().allMatch(StringValue.class::isInstance)) {
      throw arguments.wrong(0, "a string or an array of strings");
    }
    return BooleanMatchers.atLeast(
        arguments.count(1, 1),
        prefixes.elements().stream()
            .map(
                prefix ->
                    new TermsMatcher(field.text(), TermSet.startingWith(Casts.toText(prefix))))
            .toList());
  }

  static Matcher like(FieldScope field, SearchArguments arguments) {
    String pattern = TermSet.withoutIdleEscapes(arguments.text(0));
    TextField text = field.text();
    if (!(field.analyzer().tokenizer() instanceof WildcardTokenizer wildcard)) {
      return new TermsMatcher(text, TermSet.like(pattern));
    }
    LikePattern like = LikePattern.of(pattern, false);
    return new BooleanMatchers.Checked(
        BooleanMatchers.all(
            wildcard.prefixes(pattern).stream()
                .map(prefix -> new TermsMatcher(text, TermSet.startingWith(prefix)))
                .toList()),
        text,
        value -> like.matches(Casts.toText(value)));
  }

  static TermsMatcher levenshtein(FieldScope field, SearchArguments arguments) throws IOException {
    String target = arguments.text(0);
    boolean swaps = arguments.flag(2, true);
    int most = swaps ? MAX_EDITS - 1 : MAX_EDITS;
    double edits = arguments.number(1);
    if (edits < 0 || edits > most) {
      throw arguments.wrong(1, "a distance from 0 to " + most);
    }
    String prefix = arguments.size() > 4 ? arguments.text(4) : "";
    return TermsMatcher.nearest(
        field.text(),
        TermSet.near(prefix, target, (int) edits, swaps, field.checkCancelled()),
        prefix + target,
        swaps,
        arguments.count(3, DEFAULT_NEAREST_TERMS));
  }

  /** NGRAM_MATCH and MINHASH_MATCH: a target, perhaps a threshold, and perhaps an analyzer. */
  static Matcher similar(FieldScope place, SearchArguments arguments) {
    boolean ngrams = arguments.function().equals("NGRAM_MATCH");
    boolean named = arguments.size() == 3 || arguments.get(1) instanceof StringValue;
    FieldScope field = named ? place.analyzedBy(arguments.text(arguments.size() - 1)) : place;
    double threshold =
        arguments.size() > (named ? 2 : 1)
            ? arguments.number(1)
            : ngrams ? Similarity.NGRAM_THRESHOLD : 0;
    if (threshold < 0 || threshold > 1 || (ngrams && threshold == 0)) {
      throw arguments.wrong(1, "a threshold " + (ngrams ? "above 0, up" : "from 0") + " to 1");
    }
    Analyzer analyzer = field.analyzer();
    if (!ngrams && !analyzer.type().equals("minhash") && !field.isUnindexed()) {
      throw arguments.wrong("'" + analyzer.name() + "' is no minhash analyzer");
    }
    TextField text = field.text();
    List<TermsMatcher> terms =
        analyzer.terms(arguments.text(0)).stream()
            .map(term -> new TermsMatcher(text, TermSet.of(term)))
            .toList();
    int least = Similarity.needed(threshold, terms.size());
    return ngrams && !terms.isEmpty()
        ? new NgramMatcher(terms, least)
        : BooleanMatchers.atLeast(least, terms);
  }
}
