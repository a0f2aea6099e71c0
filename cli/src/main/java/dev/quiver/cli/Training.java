package dev.quiver.cli;

import dev.quiver.engine.Internals;
import dev.quiver.cli.terminal.Console;
import dev.quiver.store.disk.Folders;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * Runs typical commands, so that the launcher's ahead-of-time cache holds the classes they need.
 */
final class Training {
  private static final List<String> QUERIES =
      List.of(
          "RETURN 1",
          "FOR v IN v FILTER v.n > 0 AND v.s != 'x' COLLECT s = v.s AGGREGATE t = SUM(v.n * 1.5), a"
              + " = AVG(v.n), m = MAX(v.n) SORT t DESC LIMIT 5 RETURN {s, t, a, m}",
          "FOR v IN v FOR e IN e FILTER e._from == v._id COLLECT k = v._key INTO g RETURN [k,"
              + " LENGTH(g), g[*].e.o.tags[**]]",
          "FOR v IN v LET near = (FOR w, e, p IN 1..2 OUTBOUND v e RETURN DISTINCT w._key) SORT v.s"
              + " RETURN MERGE(v, {near})",
          "FOR e IN e FOR t IN e.o.tags FILTER t LIKE 'a%' OR t IN ['b'] COLLECT u = UPPER(t) WITH"
              + " COUNT INTO n RETURN n > 1 ? CONCAT(u, n) : null");

  /** Enough for the loops over a batch to be compiled, so that the cache holds their profiles. */
  private static final int ROWS = 150_000;

  private static final String TABLE =
      "FOR i IN 1.."
          + ROWS
          + " LET h = (i * 7919) % 100003 RETURN {id: i, small: h % 50, wide: h * 31, price: h /"
          + " 100, maybe: h % 9 > 0 ? h % 1000 : null, kind: CONCAT('kind', h % 12), text:"
          + " CONCAT('row ', h, ' of some text'), day: LEFT(DATE_ISO8601(h * 1e6), 10)%s}";

  private static final String NESTED =
      ", owner: {id: h % 999, place: {name: CONCAT('p', h % 40)}}, parts: [{n: h % 4, tag: 'a'},"
          + " {n: 2, tag: 'b'}]";

  private static final List<String> TABLE_QUERIES =
      List.of(
          "FOR r IN t COLLECT k = r.kind AGGREGATE s = SUM(r.small), a = AVG(r.price * (1 +"
              + " r.maybe)), n = COUNT(1) RETURN [k, s, a, n]",
          "FOR r IN t FILTER r.day >= '1971-01-01' AND r.small < 40 AND r.price > 2.5 COLLECT"
              + " AGGREGATE s = SUM(r.price), m = MAX(r.wide), d = COUNT_DISTINCT(r.wide) RETURN"
              + " {s, m, d}",
          "FOR r IN t FILTER r.text != '' AND r.text LIKE '%1%' COLLECT k = r.text WITH COUNT INTO"
              + " n SORT n DESC LIMIT 10 RETURN {k, n}",
          "FOR a IN t FILTER a.kind == 'kind3' FOR b IN t FILTER b.id == a.wide COLLECT k ="
              + " a.small, d = b.day AGGREGATE s = SUM(b.price) SORT s DESC LIMIT 5 RETURN [k, d,"
              + " s]",
          "FOR r IN t SORT r.price DESC LIMIT 3 RETURN r");

  private static final String NESTED_QUERY =
      "FOR r IN t FILTER r.owner.id > 5 FOR p IN r.parts COLLECT k = r.owner.place.name, g = p.tag"
          + " AGGREGATE s = SUM(p.n) RETURN [k, g, s]";

  private Training() {}

  static void run() throws IOException {
    // The JVM that assembles the cache lacks the Vector API, and fails on any class that needs it.
    System.setProperty("quiver.simd", "false");
    Path vertices = Files.createTempFile("quiver-", ".csv");
    Path edges = Files.createTempFile("quiver-", ".jsonl");
    Path database = Files.createTempDirectory("quiver-");
    try {
      Files.writeString(vertices, "_key,n,s\na,1,\"x\"\nb,2.5,y\nc,,y\n");
      Files.writeString(
          edges, "{\"_from\":\"v/a\",\"_to\":\"v/b\",\"o\":{\"tags\":[\"a\",\"b\"]}}\n");
      Console console =
          new Console(
              InputStream.nullInputStream(),
              OutputStream.nullOutputStream(),
              new PrintWriter(Writer.nullWriter()),
              true,
              false,
              80);
      List<String> formats = List.of("table", "jsonl", "csv", "json");
      for (int index = 0; index < QUERIES.size(); index++) {
        Main.run(
            console,
            "query",
            "--load",
            "v=" + vertices,
            "--load",
            "e=" + edges,
            "--format",
            formats.get(index % formats.size()),
            QUERIES.get(index));
      }
      Main.run(console, "query", "--db", database.toString(), "RETURN 1");
      Internals.warmUp(2);
scanFiles(console);
Main.run(console, "explain", "RETURN 1");
      Main.run(console, "query", "RETURN");
      Main.run(console, "--help");
    } finally {
      Files.delete(vertices);
      Files.delete(edges);
      Folders.delete(database);
    }
  }

  private static void scanFiles(Console console) throws IOException {
    Path folder = Files.createTempDirectory("quiver-");
    try {
      for (String format : List.of("parquet", "csv", "jsonl", "arrow")) {
        Path file = folder.resolve("table." + format);
        boolean flat = format.equals("csv");
        Main.run(
            console, "query", "--output", file.toString(), TABLE.replace("%s", flat ? "" : NESTED));
        TABLE_QUERIES.forEach(query -> Main.run(console, "query", "--load", "t=" + file, query));
        if (!flat) {
          Main.run(console, "query", "--load", "t=" + file, NESTED_QUERY);
        }
      }
    } finally {
      Folders.delete(folder);
    }
  }
}
