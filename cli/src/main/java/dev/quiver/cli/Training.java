package dev.quiver.cli;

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

  private Training() {}

  static void run() throws IOException {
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
      Main.run(console, "explain", "RETURN 1");
      Main.run(console, "query", "RETURN");
      Main.run(console, "--help");
    } finally {
      Files.delete(vertices);
      Files.delete(edges);
      Folders.delete(database);
    }
  }
}
