package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.QueryOptions;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.json.RequestFields;
import dev.quiver.server.state.QueryRequest;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/**
 * The body of a request that names a query.
 *
 * @param options those in {@code options} and those beside it, as drivers put them in either place
 */
public record QueryBody(String aql, Map<String, Value> bindValues, RequestFields options) {
  public static QueryBody of(HttpCall call) {
    RequestFields body = call.fields(ErrorCode.TYPE_ERROR);
    if (!(body.get("query") instanceof StringValue(String aql)) || aql.isEmpty()) {
      throw new AqlException(ErrorCode.QUERY_EMPTY, "query is empty");
    }
    Map<String, Value> options = body.nested("options").object().toMap();
    body.object()
        .toMap()
        .forEach(
            (name, value) -> {
              if (!value.isNull()) {
                options.put(name, value);
              }
            });
    return new QueryBody(
        aql,
        body.nested("bindVars").object().toMap(),
        new RequestFields(ObjectValue.of(options), body.mistake()));
  }

  /** 0 for no profile, 1 for the time, 2 for the plan's nodes too. */
  int profile() {
    return options.get("profile") instanceof BooleanValue(boolean wanted)
        ? (wanted ? 1 : 0)
        : (int) Math.min(2, options.amount("profile", 0));
  }

  /** As in ArangoDB, what names no rule that can be switched is ignored, such as its own rules. */
  private List<String> ruleSwitches() {
    List<String> switches =
        options.get("optimizer").attribute("rules") instanceof ArrayValue rules
            ? rules.elements().stream().map(Casts::toText).toList()
            : List.of();
    return OptimizerRule.disabledBy(switches, _ -> {}).stream()
        .map(rule -> "-" + rule.label())
        .toList();
  }

  public QueryRequest request(HttpCall call) {
    QueryOptions settings =
        QueryOptions.defaults()
            .withFullCount(options.flag("fullCount", false))
            .withFailOnWarning(options.flag("failOnWarning", false))
            .withMaxWarningCount((int) options.amount("maxWarningCount", 10))
            .withMaxRuntime(options.seconds("maxRuntime", Duration.ZERO))
            .withMemoryLimit((long) options.amount("memoryLimit", 0))
            .withOptimizerRules(ruleSwitches())
            .withProfile(profile() == 2);
    return new QueryRequest(
        call.served(),
        call.transaction(),
        aql,
        bindValues,
        settings,
        options.flag("stream", false));
  }
}
