package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.engine.Internals;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import java.nio.file.Path;
import java.util.List;
import picocli.CommandLine;

/**
 * Runs typical commands, so that the launcher's ahead-of-time cache holds the classes that they
 * need and the profiles of their loops.
 *
 * <p>Every class in the cache is loaded at every start. So another JVM writes the files that this
 * one reads, which keeps the writers' two thousand classes out.
 */
final class Training {
  private static final List<String> FILE_FORMATS = List.of("parquet", "csv", "jsonl", "arrow");

  /** Each query's loops must be hot, or the cache holds no profile of them. */
  private static final int ROWS = 200_000;

  private static final String TABLE =
      "FOR i IN 1.."
          + ROWS
          + " LET h = (i * 7919) % 100003 RETURN {id: i, small: h % 50, wide: h * 90071992547,"
          + " price: h / 100, maybe: h % 9 > 0 ? h % 1000 : null, kind: CONCAT('kind', h % 12),"
          + " label: CONCAT('L', h % 5000), text: CONCAT('row ', h, ' of säme text'), day:"
          + " LEFT(DATE_ISO8601(h * 1e6), 10)%s}";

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
          "FOR r IN t FILTER r.text != '' AND r.text LIKE '%1%' COLLECT k = r.text, l = r.label"
              + " WITH COUNT INTO n SORT n DESC LIMIT 10 RETURN {k, n}",
          "FOR a IN t FILTER a.kind == 'kind3' FOR b IN t FILTER b.id == a.maybe COLLECT k ="
              + " a.small, d = b.day AGGREGATE s = SUM(b.price) SORT s DESC LIMIT 5 RETURN [k, d,"
              + " s]",
          "FOR r IN t SORT r.price DESC LIMIT 3 RETURN r");

  private static final String NESTED_QUERY =
      "FOR r IN t FILTER r.owner.id > 5 FOR p IN r.parts COLLECT k = r.owner.place.name, g = p.tag"
          + " AGGREGATE s = SUM(p.n) RETURN [k, g, s]";

  private static final Console SILENT =
      new Console(
          InputStream.nullInputStream(),
          OutputStream.nullOutputStream(),
          new PrintWriter(Writer.nullWriter()),
          true,
          false,
          80);

  private Training() {}

  /** Runs the step {@code write} or {@code read}, in a folder that the launcher provides. */
  static void run(String step, Path folder) {
    // The JVM that assembles the cache lacks the Vector API, and fails on any class that needs it.
    System.setProperty("quiver.simd", "false");
    if (step.equals("write")) {
      write(folder);
    } else {
      read(folder);
    }
  }

  private static void write(Path folder) {
    for (String format : FILE_FORMATS) {
      command(
          "query",
          "--output",
          table(folder, format),
          TABLE.replace("%s", format.equals("csv") ? "" : NESTED));
    }
    command("import", "--db", folder.resolve("db").toString(), "t", table(folder, "parquet"));
  }

  private static void read(Path folder) {
    Internals.warmUp(1);
    for (String format : FILE_FORMATS) {
      String load = "t=" + table(folder, format);
      TABLE_QUERIES.forEach(query -> command("query", "--load", load, query));
      if (!format.equals("csv")) {
        command("query", "--load", load, NESTED_QUERY);
      }
    }
    String database = folder.resolve("db").toString();
    for (String format : List.of("table", "jsonl", "csv", "json")) {
      command("query", "--db", database, "--format", format, TABLE_QUERIES.getFirst());
    }
    // Past QuiverCommand: cached, it would have picocli's jar opened at every start.
    int _ =
        new CommandLine(new ExplainCommand(SILENT))
            .execute("--profile", "--db", database, NESTED_QUERY);
    command("--version");
    int _ = Main.run(SILENT, "query", "RETURN");
  }

  private static String table(Path folder, String format) {
    return folder.resolve("table." + format).toString();
  }

  private static void command(String... arguments) {
    if (Main.run(SILENT, arguments) != 0) {
      throw new IllegalStateException("this failed: " + String.join(" ", arguments));
    }
  }
}
