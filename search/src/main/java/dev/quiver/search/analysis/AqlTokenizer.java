package dev.quiver.search.analysis;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QueryOptions;
import dev.quiver.engine.QuiverException;
import dev.quiver.engine.internal.Engine;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.search.definition.Settings;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** The {@code aql} analyzer. Its query runs in an empty database, where it can read nothing. */
final class AqlTokenizer implements Tokenizer {
  private static final String PARAMETER = "param";
  private static final Duration MAX_RUNTIME = Duration.ofSeconds(10);

  /** These could reach the functions that are not allowed, or need an analyzer themselves. */
  private static final Set<String> FORBIDDEN = Set.of("CALL", "APPLY", "V8", "ANALYZER", "SLEEP");

  private static final class Sandbox {
    static final Database EMPTY = Database.inMemory(DatabaseOptions.defaults().withThreads(1));
  }

  private final String query;
  private final boolean usesParameter;
  private final boolean collapsePositions;
  private final boolean keepNull;
  private final String returnType;
  private final QueryOptions options;

  AqlTokenizer(Settings properties) {
    query = properties.text("queryString", null);
    collapsePositions = properties.flag("collapsePositions", false);
    keepNull = properties.flag("keepNull", true);
    properties.integer("batchSize", 10, 1, 1000);
    int memoryLimit = properties.integer("memoryLimit", 1 << 20, 1, 32 << 20);
    options = QueryOptions.defaults().withMemoryLimit(memoryLimit).withMaxRuntime(MAX_RUNTIME);
    returnType = properties.choice("returnType", "string", "number", "bool");
    try {
      usesParameter = !Engine.validate(query).bindNames().isEmpty();
      AstExpressions.of(Parser.parse(query)).forEach(AqlTokenizer::check);
      Internals.engine(Sandbox.EMPTY).explain(query, bind(""));
    } catch (AqlException e) {
      throw properties.invalid("in 'queryString': " + e.getMessage());
    }
  }

  private static void check(AstExpression term) {
    if (term instanceof AstExpression.Call call) {
      ScalarFunction function = new FunctionCatalog().resolve(call.name(), call.arguments().size());
      if (function.purity() == ScalarFunction.Purity.STABLE
          || FORBIDDEN.contains(function.name())) {
        throw new AqlException(
            ErrorCode.BAD_PARAMETER, "an analyzer cannot call " + function.name() + "()");
      }
    }
    AstExpressions.children(term).forEach(AqlTokenizer::check);
  }

  private Map<String, Value> bind(String text) {
    return usesParameter ? Map.of(PARAMETER, Value.of(text)) : Map.of();
  }

  boolean givesText() {
    return returnType.equals("string");
  }

  /** As in ArangoDB, a text for which the query fails has no tokens. */
  @Override
  public List<AnalyzedToken> tokens(String text) {
    List<AnalyzedToken> tokens = new ArrayList<>();
    try (Cursor cursor = Sandbox.EMPTY.query(query, bind(text), options)) {
      for (Value row = Internals.next(cursor); row != null; row = Internals.next(cursor)) {
        if (keepNull || !row.isNull()) {
          tokens.add(
              new AnalyzedToken(
                  convert(row), collapsePositions ? 0 : tokens.size(), 0, text.length()));
        }
      }
    } catch (QuiverException e) {
      if (e.errorNumber() == ErrorCode.QUERY_KILLED.number()) {
        throw new AqlException(ErrorCode.QUERY_KILLED, "in an aql analyzer: " + e.reason());
      }
      return List.of();
    }
    return tokens;
  }

  private Value convert(Value row) {
    return switch (returnType) {
      case "number" -> Value.of(Casts.toDouble(row));
      case "bool" -> Value.of(Casts.toBoolean(row));
      default -> Value.of(Casts.toText(row));
    };
  }
}
