package dev.quiver.tests.stored;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Database;
import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.internal.JsonValues;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledIfSystemProperty;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Opens the databases that releases have written. None of them is ever made again: a release that
 * stores something new extends the recipe, and adds a database with {@code -Drelease=VERSION}.
 */
class StoredDatabasesTest {
  private static final Path FIXTURES = Path.of("src/test/stored");

  private static final int VERSION_OFFSET = 8;
  private static final byte NEWEST_FORMAT = 2;

  @TempDir Path folder;

  static List<Path> fixtures() throws IOException {
    try (Stream<Path> entries = Files.list(FIXTURES)) {
      return entries.filter(Files::isDirectory).sorted().toList();
    }
  }

  @ParameterizedTest
  @MethodSource("fixtures")
  void readsAllOfItAndGoesOnWriting(Path fixture) throws IOException {
    Path copy = folder.resolve("database");
    FixtureMaker.copy(fixture.resolve("database"), copy);
    List<Value> answers =
        Files.readAllLines(fixture.resolve("answers.jsonl")).stream().map(Json::parse).toList();
    try (Database database = Database.open(copy, DatabaseOptions.defaults().withReadOnly(true))) {
      compare(database, answers);
    }
    assertThat(copy.resolve("manifest"))
        .hasSameBinaryContentAs(fixture.resolve("database/manifest"));
    try (Database database = Database.open(copy)) {
      database
          .catalog()
          .collections()
          .forEach(collection -> Internals.engine(database).store().compact(collection.name()));
      compare(database, answers);
      assertThatThrownBy(() -> database.query("INSERT {name: 'n1', x: 0, y: 0} INTO items"))
          .hasMessageContaining("error 1210");
      assertThat(database.query("INSERT {n: 4} INTO checked RETURN [NEW._key, NEW.twice]").toList())
          .hasToString("[[\"15\",8]]");
      assertThatThrownBy(() -> database.query("INSERT {n: 'text'} INTO checked"))
          .hasMessageContaining("error 1620");
    }
    assertThat(Files.readAllBytes(copy.resolve("manifest"))[VERSION_OFFSET])
        .isEqualTo(NEWEST_FORMAT);
    try (Database database = Database.open(copy)) {
      database.query("REMOVE '15' IN checked").close();
      compare(database, answers);
    }
  }

  private static void compare(Database database, List<Value> answers) {
    assertThat(database.check()).isEmpty();
    assertHas(FixtureMaker.catalog(database), answers.getFirst(), "catalog");
    for (Value line : answers.subList(1, answers.size())) {
      String query = Casts.toText(((ArrayValue) line).get(0));
      assertThat(JsonValues.of(database.query(query).toList()))
          .as(query)
          .hasToString(((ArrayValue) line).get(1).toString());
    }
  }

  /** A later release may describe things with more attributes. */
  private static void assertHas(Value actual, Value expected, String place) {
    if (expected instanceof ObjectValue object) {
      object
          .toMap()
          .forEach((name, value) -> assertHas(actual.attribute(name), value, place + " / " + name));
    } else if (place.endsWith(" / lastValue")) {
      // Writes raise a key generator, and nothing may set it back.
      assertThat(Long.parseLong(actual.toString()))
          .as(place)
          .isGreaterThanOrEqualTo(Long.parseLong(expected.toString()));
    } else {
      assertThat(actual).as(place).hasToString(expected.toString());
    }
  }

  @Test
  @EnabledIfSystemProperty(named = "release", matches = ".+")
  void addsTheDatabaseOfARelease() throws IOException {
    Path fixture = FIXTURES.resolve(System.getProperty("release"));
    assertThat(fixture).doesNotExist();
    FixtureMaker.make(
        Json.parse(Files.readString(FIXTURES.resolve("recipe.json"))),
        folder.resolve("made"),
        fixture);
  }
}
