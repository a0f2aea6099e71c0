package dev.quiver.bench.index;

import com.fasterxml.jackson.databind.JsonNode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Appender;
import dev.quiver.engine.Database;
import dev.quiver.engine.internal.JsonValues;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.TreeMap;
import java.util.function.IntFunction;
import java.util.function.Supplier;
import java.util.stream.Stream;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;

/** Times each kind of index beside a scan of the same collection, and compares their answers. */
@Command(
    name = "indexes",
    description = "Times index searches beside scans, and measures vector recall.")
public final class IndexSpeed implements Runnable {
  private static final int DIMENSION = 64;
  private static final int CLUSTERS = 100;
  private static final int WORDS = 50_000;
  private static final long MEASURING_NANOSECONDS = 1_000_000_000;

  @Option(
      names = "--rows",
      description = "The number of documents. There are a tenth as many vectors.")
  private int rows = 1_000_000;

  private final Random random = new Random(1);

  @Override
  public void run() {
    System.out.println(
        "| Search | Build s | Index ms | Scan ms | Ratio | Rows found |\n"
            + "|---|--:|--:|--:|--:|--:|");
    try (Database database = Database.inMemory()) {
      documents(database);
      inserts(database);
    }
    try (Database database = Database.inMemory()) {
      supernode(database);
    }
    try (Database database = Database.inMemory()) {
      vectors(database);
    }
  }

  private void documents(Database database) {
    load(
        database,
        "c",
        rows,
        id ->
            Map.of(
                "id",
                id,
                "email",
                "user" + id * 7919L % rows + "@example.com",
                "price",
                random.nextInt(rows),
                "lat",
                latitude(),
                "lng",
                longitude(),
                "text",
                word() + " " + word() + " " + word() + " " + word()));
    Supplier<Map<String, Object>> place = () -> Map.of("lat", latitude(), "lng", longitude());
    race(
        database,
        "Equal string",
        build(database, Map.of("type", "persistent", "fields", List.of("email"), "unique", true)),
        "FILTER d.email == @email",
        () -> Map.of("email", "user" + random.nextInt(rows) + "@example.com"));
    race(
        database,
        "Range of 100",
        build(database, Map.of("type", "persistent", "fields", List.of("price"))),
        "FILTER d.price >= @low AND d.price < @high",
        this::range);
    race(
        database,
        "Box (mdi)",
        build(
            database,
            Map.of("type", "mdi", "fields", List.of("lat", "lng"), "fieldValueTypes", "double")),
        "FILTER d.lat >= @lat AND d.lat <= @north AND d.lng >= @lng AND d.lng <= @east",
        () -> {
          double south = latitude();
          double west = longitude();
          return Map.of("lat", south, "north", south + 1, "lng", west, "east", west + 1);
        });
    double geo = build(database, Map.of("type", "geo", "fields", List.of("lat", "lng")));
    race(
        database,
        "Nearest 10 points",
        geo,
        "SORT DISTANCE(d.lat, d.lng, @lat, @lng) LIMIT 10",
        place);
    race(database, "Within 50 km", geo, "FILTER DISTANCE(d.lat, d.lng, @lat, @lng) < 50000", place);
    race(
        database,
        "FULLTEXT",
        build(database, Map.of("type", "fulltext", "fields", List.of("text"))),
        "FOR d IN FULLTEXT(c, 'text', @word) RETURN d.id",
        "FOR d IN c FILTER CONTAINS(d.text, @word) RETURN d.id",
        () -> Map.of("word", word()));
  }

  private void inserts(Database database) {
    database.indexes().list("c").stream()
        .skip(2)
        .forEach(index -> database.indexes().drop("c", index.path("name").asText()));
    int[] next = {0};
    double milliseconds =
        median(
            () ->
                database
                    .query("INSERT {email: @email} INTO c", Map.of("email", "new" + next[0]++))
                    .close(),
            3);
    System.out.printf(
        Locale.ROOT, "| One INSERT under the unique index | | %.3f | | | |%n", milliseconds);
  }

  private void supernode(Database database) {
    database.catalog().createEdgeCollection("c");
    load(database, "v", rows, id -> Map.of("_key", "k" + id, "id", id));
    load(
        database,
        "c",
        rows,
        id ->
            Map.of("_from", "v/k0", "_to", "v/k" + id * 7919L % rows, "at", random.nextInt(rows)));
    String query =
        "FOR v, e IN OUTBOUND 'v/k0' c %s FILTER e.at >= @low AND e.at < @high RETURN v.id";
    race(
        database,
        "100 of one vertex's edges",
        build(database, Map.of("type", "persistent", "fields", List.of("_from", "at"))),
        query.formatted(""),
        query.formatted("OPTIONS {indexHint: {c: {'outbound': {base: 'edge'}}}}"),
        this::range);
  }

