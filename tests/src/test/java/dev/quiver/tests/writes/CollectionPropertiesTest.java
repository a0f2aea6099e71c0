package dev.quiver.tests.writes;

import static dev.quiver.tests.harness.Leaks.closeWithoutLeaks;
import static dev.quiver.tests.writes.Queries.fails;
import static dev.quiver.tests.writes.Queries.json;
import static dev.quiver.tests.writes.Queries.run;
import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Appender;
import dev.quiver.engine.Catalog;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.LoadOptions;
import dev.quiver.engine.Source;
import dev.quiver.store.GraphDefinition;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CollectionPropertiesTest {
  private static final String RULE =
      "'rule': {'properties': {'n': {'type': 'number'}}, 'required': ['n']}";
  private final Database database = Database.inMemory();
  private final Catalog catalog = database.catalog();

  @AfterEach
  void close() {
    closeWithoutLeaks(database);
  }

  @Test
  void propertiesAreKeptAndReportedWithTheirDefaults(@TempDir Path folder) {
    try (Database stored = Database.open(folder)) {
      stored
          .catalog()
          .createCollection(
              "c",
              json(
                  "{'type': 3, 'numberOfShards': 3, 'keyOptions': {'type': 'autoincrement',"
                      + " 'increment': 5, 'allowUserKeys': false}}"));
      stored.catalog().alterCollection("c", stored.catalog().properties("c"));
      stored
          .catalog()
          .alterCollection("c", json("{'waitForSync': true, 'schema': {" + RULE + "}}"));
      stored.catalog().renameCollection("c", "e");
    }
    try (Database stored = Database.open(folder)) {
      assertThat(stored.catalog().properties("e"))
          .isEqualTo(
              json(
                  "{'waitForSync': true, 'keyOptions': {'allowUserKeys': false, 'type':"
                      + " 'autoincrement', 'offset': 0, 'increment': 5, 'lastValue': 0},'schema':"
                      + " {'message': '', 'level': 'strict', 'type': 'json', "
                      + RULE
                      + "}, 'computedValues': null, 'cacheEnabled': false}"));
      assertThat(
              run(
                  stored,
                  "FOR n IN 1..2 INSERT {_from: 'v/1', _to: 'v/2', n} INTO e RETURN NEW._id"))
          .isEqualTo("['e/5', 'e/10']");
      fails(1222, () -> run(stored, "INSERT {_key: 'k', _from: 'v/1', _to: 'v/2', n: 1} INTO e"));
      fails(
          10,
          () -> stored.catalog().alterCollection("e", json("{'keyOptions': {'type': 'uuid'}}")));
      stored.catalog().truncateCollection("e");
      assertThat(run(stored, "RETURN [LENGTH(e), SCHEMA_GET('e').level]"))
          .isEqualTo("[[0,'strict']]");
    }
  }

  @Test
  void graphsFollowARenamedCollection() {
    Internals.engine(database)
        .store()
        .createGraph(
            new GraphDefinition(
                "g",
                List.of(new GraphDefinition.Edges("e", List.of("v"), List.of("v"))),
                List.of()));
    run(database, "INSERT {_key: 'a'} INTO v INSERT {_from: NEW._id, _to: NEW._id} INTO e");
    catalog.renameCollection("e", "links");
    assertThat(run(database, "FOR v IN OUTBOUND 'v/a' GRAPH 'g' RETURN v._key")).isEqualTo("['a']");
  }

  @Test
  void badPropertiesCreateNothing() {
    Map.of(
            "{'shema': {}}",
            10,
            "{'waitForSync': 1}",
            10,
            "[]",
            10,
            "{'type': 4}",
            1218,
            "{'keyOptions': {'type': 'x'}}",
            1232,
            "{'schema': {'rule': 1}}",
            1621,
            "{'schema': {'rule': {}, 'level': 'x'}}",
            1621,
            "{'computedValues': [{'name': '_key'}]}",
            10)
        .forEach(
            (properties, error) ->
                fails(error, () -> catalog.createCollection("c", json(properties))));
    for (String expression :
        List.of(
            "1",
            "LET a = 1 RETURN a",
            "RETURN (RETURN 1)",
            "RETURN @other",
            "RETURN DOCUMENT(@doc.a)")) {
      assertThat(
              fails(
                  10,
                  () ->
                      catalog.createCollection(
                          "c",
                          json(
                              "{'computedValues': [{'name': 'x', 'overwrite': true, 'expression': '"
                                  + expression
                                  + "'}]}"))))
          .hasMessageContaining("computed value 'x'");
    }
    assertThat(catalog.collections()).isEmpty();
  }

  @Test
  void theLevelSaysWhichWritesAreValidated() {
    Map.of(
            "none",
            "['new', 'good', 'bad']",
            "new",
            "['good', 'bad']",
            "moderate",
            "['bad']",
            "strict",
            "[]")
        .forEach(
            (level, accepted) -> {
              String name = "c_" + level;
              catalog.createCollection(name);
              run(database, "FOR d IN [{_key: 'good', n: 1}, {_key: 'bad'}] INSERT d INTO " + name);
              catalog.alterCollection(
                  name, json("{'schema': {" + RULE + ", 'level': '" + level + "'}}"));
              assertThat(
                      run(
                          database,
                          "FOR k IN ['new', 'good', 'bad'] UPSERT k INSERT {_key: k} UPDATE {n:"
                              + " 'x'} IN "
                              + name
                              + " OPTIONS {ignoreErrors: true} RETURN k"))
                  .as(level)
                  .isEqualTo(accepted);
            });
  }

  @Test
  void aWriteCanSkipTheSchemaButNotTheComputedValues() {
    catalog.createCollection(
        "c",
        json(
            "{'schema': {"
                + RULE
                + "}, 'computedValues': [{'name': 'one', 'expression': 'RETURN 1', 'overwrite':"
                + " true}]}"));
    String insert = "INSERT {n: 'x'} INTO c OPTIONS {skipDocumentValidation: %s} RETURN NEW.one";
    fails(1620, () -> run(database, insert.formatted(false)));
    assertThat(run(database, insert.formatted(true))).isEqualTo("[1]");
  }

  @Test
  void anIdStandsForTheName() {
    catalog.createCollection("c");
    String id = run(database, "RETURN COLLECTIONS()[0]._id").replaceAll("[^0-9]", "");
    database.query("INSERT {_key: 'a'} INTO @@c", Map.of("@c", id)).close();
    assertThat(run(database, "FOR d IN `" + id + "` RETURN d._id")).isEqualTo("['c/a']");
  }

  @Test
  void importsAreValidatedAndComputedToo(@TempDir Path folder) throws IOException {
    catalog.createCollection(
        "c",
        json(
            "{'schema': {"
                + RULE
                + ", 'message': 'n is a number'},'computedValues': [{'name': 'twice', 'expression':"
                + " 'RETURN @doc.n * 2', 'overwrite': true}]}"));
    Path bad = Files.writeString(folder.resolve("bad.jsonl"), "{\"n\": 1}\n{\"n\": \"x\"}\n");
    assertThat(fails(1620, () -> database.load("c", bad)))
        .hasMessageContainingAll("n is a number", "bad.jsonl", "line 2");
    try (Appender appender = database.appender("c")) {
      appender.append(Map.of());
      fails(1620, appender::commit);
    }
    database.load("c", Files.writeString(folder.resolve("good.csv"), "_key,n\na,1\nb,2\n"));
    database.load(
        "c",
        List.of(Source.of(Files.writeString(folder.resolve("more.csv"), "_key,m\na,7\n"))),
        LoadOptions.defaults().withOnDuplicate(LoadOptions.OnDuplicate.UPDATE));
    assertThat(run(database, "FOR d IN c SORT d._key RETURN [d.twice, d.m]"))
        .isEqualTo("[[2,7], [4,null]]");
  }

  @Test
  void computedValuesFollowTheirOptions() {
    catalog.createCollection(
        "c",
        json(
            """
            {'computedValues': [
              {'name': 'first', 'expression': 'RETURN @doc._id', 'overwrite': false, 'computeOn': ['insert']},
              {'name': 'blind', 'expression': 'RETURN @doc.first', 'overwrite': true, 'keepNull': false},
              {'name': 'part', 'expression': 'RETURN 6 / @doc.n', 'overwrite': true, 'failOnWarning': true}]}\
            """));
    String show = " RETURN UNSET(NEW, '_key', '_id', '_rev')";
    assertThat(run(database, "INSERT {_key: 'a', n: 2, blind: 1} INTO c" + show))
        .isEqualTo("[{'n':2,'first':'c/a','part':3}]");
    assertThat(run(database, "INSERT {n: 1, first: 0} INTO c RETURN NEW.first")).isEqualTo("[0]");
    assertThat(run(database, "UPDATE 'a' WITH {} IN c RETURN NEW.blind")).isEqualTo("['c/a']");
    assertThat(run(database, "REPLACE 'a' WITH {n: 3} IN c" + show))
        .isEqualTo("[{'n':3,'part':2}]");
    fails(1562, () -> run(database, "INSERT {n: 0} INTO c"));
    catalog.alterCollection("c", json("{'computedValues': []}"));
    assertThat(run(database, "INSERT {n: 0} INTO c" + show)).isEqualTo("[{'n':0}]");
  }
}
