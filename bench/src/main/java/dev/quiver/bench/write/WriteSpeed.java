package dev.quiver.bench.write;

import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.PreparedQuery;
import dev.quiver.store.disk.Folders;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.concurrent.Callable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** The command that times single and bulk writes, and lookups by key, in a stored database. */
@Command(
    name = "writes",
    description = "Times single and bulk writes, and lookups by key, in a stored database.")
public final class WriteSpeed implements Callable<Integer> {
  private static final String DOCUMENT =
      "{n: i, name: CONCAT('user', i), group: i % 1000, score: i / 8, address: {city:"
          + " CONCAT('city', i % 500)}}";

  @Option(
      names = "--rows",
      description = "The rows of a bulk write; there are a tenth as many single ones.")
  private int rows = 1_000_000;

  @Option(
      names = "--only",
      description = "Runs the groups whose names contain this: single, bulk or upsert.")
  private String only = "";

  @Override
  public Integer call() throws IOException {
    Path folder = Files.createTempDirectory("quiver-writes");
    System.out.println("| Operation | Count | Seconds | A second | µs each |");
    System.out.println("|---|--:|--:|--:|--:|");
    try (Database database = Database.open(folder)) {
      if ("bulk".contains(only) || "single".contains(only)) {
        database.catalog().createCollection("users");
        bulk(
            database,
            "INSERT from a range",
            rows,
            "FOR i IN 1..@n INSERT MERGE({_key: CONCAT('k', i)}, " + DOCUMENT + ") INTO users");
      }
      if ("single".contains(only)) {
        singles(database);
      }
      if ("bulk".contains(only)) {
        database.catalog().createCollection("copies");
        bulk(
            database,
            "INSERT from a collection",
            rows,
            "FOR u IN users FILTER u.n <= @n INSERT u INTO copies");
        bulk(
            database,
            "UPDATE",
            rows,
            "FOR c IN copies FILTER c.n <= @n UPDATE c WITH {score: c.score + 1} IN copies");
        bulk(database, "REMOVE", rows, "FOR c IN copies FILTER c.n <= @n REMOVE c IN copies");
      }
      if ("upsert".contains(only)) {
        upserts(database);
      }
    } finally {
      Folders.delete(folder);
    }
    return 0;
  }

  private void singles(Database database) {
    database.catalog().createCollection("events");
    single(database, "Lookup by key", "FOR u IN users FILTER u._key == @key RETURN u");
    single(
        database,
        "Single INSERT",
        "INSERT {user: @key, kind: 'click', at: DATE_NOW()} INTO events");
    single(database, "Single UPDATE", "UPDATE @key WITH {seen: true} IN users");
    single(
        database,
        "Single UPSERT by key",
        "UPSERT {_key: @key} INSERT {} UPDATE {score: OLD.score + 1} IN users");
  }

  /**
   * Each size has twice the rows of the one before, and each search value comes twice. No index
   * helps.
   */
  private void upserts(Database database) {
    for (int count = rows / 4; count <= rows; count *= 2) {
      String collection = "totals" + count;
      database.catalog().createCollection(collection);
      String upsert =
          "FOR j IN 1..@n LET i = j % (@n / 2) UPSERT {name: CONCAT('user', i), group: i % 1000}"
              + " INSERT "
              + DOCUMENT
              + " UPDATE {score: OLD.score + 1} IN "
              + collection;
      bulk(database, "UPSERT into an empty collection", count, upsert);
      bulk(database, "UPSERT again", count, upsert);
    }
  }

  /** Runs a prepared query with random keys, after as many runs to warm up. */
  private void single(Database database, String name, String aql) {
    PreparedQuery query = database.prepare(aql);
    Random random = new Random(1);
    int count = rows / 10;
    long started = 0;
    for (int run = -count; run < count; run++) {
      started = run == 0 ? System.nanoTime() : started;
      try (Cursor cursor = query.run(Map.of("key", "k" + (1 + random.nextInt(rows))))) {
        expect(name, 1, cursor.toList().size() + cursor.statistics().writesExecuted());
      }
    }
    report(name, count, started);
  }

  private static void bulk(Database database, String name, int count, String aql) {
    long started = System.nanoTime();
    try (Cursor cursor = database.query(aql, Map.of("n", count))) {
      expect(name, count, cursor.statistics().writesExecuted());
    }
    report(name, count, started);
  }

  private static void expect(String name, long expected, long actual) {
    if (actual != expected) {
      throw new IllegalStateException(
          name + " touched " + actual + " documents instead of " + expected);
    }
  }

  private static void report(String name, int count, long started) {
    double seconds = (System.nanoTime() - started) / 1e9;
    System.out.printf(
        Locale.ROOT,
        "| %s | %,d | %.2f | %,.0f | %.1f |%n",
        name,
        count,
        seconds,
        count / seconds,
        seconds * 1e6 / count);
  }
}