  private Map<String, Object> range() {
    int low = random.nextInt(rows);
    return Map.of("low", low, "high", low + 100);
  }

  private void vectors(Database database) {
    List<double[]> centres =
        Stream.generate(() -> random.doubles(DIMENSION, -1, 1).toArray()).limit(CLUSTERS).toList();
    Supplier<ArrayValue> vector =
        () ->
            new ArrayValue(
                Arrays.stream(centres.get(random.nextInt(CLUSTERS)))
                    .mapToObj(centre -> Value.of(centre + random.nextGaussian() / 4))
                    .toList());
    load(database, "c", rows / 10, id -> Map.of("id", id, "v", vector.get()));
    double seconds =
        build(
            database,
            Map.of(
                "type",
                "vector",
                "fields",
                List.of("v"),
                "params",
                Map.of("metric", "l2", "dimension", DIMENSION)));
    for (String filter : List.of("", "FILTER d.id % 2 == 0 ")) {
      String query = "FOR d IN c " + filter + "SORT L2(d.v, @q) LIMIT 10 RETURN d.id";
      race(
          database,
          filter.isEmpty() ? "Nearest 10 vectors" : "The same among half of them",
          seconds,
          query.replace("L2", "APPROX_NEAR_L2"),
          query.replace("L2", "L2_DISTANCE"),
          () -> Map.of("q", vector.get()));
    }
  }

  private double latitude() {
    return Math.toDegrees(Math.asin(random.nextDouble(-1, 1)));
  }

  private double longitude() {
    return random.nextDouble(-180, 180);
  }

  /** All have one length, so that none is part of another. */
  private String word() {
    return "w" + (100_000 + random.nextInt(WORDS));
  }

  private static void load(
      Database database, String collection, int count, IntFunction<Map<String, Object>> documents) {
    try (Appender appender = database.appender(collection)) {
      for (int id = 0; id < count; id++) {
        Map<String, Value> document = new TreeMap<>(JsonValues.ofAll(documents.apply(id)));
        appender.append(ObjectValue.of(document));
      }
      appender.commit();
    }
  }

  private static double build(Database database, Map<String, Object> definition) {
    long started = System.nanoTime();
    database.indexes().create("c", definition);
    return (System.nanoTime() - started) / 1e9;
  }

  private static void race(
      Database database,
      String name,
      double seconds,
      String clauses,
      Supplier<Map<String, Object>> values) {
    String rest = clauses + " RETURN d.id";
    race(
        database,
        name,
        seconds,
        "FOR d IN c " + rest,
        "FOR d IN c OPTIONS {disableIndex: true} " + rest,
        values);
  }

  /**
   * Each run has other bind values. The last column is the share of the scan's rows that the index
   * gave.
   */
  private static void race(
      Database database,
      String name,
      double seconds,
      String indexed,
      String scanning,
      Supplier<Map<String, Object>> values) {
    List<Map<String, Object>> samples = Stream.generate(values).limit(1000).toList();
    int[] runs = {0, 0};
    List<List<JsonNode>> exact = new ArrayList<>();
    double scan =
        median(
            () ->
                exact.add(
                    database.query(scanning, samples.get(runs[0]++ % samples.size())).toList()),
            50);
    double index =
        median(() -> database.query(indexed, samples.get(runs[1]++ % samples.size())).toList(), 50);
    long wanted = 0;
    long found = 0;
    for (int sample = 0; sample < Math.min(exact.size(), samples.size()); sample++) {
      wanted += exact.get(sample).size();
      found +=
          database.query(indexed, samples.get(sample)).toList().stream()
              .filter(exact.get(sample)::contains)
              .count();
    }
    System.out.printf(
        Locale.ROOT,
        "| %s | %.1f | %.3f | %.1f | %.0f× | %.1f%% of %d |%n",
        name,
        seconds,
        index,
        scan,
        scan / index,
        100.0 * found / wanted,
        wanted);
  }

  /** The median milliseconds of the later half of a second's runs, or of so many. */
  private static double median(Runnable work, int leastRuns) {
    List<Long> times = new ArrayList<>();
    for (long end = System.nanoTime() + MEASURING_NANOSECONDS;
        times.size() < leastRuns || System.nanoTime() < end; ) {
      long started = System.nanoTime();
      work.run();
      times.add(System.nanoTime() - started);
    }
    List<Long> later = times.subList(times.size() / 2, times.size()).stream().sorted().toList();
    return later.get(later.size() / 2) / 1e6;
  }
}
