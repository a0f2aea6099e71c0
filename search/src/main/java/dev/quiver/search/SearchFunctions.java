package dev.quiver.search;

import static dev.quiver.functions.ScalarFunction.Purity.STABLE;

import com.google.common.geometry.S2CellId;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.geo.Geometry;
import dev.quiver.search.analysis.AnalyzedToken;
import dev.quiver.search.analysis.Analyzer;
import dev.quiver.search.analysis.AnalyzerCatalog;
import dev.quiver.search.analysis.GeoTokenizer;
import dev.quiver.search.analysis.NgramTokenizer;
import dev.quiver.search.definition.Settings;
import dev.quiver.search.query.Similarity;
import java.util.List;
import java.util.Optional;
import java.util.Set;

/**
 * The functions of views and analyzers, as they act outside of SEARCH. Within it the planner takes
 * their calls apart, and they are never run.
 */
@SuppressWarnings("DoNotCallSuggester") // Only queries call these, by reflection.
public final class SearchFunctions implements FunctionFamily {
  @AqlFunction(
      name = "TOKENS",
      summary =
          "The tokens that an analyzer makes of a string; for an array, those of each element.",
      example = "TOKENS('Jumping foxes', 'text_en')",
      purity = STABLE)
  static Value tokens(FunctionInvocation call, Value input, Optional<Value> analyzer) {
    return tokens(call, input, analyzer(call, analyzer.orElse(Value.of(AnalyzerCatalog.IDENTITY))));
  }

  private static Value tokens(FunctionInvocation call, Value input, Analyzer analyzer) {
    if (analyzer.tokenizer() instanceof GeoTokenizer geo
        && geo.shape(geo.geoJson(input)) instanceof Geometry shape) {
      return Settings.array(geo.cells(shape).stream().map(S2CellId::toToken).toList());
    }
    return switch (input) {
      case StringValue(String text) -> {
        List<AnalyzedToken> tokens = analyzer.tokenizer().tokens(text);
        if (analyzer.tokenizer() instanceof NgramTokenizer
            && !NgramTokenizer.isBroken(text)
            && tokens.stream().map(AnalyzedToken::text).anyMatch(NgramTokenizer::isBroken)) {
          throw call.fail(
              ErrorCode.BAD_PARAMETER,
              "invalid UTF-8 sequence: '"
                  + analyzer.name()
                  + "' cuts characters apart; give it the streamType \"utf8\"");
        }
        yield new ArrayValue(tokens.stream().map(AnalyzedToken::term).toList());
      }
      case ArrayValue array ->
          new ArrayValue(
              array.elements().stream().map(element -> tokens(call, element, analyzer)).toList());
      case ObjectValue _ when analyzer.tokenizer() instanceof GeoTokenizer -> ArrayValue.EMPTY;
      case ObjectValue _ ->
          throw call.fail(
              ErrorCode.BAD_PARAMETER, "'" + analyzer.name() + "' cannot analyze an object");
      default -> ArrayValue.of(input);
    };
  }

  private static Analyzer analyzer(FunctionInvocation call, Value name) {
    if (!(name instanceof StringValue(String text))) {
      throw call.fail(ErrorCode.BAD_PARAMETER, "an analyzer's name must be a string, not " + name);
    }
    return new AnalyzerCatalog(own -> call.context().database().entry(AnalyzerCatalog.KIND, own))
        .require(text);
  }

  @AqlFunction(
      name = "NGRAM_MATCH",
      summary =
          "Whether a text has at least a share (0.7 by default) of the target's n-grams, in their"
              + " order. The last argument names the analyzer.",
      example = "NGRAM_MATCH('the quick red fox', 'quick fox', 0.9, 'text_en')",
      purity = STABLE)
  static boolean ngramMatch(
      FunctionInvocation call,
      StringValue text,
      StringValue target,
      Optional<Value> threshold,
      Optional<Value> analyzer) {
    Analyzer grams = lastAnalyzer(call, threshold, analyzer);
    List<String> wanted = grams.terms(target.value());
    return Similarity.inOrder(grams.terms(text.value()), wanted, call.context()::checkCancelled)
        >= Similarity.needed(
            threshold(call, threshold, analyzer, Similarity.NGRAM_THRESHOLD), wanted.size());
  }

  @AqlFunction(
      name = "MINHASH_MATCH",
      summary =
          "Whether a text has at least a share of the hashes in the target's signature. The last"
              + " argument names a `minhash` analyzer.",
      example = "MINHASH_MATCH('red fox', 'fox, red', 1, 'signature')",
      purity = STABLE)
  static boolean minHashMatch(
      FunctionInvocation call,
      StringValue text,
      StringValue target,
      Optional<Value> threshold,
      Optional<Value> analyzer) {
    Analyzer signature = lastAnalyzer(call, threshold, analyzer);
    if (!signature.type().equals("minhash")) {
      throw call.reject(
          ErrorCode.BAD_PARAMETER, "'" + signature.name() + "' is no minhash analyzer");
    }
    List<String> wanted = signature.terms(target.value());
    return wanted.stream().filter(Set.copyOf(signature.terms(text.value()))::contains).count()
        >= Similarity.needed(threshold(call, threshold, analyzer, 0), wanted.size());
  }

