package dev.quiver.tests.queries;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.engine.Catalog;
import dev.quiver.engine.Cursor;
import dev.quiver.engine.Database;
import dev.quiver.engine.Job;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/**
 * Graphs too large for a query file, which runs in every mode, and the graph methods of the API.
 */
class GraphScaleTest {
  private final Database database = Database.inMemory();

  @AfterEach
  void close() {
    database.close();
  }

  private String rows(String aql) {
    return database.query(aql).toList().toString().replace('"', '\'');
  }

  private void chain(int edges) {
    database
        .catalog()
        .createGraph(
            new Catalog.GraphInfo(
                "line",
                List.of(new Catalog.EdgeDefinition("next", List.of("stop"), List.of("stop"))),
                List.of()));
    rows("FOR i IN 0.." + edges + " INSERT {_key: TO_STRING(i), i} INTO stop");
    rows(
        "FOR i IN 1.."
            + edges
            + " INSERT {_from: CONCAT('stop/', i - 1), _to: CONCAT('stop/', i)} INTO next");
  }

  @Test
  void searchesGoAHundredThousandStepsDeep() {
    chain(100_000);
    for (String options :
        List.of(
            "{}",
            "{order: 'bfs', uniqueVertices: 'path'}",
            "{order: 'weighted', uniqueVertices: 'global'}")) {
      assertThat(
              rows(
                  "FOR v, e, p IN 100000 ANY 'stop/0' next OPTIONS "
                      + options
                      + " RETURN [v.i, SUM(p.vertices[*].i)]"))
          .as(options)
          .isEqualTo("[[100000,5000050000]]");
    }
    String ends = " 'stop/0' TO 'stop/100000' next ";
    assertThat(rows("RETURN LENGTH(FOR v IN OUTBOUND SHORTEST_PATH" + ends + "RETURN v)"))
        .isEqualTo("[100001]");
    for (String search :
        List.of(
            "OUTBOUND K_SHORTEST_PATHS",
            "OUTBOUND ALL_SHORTEST_PATHS",
            "1..100000 OUTBOUND K_PATHS")) {
      assertThat(rows("FOR p IN " + search + ends + "RETURN LENGTH(p.edges)"))
          .as(search)
          .isEqualTo("[100000]");
    }
    assertThat(
            rows(
                "FOR r IN STRONGLY_CONNECTED_COMPONENTS('line') COLLECT AGGREGATE n ="
                    + " COUNT_DISTINCT(r.component) RETURN n"))
        .isEqualTo("[100001]");
  }

  /** Enough paths for conditions to become bitmaps and for the last step to be spread in bulk. */
  @Test
  void countsAgreeWithListedPaths() {
    chain(3000);
    rows(
        "FOR i IN 0..3000 FOR j IN 1..6 INSERT {_from: CONCAT('stop/', i), _to: CONCAT('stop/', i *"
            + " j * j % 1009), j} INTO next");
    for (String filter :
        List.of(
            "v.i < 20",
            "v.i > 20",
            "e.j < 4",
            "p.edges[*].j ALL > 1",
            "p.vertices[*].i NONE == 4")) {
      String loop = "FOR s IN stop FOR v, e, p IN 2 OUTBOUND s next ";
      String listed = loop + "FILTER NOOPT(" + filter + ") ";
      for (String result :
          List.of(
              "COLLECT WITH COUNT INTO n RETURN n",
              "COLLECT k = v.i % 7 WITH COUNT INTO n RETURN n")) {
        assertThat(rows(loop + "FILTER " + filter + " " + result))
            .as(filter)
            .isEqualTo(rows(listed + result));
      }
    }
  }

  @Test
  void anIndexServesOnlyVerticesWithManyEdges() {
    chain(3000);
    rows("FOR j IN 1..3000 INSERT {_from: 'stop/0', _to: CONCAT('stop/', j % 7), j} INTO next");
    rows("INSERT {_from: 'stop/1', _to: 'stop/0', j: 5} INTO next");
    database
        .indexes()
        .create("next", Map.of("type", "persistent", "fields", List.of("_from", "j")));
    Map<String, Long> found = new HashMap<>();
    for (String start : List.of("stop/0", "stop/1")) {
      try (Cursor cursor =
          database.query(
              "RETURN LENGTH(FOR v, e IN OUTBOUND @start next FILTER e.j == 5 RETURN 1)",
              Map.of("start", start))) {
        assertThat(cursor.toList()).hasToString("[1]");
        found.put(start, cursor.statistics().scannedIndex());
      }
    }
    assertThat(found).isEqualTo(Map.of("stop/0", 1L, "stop/1", 0L));
  }

  /** Hubs have lists long enough for their useful steps to be kept, at every distance. */
  @Test
  void pathSearchesThroughHubsAgreeWithTraversals() {
    chain(40);
    rows(
        "FOR hub IN [0, 7, 19, 23, 31] FOR j IN 1..12 LET other = CONCAT('stop/', (hub + j * j * 3)"
            + " % 41) LET own = CONCAT('stop/', hub) FOR ends IN j % 3 == 0 ? [[other, own]] :"
            + " [[own, other]] INSERT {_from: ends[0], _to: ends[1]} INTO next");
    for (String walk : List.of("1..7 OUTBOUND", "3..6 INBOUND", "1..4 ANY")) {
      String pairs = "FOR s IN ['stop/0', 'stop/5'] FOR t IN ['stop/19', 'stop/12', 'stop/40'] ";
      String paths = " RETURN p.edges[*]._key) RETURN found";
      assertThat(rows(pairs + "LET found = (FOR p IN " + walk + " K_PATHS s TO t next" + paths))
          .as(walk)
          .hasSizeGreaterThan(1000)
          .isEqualTo(
              rows(
                  pairs
                      + "LET found = (FOR v, e, p IN "
                      + walk
                      + " s next OPTIONS {uniqueVertices: 'path'} FILTER NOOPT(v._id == t)"
                      + " SORT LENGTH(p.edges)"
                      + paths));
    }
  }

  @Test
  void aJobsResultLastsUntilItIsClosed() {
    chain(1);
    String read;
    try (Job job = database.startJob("SHORTEST_DISTANCES", "line", Map.of("source", "stop/0"))) {
      read = "RETURN PREGEL_RESULT('" + job.id() + "')";
      assertThat(rows(read)).isEqualTo("[[{'_key':'0','result':0},{'_key':'1','result':1}]]");
      assertThat(job.isDone()).isTrue();
    }
    assertThatThrownBy(() -> rows(read)).hasMessageContaining("there is no job");
  }

  @Test
  void droppingAGraphLeavesItsCollections() {
    chain(1);
    assertThat(database.catalog().graphs())
        .extracting(Catalog.GraphInfo::name)
        .containsExactly("line");
    database.catalog().dropGraph("line");
    assertThat(database.catalog().graphs()).isEmpty();
    assertThat(rows("RETURN LENGTH(next)")).isEqualTo("[1]");
  }
}
