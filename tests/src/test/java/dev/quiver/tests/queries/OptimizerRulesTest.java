package dev.quiver.tests.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import dev.quiver.core.error.AqlException;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.QueryOptions;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.frontend.PlannedQuery;
import dev.quiver.tests.harness.EmbeddedDatabase;
import dev.quiver.tests.harness.EngineMode;
import dev.quiver.tests.harness.Resources;
import dev.quiver.tests.harness.TestDatabase;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.EnumMap;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** Any optimizer rule can be switched off, and no answer depends on it. */
class OptimizerRulesTest {
  /** How many queries of one file run without one rule. {@code -Drounds=N} multiplies it. */
  private static final int QUERIES_PER_RULE = 2 * Integer.getInteger("rounds", 1);

  /**
   * These leave no trace in a plan's list of rules, so they take turns on the queries with loops.
   */
  private static final List<OptimizerRule> UNLISTED =
      Stream.concat(
              Stream.of(OptimizerRule.DECORRELATE_SUBQUERIES),
              EnumSet.range(OptimizerRule.PUSH_DOWN_DYNAMIC_FILTERS, OptimizerRule.MERGE_CONJUNCTS)
                  .stream())
          .toList();

  private final Map<OptimizerRule, Integer> triesInFile = new EnumMap<>(OptimizerRule.class);
  private int turn;
  private final Set<OptimizerRule> tried = EnumSet.noneOf(OptimizerRule.class);

  /** Runs queries of the query files without each rule that shapes their plans. */
  @Test
  void noAnswerDependsOnOneRule() throws IOException {
    List<String> problems = new ArrayList<>();
    try (Stream<Path> files = Files.walk(Resources.path("queries"))) {
      for (Path file : files.filter(path -> path.toString().endsWith(".test")).sorted().toList()) {
        triesInFile.clear();
        Database database = Database.inMemory(EngineMode.DEFAULT.options());
        try (TestDatabase played = new EmbeddedDatabase(EngineMode.DEFAULT, database)) {
          problems.addAll(QueryFile.play(file, played, query -> check(query, database, played)));
        }
      }
    }
    assertThat(problems).isEmpty();
    assertThat(EnumSet.complementOf(EnumSet.copyOf(tried)))
        .as("the rules that no query file uses")
        .containsExactlyInAnyOrder(
            OptimizerRule.RESTRICT_GLOBAL_TRAVERSALS,
            OptimizerRule.PUSH_DOWN_PROJECTIONS,
            // It needs a Parquet file; the generated queries on files switch it off.
            OptimizerRule.MATERIALIZE_LATE);
  }

  private Optional<String> check(QueryCase query, Database database, TestDatabase played) {
    if (query.query().startsWith("RETURN") && !query.query().contains("FOR ")) {
      return Optional.empty();
    }
    PlannedQuery plan;
    try {
      plan = plan(query, database, List.of());
    } catch (AqlException invalid) {
      return query.check(played, false);
    }
    // A write can run only once.
    if (!plan.collectionsWritten().isEmpty()) {
      return query.check(played, false);
    }
    OptimizerRule unlisted =
        query.query().contains("FOR ") ? UNLISTED.get(turn++ % UNLISTED.size()) : null;
    for (OptimizerRule rule : OptimizerRule.values()) {
      String name = rule.label();
      boolean listed = plan.rules().contains(name);
      if ((listed || rule == unlisted)
          && triesInFile.merge(rule, 1, Integer::sum) <= QUERIES_PER_RULE) {
        tried.add(rule);
        // The required rule for these does its work by the rules for paths.
        boolean global = query.query().contains("global");
        if (listed
            && !global
            && plan(query, database, List.of("-" + name)).rules().contains(name)) {
          return Optional.of(query.query() + "\n  still uses " + name);
        }
        Optional<String> problem = query.checkWithout(name, played);
        if (problem.isPresent()) {
          return problem;
        }
      }
    }
    return Optional.empty();
  }

  private static PlannedQuery plan(QueryCase query, Database database, List<String> switches) {
    QueryOptions options = QueryOptions.defaults().withOptimizerRules(switches);
    return Internals.engine(database)
        .explain(query.query(), query.bind().toMap(), Internals.settings(options));
  }

  @Test
  void switchesApplyInOrder() {
    try (Database database = Database.inMemory()) {
      String aql = "FOR i IN 1..9 SORT -i LIMIT 1 + 1 RETURN i + (2 * 3)";
      assertThat(explain(database, aql)).contains("sort-limit", "simplify-expressions");
      assertThat(explain(database, aql, "-all", "+sort-limit"))
          .contains("sort-limit")
          .doesNotContain("simplify-expressions");
      assertThat(explain(database, aql, "+sort-limit", "-all")).doesNotContain("sort-limit");
      assertThat(explain(database, aql, "-sort-limit", "all")).contains("sort-limit");
    }
  }

  private static String explain(Database database, String aql, String... switches) {
    return database
        .explain(aql, Map.of(), QueryOptions.defaults().withOptimizerRules(List.of(switches)))
        .toString();
  }

  @Test
  void unknownAndRequiredRulesAreRefused() {
    assertThatIllegalArgumentException()
        .isThrownBy(() -> QueryOptions.defaults().withOptimizerRules(List.of("-sort-limt")))
        .withMessageContaining("unknown optimizer rule 'sort-limt'");
    assertThatIllegalArgumentException()
        .isThrownBy(
            () -> QueryOptions.defaults().withOptimizerRules(List.of("-push-down-projections")))
        .withMessageContaining("cannot be switched off");
  }

  @Test
  void theManualListsEveryRule() throws IOException {
    String manual =
        Files.readString(Path.of("../docs/planner.md"))
            + Files.readString(Path.of("../docs/graphs.md"));
    assertThat(OptimizerRule.values())
        .allSatisfy(rule -> assertThat(manual).contains("`" + rule.label() + "`"));
  }
}
