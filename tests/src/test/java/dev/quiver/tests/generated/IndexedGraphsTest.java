package dev.quiver.tests.generated;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.Queryable;
import dev.quiver.engine.Transaction;
import dev.quiver.tests.harness.EmbeddedDatabase;
import dev.quiver.tests.harness.EngineMode;
import java.util.List;
import java.util.Map;
import java.util.function.Function;
import net.jqwik.api.AfterFailureMode;
import net.jqwik.api.EdgeCasesMode;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;
import net.jqwik.api.ShrinkingMode;

/** Traversals of graphs with vertex-centric indexes, which hints put to use however small. */
@PropertyDefaults(
    tries = 7,
    shrinking = ShrinkingMode.OFF,
    edgeCases = EdgeCasesMode.NONE,
    afterFailure = AfterFailureMode.RANDOM_SEED)
class IndexedGraphsTest {
  private static final int QUERIES_PER_STATE = 20;

  @Property(seed = "1")
  void conditionsOnEdges(@ForAll long seed) {
    check(seed, dice -> GraphQueries.indexable(dice, false));
  }

  @Property(seed = "2", tries = 4)
  void otherTraversals(@ForAll long seed) {
    check(
        seed,
        dice ->
            dice.<Function<Dice, Trial>>pick(
                    List.of(GraphQueries::traversal, GraphQueries::aggregate, GraphQueries::closed))
                .apply(dice));
  }

  /** The interpreter cannot tell, as the order of a vertex's edges is the engine's own. */
  @Property(seed = "3", tries = 5)
  void rowsKeepTheirOrderAmidWrites(@ForAll long seed) {
    Dice dice = new Dice(seed);
    EngineMode mode = dice.oneOf(EngineMode.DEFAULT, EngineMode.TINY, EngineMode.CHANGED);
    Database database = Database.inMemory(mode.options());
    try (EmbeddedDatabase loaded = new EmbeddedDatabase(mode, database)) {
      loaded.load(RandomGraphs.indexed(dice));
      int searched = compare(database, dice);
      write(database, dice);
      searched += compare(database, dice);
      try (Transaction transaction = database.begin()) {
        write(transaction, dice);
        searched += compare(transaction, dice) + compare(database, dice);
      }
      assertThat(searched).as("queries in which an index found edges").isPositive();
    }
  }

  private static void check(long seed, Function<Dice, Trial> trials) {
    Differential.check(seed, RandomGraphs::indexed, dice -> withIndexes(trials.apply(dice), dice));
  }

  private static Trial withIndexes(Trial trial, Dice dice) {
    return hinted(trial, dice.shuffled(RandomGraphs.INDEXES), dice.shuffled(RandomGraphs.INDEXES));
  }

  private static Trial hinted(Trial trial, List<String> base, List<String> second) {
    String levels = "{base: %s, '1': %s}".formatted(array(base), array(second));
    String ways = "{'outbound': %s, 'inbound': %s}".formatted(levels, levels);
    return trial.withQuery(
        trial
            .query()
            .replace("OPTIONS {", "OPTIONS {indexHint: {e: %s, f: %s}, ".formatted(ways, ways)));
  }

  private static Value array(List<String> names) {
    return new ArrayValue(names.stream().<Value>map(Value::of).toList());
  }

  /** Gives the number of queries in which an index found something. */
  private static int compare(Queryable target, Dice dice) {
    int searched = 0;
    for (int count = 0; count < QUERIES_PER_STATE; count++) {
      Trial trial = GraphQueries.indexable(dice, true);
      Trial indexed = withIndexes(trial, dice);
      Result expected = run(target, hinted(trial, List.of("edge"), List.of("edge")));
      Result actual = run(target, indexed);
      assertThat(actual.rows()).as(indexed.query()).isEqualTo(expected.rows());
      searched += actual.scanned() > expected.scanned() ? 1 : 0;
    }
    return searched;
  }

  private record Result(List<JsonNode> rows, long scanned) {}

  private static Result run(Queryable target, Trial trial) {
    try (Cursor cursor = target.query(trial.query(), trial.bind().toMap())) {
      return new Result(cursor.toList(), cursor.statistics().scannedIndex());
    }
  }

  /** Adds edges beside those that exist and to new vertices, and changes and removes some. */
  private static void write(Queryable target, Dice dice) {
    List<Value> edges =
        dice.some(
            2,
            5,
            () ->
                RandomGraphs.labelled(
                    Json.parse(
                        "{\"_from\": \"a/%d\", \"_to\": \"a/%d\", \"w\": %d}"
                            .formatted(dice.below(3), dice.oneOf(0, 1, 2, 77), dice.below(4))),
                    dice));
    target.query("FOR x IN @all INSERT x INTO e", Map.of("all", new ArrayValue(edges))).close();
    for (String change :
        List.of("UPDATE x WITH {w: 1}", "UPDATE x WITH {_to: x._from, _from: x._to}", "REMOVE x")) {
      target.query("FOR x IN e LIMIT %d, 1 %s IN e".formatted(dice.below(4), change)).close();
    }
  }
}
