package dev.quiver.tests.writes;

import static dev.quiver.tests.harness.Leaks.closeWithoutLeaks;
import static dev.quiver.tests.writes.Queries.fails;
import static dev.quiver.tests.writes.Queries.json;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.Queryable;
import dev.quiver.engine.Transaction;
import dev.quiver.tests.generated.Dice;
import dev.quiver.tests.harness.EngineMode;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.BiFunction;
import java.util.function.Function;
import java.util.stream.Stream;
import org.junit.jupiter.api.DynamicTest;
import org.junit.jupiter.api.TestFactory;
import org.junit.jupiter.api.io.TempDir;

/**
 * Random AQL writes and transactions against a {@link Model}. {@code -Dquiver.steps=N} runs longer,
 * and {@code -Dseed=N} otherwise.
 */
class WritePropertiesTest {
  private static final int STEPS = Integer.getInteger("quiver.steps", 60);
  private static final JsonNodeFactory NODES = JsonNodeFactory.instance;

  private Dice dice;

  @TestFactory
  Stream<DynamicTest> theEngineAgreesWithTheModel(@TempDir Path folder) {
    return EngineMode.selected().stream()
        .map(
            mode ->
                DynamicTest.dynamicTest(
                    mode.name(),
                    () -> {
                      dice = new Dice(Long.getLong("seed", 0) * 100 + mode.ordinal());
                      play(mode, folder.resolve(mode.name()));
                    }));
  }

  private void play(EngineMode mode, Path folder) {
    Database database = Database.open(folder, mode.options());
    database.catalog().createCollection("c");
    database
        .indexes()
        .create(
            "c", json("{'type': 'persistent', 'fields': ['u'], 'unique': true, 'sparse': true}"));
    Model model = new Model();
    for (int step = 0; step < STEPS; step++) {
      if (dice.percent(75)) {
        model = write(database, model);
      } else {
        try (Transaction transaction = database.begin()) {
          Model inner = write(transaction, write(transaction, model));
          assertHolds(database, model);
          if (dice.percent(70)) {
            transaction.commit();
            model = inner;
          }
        }
      }
      switch (dice.below(30)) {
        case 0 -> Internals.engine(database).store().checkpoint();
        case 1 -> Internals.engine(database).store().compact("c");
        case 2 -> {
          closeWithoutLeaks(database);
          database = Database.open(folder, mode.options());
        }
        default -> {}
      }
    }
    assertHolds(database, model);
    closeWithoutLeaks(database);
  }

  private static void assertHolds(Queryable target, Model model) {
    assertThat(target.query("FOR d IN c RETURN UNSET(d, '_id', '_rev')").toList())
        .containsExactlyInAnyOrderElementsOf(model.documents.values());
  }

  /** A clause over {@code row}, and what it does to a model for one row, giving NEW or else OLD. */
  private record Write(
      String clause, String options, BiFunction<Model, ObjectNode, JsonNode> effect) {}

  private Model write(Queryable target, Model before) {
    boolean ignoreErrors = dice.percent(75);
    Write write = write();
    List<ObjectNode> rows = dice.some(0, ignoreErrors ? 25 : 3, this::document);
    String clause =
        write.clause()
            + " IN c OPTIONS {"
            + write.options()
            + "ignoreErrors: "
            + ignoreErrors
            + "} LET d = "
            + (write.clause().startsWith("REMOVE") ? "OLD" : "NEW")
            + " RETURN d && UNSET(d, '_id', '_rev')";
    String aql =
        dice.oneOf(
            "FOR row IN @rows " + clause,
            "FOR row IN @rows FOR x IN (" + clause + ") RETURN x",
            "LET done = (FOR row IN @rows " + clause + ") FOR x IN done RETURN x");
    Model after = before.copy();
    List<JsonNode> expected = new ArrayList<>();
    for (ObjectNode row : rows) {
      try {
        expected.add(write.effect().apply(after, row));
      } catch (Model.Refused refused) {
        if (!ignoreErrors) {
          fails(refused.number, () -> target.query(aql, Map.of("rows", rows)));
          assertHolds(target, before);
          return before;
        }
      }
    }
    try (Cursor cursor = target.query(aql, Map.of("rows", rows))) {
      assertThat(cursor.toList())
          .as("%s with %s on %s", aql, rows, before.documents)
          .isEqualTo(expected);
      assertThat(cursor.statistics().writesExecuted()).isEqualTo(expected.size());
      assertThat(cursor.statistics().writesIgnored()).isEqualTo(rows.size() - expected.size());
    }
    assertHolds(target, after);
    return after;
  }

  private Write write() {
    boolean replace = dice.percent(30);
    boolean keepNull = dice.percent(50);
    boolean mergeObjects = dice.percent(50);
    String verb = replace ? "REPLACE" : "UPDATE";
    String options = "keepNull: " + keepNull + ", mergeObjects: " + mergeObjects + ", ";
    Function<ObjectNode, String> key = row -> row.get("_key").asText();
    return switch (dice.below(7)) {
      case 0 -> new Write("INSERT row", options, Model::insert);
      case 1 ->
          new Write(
              "INSERT row",
              options + "overwriteMode: '" + verb.toLowerCase(Locale.ROOT) + "', ",
              (model, row) ->
                  model.documents.containsKey(key.apply(row))
                      ? model.change(key.apply(row), row, replace, keepNull, mergeObjects)
                      : model.insert(row));
      case 2 ->
          new Write(
              verb + dice.oneOf(" row", " row._key WITH row"),
              options,
              (model, row) -> model.change(key.apply(row), row, replace, keepNull, mergeObjects));
      case 3 ->
          new Write(
              dice.oneOf("REMOVE row", "REMOVE row._key"),
              "",
              (model, row) -> model.documents.remove(key.apply(model.get(key.apply(row)))));
      default -> {
        // The search is for a unique value, so at most one document matches; the update moves it.
        String search =
            dice.oneOf(
                "{u: row.s}",
                "FILTER CURRENT.u == row.s",
                "FILTER CURRENT.u IN [row.s]",
                "FILTER row.s == CURRENT.u AND IS_STRING(CURRENT._key)");
        yield new Write(
            "UPSERT " + search + " INSERT row " + verb + " MERGE(row, {was: OLD.s})",
            options,
            (model, row) ->
                model.documents.values().stream()
                    .filter(old -> row.get("s").equals(old.get("u")))
                    .findAny()
                    .map(
                        old ->
                            model.change(
                                key.apply(old),
                                row.deepCopy().set("was", old.get("s")),
                                replace,
                                keepNull,
                                mergeObjects))
                    .orElseGet(() -> model.insert(row)));
      }
    };
  }

  private ObjectNode document() {
    ObjectNode document = object(2).put("_key", "k" + dice.below(60)).put("s", dice.below(25));
    return dice.percent(60) ? document.put("u", dice.below(25)) : document;
  }

  private ObjectNode object(int depth) {
    ObjectNode object = NODES.objectNode();
    for (String name : dice.some(0, 3, () -> dice.oneOf("a", "b", "c"))) {
      object.set(
          name,
          depth > 0 && dice.percent(40)
              ? object(depth - 1)
              : json(dice.oneOf("null", "1", "2.5", "'x'", "[{'a': null}]")));
    }
    return object;
  }
}