  private static Analyzer lastAnalyzer(
      FunctionInvocation call, Optional<Value> third, Optional<Value> fourth) {
    if (third.isEmpty()) {
      throw call.reject(
          ErrorCode.FUNCTION_ARGUMENT_NUMBER_MISMATCH, "outside of SEARCH, name an analyzer");
    }
    return analyzer(call, call.expect(StringValue.class, fourth.orElse(third.get())));
  }

  private static double threshold(
      FunctionInvocation call, Optional<Value> third, Optional<Value> fourth, double otherwise) {
    double threshold =
        fourth.isEmpty()
            ? otherwise
            : call.expect(NumberValue.class, third.orElseThrow()).asDouble();
    if (threshold < 0 || threshold > 1) {
      throw call.reject(ErrorCode.BAD_PARAMETER, "the threshold must be from 0 to 1");
    }
    return threshold;
  }

  @AqlFunction(
      name = "ANALYZER",
      summary =
          "In SEARCH, makes a condition look at the tokens of that analyzer. Elsewhere it is its"
              + " first argument.",
      example = "(FOR d IN notes SEARCH ANALYZER(d.text == 'fox', 'words') RETURN d.text)",
      purity = STABLE)
  static Value analyzed(FunctionInvocation call, Value condition, Value analyzer) {
    analyzer(call, analyzer);
    return condition;
  }

  @AqlFunction(
      name = "BOOST",
      summary = "In SEARCH, multiplies a condition's score. Elsewhere it is its first argument.",
      example =
          "(FOR d IN notes SEARCH BOOST(PHRASE(d.text, 'fox', 'words'), 10) RETURN"
              + " ROUND(TFIDF(d)))")
  static Value boost(Value condition, NumberValue factor) {
    return condition;
  }

  @AqlFunction(
      name = "EXISTS",
      summary = "In SEARCH, whether an attribute is present, or has a value of that type.",
      example = "(FOR d IN notes SEARCH EXISTS(d.text, 'string') RETURN d.text)",
      purity = STABLE)
  static Value exists(
      FunctionInvocation call, Value attribute, Optional<Value> type, Optional<Value> analyzer) {
    throw onlyInSearch(call);
  }

  @AqlFunction(
      name = "PHRASE",
      summary =
          "In SEARCH, whether an attribute has tokens in a row. Numbers between parts skip tokens,"
              + " and a last string names the analyzer.",
      example = "(FOR d IN notes SEARCH PHRASE(d.text, 'quick', 1, 'fox', 'words') RETURN d.text)",
      purity = STABLE)
  static Value phrase(FunctionInvocation call, Value attribute, Value part, Value... more) {
    throw onlyInSearch(call);
  }

  private static AqlException onlyInSearch(FunctionInvocation call) {
    return call.fail(
        ErrorCode.NOT_IMPLEMENTED,
        "it works only on an attribute in SEARCH, or in a FILTER that a hinted inverted index"
            + " answers");
  }

  @AqlFunction(
      name = "BM25",
      summary =
          "How well a view's document matches its SEARCH, by Okapi BM25. `k` is 1.2 and `b` 0.75 by"
              + " default.",
      example =
          "(FOR d IN notes SEARCH PHRASE(d.text, 'fox', 'words') RETURN ROUND(100 * BM25(d)))",
      purity = STABLE)
  static Value bm25(FunctionInvocation call, Value document, Optional<Value> k, Optional<Value> b) {
    throw onlyOnView(call);
  }

  @AqlFunction(
      name = "TFIDF",
      summary =
          "How well a view's document matches its SEARCH, by TF-IDF, and if asked less for a longer"
              + " text.",
      example =
          "(FOR d IN notes SEARCH PHRASE(d.text, 'fox', 'words') RETURN ROUND(100 * TFIDF(d,"
              + " true)))",
      purity = STABLE)
  static Value tfIdf(FunctionInvocation call, Value document, Optional<Value> normalize) {
    throw onlyOnView(call);
  }

  @AqlFunction(
      name = "OFFSET_INFO",
      summary =
          "Where a view's document matches its SEARCH in those attributes: each match's first byte"
              + " and length.",
      example =
          "(FOR d IN notes SEARCH PHRASE(d.text, 'fox', 'words') RETURN OFFSET_INFO(d, 'text'))[0]",
      purity = STABLE)
  static Value offsetInfo(FunctionInvocation call, Value document, Value paths) {
    throw onlyOnView(call);
  }

  private static AqlException onlyOnView(FunctionInvocation call) {
    return call.fail(
        ErrorCode.NOT_IMPLEMENTED, "its first argument must be the variable of a FOR over a view");
  }
}
