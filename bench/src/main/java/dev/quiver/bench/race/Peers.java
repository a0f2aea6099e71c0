package dev.quiver.bench.race;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNull;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SequencedMap;
import java.util.TreeMap;
import java.util.UUID;

/** Times the peers on a workload, each loaded on its own, and remembers what they answered. */
final class Peers {
  private static final ObjectMapper JSON = new ObjectMapper();

  /** The language of each peer's queries. */
  private static final SequencedMap<String, String> LANGUAGES =
      new TreeMap<>(Map.of("DuckDB", "sql", "Kuzu", "cypher"));

  private final Workload workload;
  private final Path folder;

  Peers(Workload workload, Path folder) {
    this.workload = workload;
    this.folder = folder;
  }

  /**
   * For each query, the timing of each peer that has a form of it.
   *
   * @param reuse whether to take what an earlier run measured, where there is one
   */
  Map<Workload.Query, Map<String, Timing>> measure(
      List<Workload.Query> queries, int runs, boolean reuse) throws Exception {
    Map<Workload.Query, Map<String, Timing>> timings = new HashMap<>();
    queries.forEach(query -> timings.put(query, new TreeMap<>()));
    for (Map.Entry<String, String> peer : LANGUAGES.entrySet()) {
      List<Workload.Query> asked =
          queries.stream().filter(query -> query.texts().containsKey(peer.getValue())).toList();
      List<String> texts =
          asked.stream().map(query -> requireNonNull(query.texts().get(peer.getValue()))).toList();
      run(
          peer.getKey(),
          texts.stream().filter(text -> !reuse || !Files.exists(record(text))).toList(),
          runs);
      for (int index = 0; index < asked.size(); index++) {
        requireNonNull(timings.get(asked.get(index)))
            .put(peer.getKey(), JSON.readValue(record(texts.get(index)).toFile(), Timing.class));
      }
    }
    return timings;
  }

  private void run(String peer, List<String> texts, int runs) throws Exception {
    if (texts.isEmpty()) {
      return;
    }
    Contender contender = start(peer);
    try {
      for (String text : texts) {
        JSON.writeValue(record(text).toFile(), Timing.measure(contender, text, runs));
      }
    } finally {
      contender.close();
    }
  }

  private Contender start(String peer) throws Exception {
    List<String> setup = workload.setup().getOrDefault(peer.toLowerCase(Locale.ROOT), List.of());
    if (peer.equals("Kuzu")) {
      Contender kuzu = Kuzu.start(folder);
      for (String statement : setup) {
        kuzu.run(statement);
      }
      return kuzu;
    }
    DuckDb duckDb = new DuckDb(folder, "");
    duckDb.execute(setup);
    return duckDb;
  }

  private Path record(String text) {
    return folder.resolve(
        "peer-"
            + UUID.nameUUIDFromBytes((workload.setup().get("duckdb") + text).getBytes(UTF_8))
            + ".json");
  }
}
