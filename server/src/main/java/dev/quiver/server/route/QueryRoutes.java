package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.engine.Internals;
import dev.quiver.engine.internal.Engine;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.ParsedQuery;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.state.QueryLog;
import dev.quiver.server.state.RunningQuery;
import dev.quiver.server.state.ServedDatabase;
import dev.quiver.server.state.ServerState;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;

/** {@code /_api/explain} and {@code /_api/query}. */
public final class QueryRoutes {
  private QueryRoutes() {}

  public static void addTo(Router router) {
    router
        .read("POST", "/_api/explain", QueryRoutes::explain)
        .read("POST", "/_api/query", QueryRoutes::parse)
        .get(
            "/_api/query/current",
            call ->
                Reply.json(
                    200,
                    call.state().queries().running(scope(call)).stream()
                        .filter(query -> query.request().served().log().isEnabled())
                        .map(RunningQuery::describe)
                        .toList()))
        .get(
            "/_api/query/slow",
            call -> Reply.json(200, logs(call).flatMap(log -> log.slow().stream()).toList()))
        .read(
            "DELETE",
            "/_api/query/slow",
            call -> {
              logs(call).forEach(QueryLog::clear);
              return Reply.ok(200, ObjectValue.EMPTY);
            })
        .get(
            "/_api/query/properties",
            call -> Reply.ok(200, call.served().log().properties().object()))
        .read(
            "PUT",
            "/_api/query/properties",
            call -> {
              QueryLog log = call.served().log();
              log.change(call.fields(ErrorCode.HTTP_BAD_PARAMETER));
              return Reply.ok(200, log.properties().object());
            })
        .get(
            "/_api/query/rules",
            _ ->
                Reply.json(
                    200, Stream.of(OptimizerRule.values()).map(QueryRoutes::describe).toList()))
        .read("DELETE", "/_api/query/*", QueryRoutes::kill);
  }

  private static Attributes describe(OptimizerRule rule) {
    return Attributes.of("name", rule.label())
        .put(
            "flags",
            Attributes.of("hidden", false)
                .put("clusterOnly", false)
                .put("canBeDisabled", !rule.isRequired())
                .put("canCreateAdditionalPlans", false)
                .put("disabledByDefault", false)
                .put("enterpriseOnly", false));
  }

  private static Reply explain(HttpCall call) {
    QueryBody body = QueryBody.of(call);
    long started = System.nanoTime();
    PlannedQuery query = call.state().queries().inTurn(body.request(call)::plan);
    if (body.options().flag("failOnWarning", false) && !query.warnings().isEmpty()) {
      throw new AqlException(
          query.warnings().getFirst().code(), query.warnings().getFirst().message());
    }
    Attributes plan = new PlanReport(query).describe();
    return Reply.ok(
        200,
        (body.options().flag("allPlans", false)
                ? Attributes.of("plans", List.of(plan))
                : Attributes.of("plan", plan).put("cacheable", false))
            .put(
                "warnings",
                query.warnings().stream()
                    .limit((long) body.options().amount("maxWarningCount", 10))
                    .map(each -> QueryReports.warning(each.code().number(), each.message()))
                    .toList())
            .put(
                "stats",
                Attributes.of("rulesExecuted", query.rules().size())
                    .put("rulesSkipped", 0)
                    .put("plansCreated", 1)
                    .put("executionTime", (double) (System.nanoTime() - started) / 1e9)));
  }

  private static Reply parse(HttpCall call) {
    String aql = QueryBody.of(call).aql();
    try {
      ParsedQuery parsed = call.state().queries().inTurn(() -> Engine.validate(aql));
      return Reply.ok(
          200,
          Attributes.of("parsed", true)
              .put("collections", parsed.collections())
              .put("bindVars", parsed.bindNames())
              .put("ast", List.of(SyntaxReport.of(Parser.parse(aql))))
              .put("warnings", List.of()));
    } catch (AqlException failure) {
      throw Internals.failure(failure, aql);
    }
  }

  private static Reply kill(HttpCall call) {
    String id = call.argument(0);
    call.state().queries().running(scope(call)).stream()
        .filter(query -> query.id().equals(id))
        .findAny()
        .orElseThrow(() -> new AqlException(ErrorCode.QUERY_NOT_FOUND, "query ID not found: " + id))
        .cancel();
    return Reply.ok(200, ObjectValue.EMPTY);
  }

  private static Stream<QueryLog> logs(HttpCall call) {
    return call.state().databases().opened().stream().filter(scope(call)).map(ServedDatabase::log);
  }

  private static Predicate<ServedDatabase> scope(HttpCall call) {
    if (call.flag("all", false)) {
      ServerState _ = DatabaseRoutes.fromSystem(call);
      return _ -> true;
    }
    return call.served()::equals;
  }
}
