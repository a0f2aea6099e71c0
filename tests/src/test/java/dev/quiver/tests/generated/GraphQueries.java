package dev.quiver.tests.generated;

import java.util.ArrayList;
import java.util.List;
import java.util.function.Supplier;

/**
 * Queries over {@link RandomGraphs}, in the forms that the planner's graph rules look for and some
 * near them.
 */
final class GraphQueries {
  private static final String PATH = "[p.vertices[*]._id, p.edges[*]._id]";
  private static final String WEIGHTS = "weightAttribute: 'w', defaultWeight: 2";

  private final Dice dice;
  private boolean global;

  private GraphQueries(Dice dice) {
    this.dice = dice;
  }

  private static Trial unordered(String query) {
    return new Trial(query, false, false);
  }

  /** Paths or parts of them, under any options, pruning and filters. */
  static Trial traversal(Dice dice) {
    GraphQueries maker = new GraphQueries(dice);
    String loop = maker.starts() + maker.loop("v, e, p", "s", true) + maker.filters();
    String value =
        maker.global
            ? dice.oneOf("v._id", "v", "[v._id, LAST(p.weights)]")
            : dice.oneOf(
                PATH,
                "[v, e]",
                "[e._from, e._to, DOCUMENT(e._to).n, DOCUMENT(e._from).n]",
                "p",
                "[v._id, e.w, LENGTH(p.edges), LENGTH(p.vertices), p.weights]",
                "[p.vertices[1]._id, p.edges[-2]._id, LAST(p.edges)._id, FIRST(p.vertices).n,"
                    + " p.edges[0].w, p.vertices[-3].n]");
    return unordered(
        loop
            + dice.oneOf(
                "RETURN [s._id, " + value + "]",
                "COLLECT k = " + value + " WITH COUNT INTO c RETURN [k, c]"));
  }

  /**
   * Paths under conditions that the indexes of {@link RandomGraphs#indexed} can serve.
   *
   * @param steered whether they may steer a traversal of globally unique vertices
   */
  static Trial indexable(Dice dice, boolean steered) {
    GraphQueries maker = new GraphQueries(dice);
    String loop = maker.loop("v, e, p", "s", true);
    if (maker.global && !steered) {
      return indexable(dice, false);
    }
    return unordered(
        (dice.percent(50) ? maker.starts() : "FOR s IN a FILTER s.id == " + dice.below(3) + " ")
            + loop
            + String.join("", dice.some(1, 2, maker::edgeFilter))
            + (dice.percent(25) ? maker.filters() : "")
            + dice.oneOf("", "", "", "", "", "FILTER v._id == 'a/1' ")
            + dice.oneOf(
                "RETURN " + PATH,
                "RETURN " + PATH,
                "RETURN [s._id, v._id, e]",
                "COLLECT WITH COUNT INTO c RETURN c",
                "COLLECT k = v._id WITH COUNT INTO c RETURN [k, c]",
                "COLLECT k = s._id, t = v._id RETURN [k, t]"));
  }

  /** One or two tests, in which {@code #} stands for the edge and {@code ~} for a quantifier. */
  private String edgeFilter() {
    String tests =
        dice.oneOf(
            "#.w ~== 1",
            "#.w ~== null",
            "#.w ~!= null",
            "#.w ~< 3",
            "#.w ~>= s.n",
            "#.w ~<= @NUMBER",
            "#.w ~> 0 AND #.w ~<= 4",
            "#.w ~IN [0, 2, 2, 'x', null]",
            "#.w ~IN @NUMBERS",
            "#.o.t ~== @STRING",
            "#.o.t ~== null",
            "#.o.t ~IN ['a', 'B'] AND #.w ~> 0",
            "#.o.t ~== 'a' AND #.x ~<= 1",
            "#.x ~>= 0 AND #.y ~< 2",
            "#.x ~< s.n",
            "#.y ~== null");
    if (dice.percent(50)) {
      return "FILTER " + tests.replace("#", "p.edges[*]").replace("~", "ALL ") + " ";
    }
    String single =
        dice.percent(70)
            ? tests
            : dice.oneOf(
                "1 IN #.tags",
                "#.tags ANY IN [null, 2]",
                "#.w >= p.edges[0].w",
                "#.x <= p.vertices[0].n",
                "#.w > p.vertices[1].n",
                "#.w == v.n",
                "#.w > #.x");
    return "FILTER "
        + single.replace("#", dice.oneOf("e", "p.edges[0]", "p.edges[1]")).replace("~", "")
        + " ";
  }

  /** Counts and sets of vertices, which need no paths. */
  static Trial aggregate(Dice dice) {
    GraphQueries maker = new GraphQueries(dice);
    String starts = maker.starts();
    boolean chained = dice.percent(25);
    String loop =
        (chained ? maker.step("u", "s") : "")
            + maker.loop("v, e, p", chained ? "u" : "s", dice.percent(15))
            + (dice.percent(50) ? maker.filters() : "");
    return unordered(
        starts
            + dice.oneOf(
                loop + "COLLECT WITH COUNT INTO c RETURN c",
                loop + "COLLECT k = s.n WITH COUNT INTO c RETURN [k, c]",
                loop
                    + "COLLECT k = v.n AGGREGATE c = COUNT(1), t = SUM(v.n), m = MAX(v._id) RETURN"
                    + " [k, c, t, m]",
                loop
                    + "COLLECT AGGREGATE c = COUNT(1), t = SUM(v.n), x = SUM(v._key), y = AVG(v.n)"
                    + " RETURN [c, t, x, y]",
                loop
                    + "COLLECT AGGREGATE c = COUNT(1), t = SUM(s.n), x = SUM(s._key) RETURN [c, t,"
                    + " x]",
                loop + "COLLECT k = s._id, t = v._id RETURN [k, t]",
                loop + "COLLECT t = v._id RETURN t",
                loop + "COLLECT k = s._id RETURN k",
                loop + "COLLECT k = s._id AGGREGATE c = COUNT_DISTINCT(v._id) RETURN [k, c]",
                "RETURN [s._id, LENGTH(" + loop + "RETURN 1)]",
                "RETURN [s._id, LENGTH(" + loop + "RETURN DISTINCT v._id)]",
                "RETURN [s._id, SUM(" + loop + "RETURN v.n)]",
                "FILTER LENGTH(" + loop + "LIMIT 1 RETURN 1) > 0 RETURN s._id"));
  }

  /** Traversals of which only the set of vertices shows. */
  static Trial reachable(Dice dice) {
    GraphQueries maker = new GraphQueries(dice);
    String starts = maker.starts();
    String loop = maker.loop("v, e, p", "s", true) + maker.filters();
    return unordered(
        starts
            + dice.oneOf(
                loop + "RETURN DISTINCT v._id",
                loop + "SORT v.n RETURN DISTINCT v",
                loop + "RETURN DISTINCT [s._id, v.n]",
                loop + "FOR t IN b FILTER t.n == v.n RETURN DISTINCT t._id",
                loop + "COLLECT AGGREGATE c = COUNT_DISTINCT(v._id), m = MAX(v.n) RETURN [c, m]",
                "RETURN [s._id, 'a/1' IN (" + loop + "RETURN v._id)]",
                "RETURN [s._id, SORTED_UNIQUE(" + loop + "RETURN v._id)]",
                "RETURN [s._id, LENGTH(" + loop + "FILTER v._id == 'a/2' RETURN 1) > 0]",
                "FILTER !LENGTH(" + loop + "FILTER v.n == 3 RETURN 1) RETURN s._id"));
  }

  /** Paths that must end at a given vertex. */
  static Trial closed(Dice dice) {
    GraphQueries maker = new GraphQueries(dice);
    String target =
        dice.oneOf(
            "s._id", "s._id", "s._key", "s._key", "s._key", "t._id", "'a/1'", "'a/99'", "null", "s",
            "s.n");
    String loops =
        dice.percent(50)
            ? maker.step("u", "s")
                + (dice.percent(50) ? maker.step("w", "u") : maker.loop("w", "u", false))
                + dice.oneOf("", "", "FILTER w.n != 2 ")
                + maker.step("v, e", "w")
            : maker.loop("v, e, p", "s", true) + (dice.percent(30) ? maker.filters() : "");
    return unordered(
        maker.starts()
            + (target.equals("t._id") ? "FOR t IN " + dice.oneOf("a ", "b ") : "")
            + loops
            + (target.equals("s._key")
                ? dice.oneOf(
                    "FILTER v._key == s._key",
                    "FILTER v == s",
                    "FILTER v.n == s.n",
                    "FILTER v.id == s.id",
                    "FILTER v.id == s.id")
                : dice.oneOf(
                    "FILTER v._id == " + target,
                    "FILTER " + target + " == v._id",
                    "FILTER " + target + (maker.global ? " == v._id" : " == e._to")))
            + (maker.global || dice.percent(50)
                ? " COLLECT k = s._id WITH COUNT INTO c RETURN [k, c]"
                : " RETURN [s._id, v._id, e._id]"));
  }

  /** Two ways to one vertex. */
  static Trial meeting(Dice dice) {
    GraphQueries maker = new GraphQueries(dice);
    return unordered(
        maker.starts()
            + maker.step("u", "s")
            + maker.step("w, x", dice.oneOf("u", "u._id"))
            + maker.step("v, y", dice.oneOf("s", "'a/1'", "'a/99'", "u"))
            + dice.oneOf(
                "FILTER v._id == w._id ",
                "FILTER w._id == y._to ",
                "FILTER x._to == y._from ",
                "FILTER v._key == w._key ")
            + dice.oneOf("COLLECT WITH COUNT INTO c RETURN c", "RETURN [u._id, x._id, y._id]"));
  }

  /** Loops over edge collections, joined and grouped by their ends. */
  static Trial edgeJoin(Dice dice) {
    Supplier<String> end = () -> dice.oneOf("._from", "._to");
    String first =
        dice.oneOf(
            "FOR x IN e ",
            "FOR x IN e FILTER x.w != 1 ",
            "FOR x IN e FILTER x"
                + end.get()
                + dice.oneOf(
                    " == 'a/1' ",
                    " == 'a/99' ",
                    " == null ",
                    " == {_id: 'a/1'} ",
                    " IN ['a/0', 'b/0', 'a/0', 3] ",
                    " IN 'a/0' "),
            new GraphQueries(dice).starts()
                + "FOR x IN e FILTER x"
                + end.get()
                + dice.oneOf(" == s._id ", " == s._id ", " == s "));
    String second =
        "FOR y IN "
            + dice.oneOf("e", "e", "f")
            + " FILTER y"
            + end.get()
            + " == x"
            + end.get()
            + " ";
    String third =
        "FOR z IN e FILTER z"
            + end.get()
            + " == y"
            + end.get()
            + " AND z"
            + end.get()
            + " == x"
            + end.get()
            + " ";
    String key = "COLLECT k = x" + end.get();
    return unordered(
        first
            + dice.oneOf(
                "RETURN x",
                "COLLECT k = DOCUMENT(x._to).n, l = DOCUMENT(x"
                    + end.get()
                    + ").n WITH COUNT INTO c RETURN [k, l, c]",
                "FOR v IN a FILTER v._id == x._from FOR w IN a FILTER w._id == x._to COLLECT k ="
                    + " v.n, l = w.n WITH COUNT INTO c RETURN [k, l, c]",
                key + " WITH COUNT INTO c RETURN [k, c]",
                key + " AGGREGATE t = SUM(x.w), m = MAX(x._to) RETURN [k, t, m]",
                key + ", l = x" + end.get() + " WITH COUNT INTO c RETURN [k, l, c]",
                "RETURN [x._id, LENGTH(" + second + "RETURN 1)]",
                "FOR v IN "
                    + dice.oneOf("a", "b")
                    + " FILTER v._id == x"
                    + end.get()
                    + dice.oneOf(" ", " AND v.n != 1 ")
                    + dice.oneOf(
                        "RETURN [x._id, v]", "COLLECT n = v.n WITH COUNT INTO c RETURN [n, c]"),
                second + "RETURN [x._id, y._id, y._from, y._to]",
                second + "COLLECT WITH COUNT INTO c RETURN c",
                second + "COLLECT k = y" + end.get() + " WITH COUNT INTO c RETURN [k, c]",
                second + third + "RETURN [x._id, y._id, z._id]"));
  }

  /** What is defined about the order of paths, although that of a vertex's edges is not. */
  static Trial order(Dice dice) {
    GraphQueries maker = new GraphQueries(dice);
    String loop =
        "FOR v, e, p IN "
            + dice.oneOf("0..2", "1..3", "0..3")
            + " "
            + maker.direction()
            + " s "
            + maker.edges()
            + dice.oneOf("", " PRUNE v.n == 2");
    String unique = dice.oneOf("", ", uniqueVertices: 'path'", ", uniqueVertices: 'global'");
    String weighted = unique.contains("global") ? loop.replaceFirst("\\.\\.\\d", "..99") : loop;
    return new Trial(
        "FOR s IN a SORT s._key "
            + dice.oneOf(
                loop
                    + " OPTIONS {order: 'bfs'"
                    + unique
                    + "} "
                    + dice.oneOf("", "LIMIT 2, 9 ")
                    + "RETURN [s._key, LENGTH(p.edges)]",
                weighted
                    + " OPTIONS {order: 'weighted', "
                    + WEIGHTS
                    + unique
                    + "} RETURN [s._key, LAST(p.weights)]",
                loop + " RETURN s._key",
                "LET all_ = ("
                    + loop
                    + " RETURN p.edges[*]._id) RETURN (0..LENGTH(all_))[* FILTER CURRENT > 0 AND"
                    + " CURRENT < LENGTH(all_) RETURN SLICE(all_[CURRENT - 1], 0,"
                    + " LENGTH(all_[CURRENT]) - 1) == POP(all_[CURRENT])]"),
        true,
        false);
  }

  static Trial pathSearch(Dice dice) {
    GraphQueries maker = new GraphQueries(dice);
    String ends = " s TO t " + maker.edges() + " ";
    String direction = maker.direction();
    String options = dice.oneOf("", "OPTIONS {" + WEIGHTS + "} ");
    String cost = options.isEmpty() ? "1" : "(IS_NUMBER(e.w) ? e.w : 2)";
    String filter =
        dice.oneOf(
            "",
            "",
            "FILTER p.edges[*].w ALL < 3 ",
            "FILTER p.vertices[*].n NONE == 2 ",
            "FILTER 1 NOT IN p.edges[*].w AND p.vertices[*].n ALL != 0 ",
            "FILTER p.edges[*].w ANY == 1 ");
    String ranked = "FOR p IN " + direction + " K_SHORTEST_PATHS" + ends + options + filter;
    return unordered(
        maker.starts()
            + "FOR t IN "
            + dice.oneOf("['a/0', 'a/1', 'a/99', 'b/0', 'b/2'] ", "b ", "['a/1'] ")
            + dice.oneOf(
                "RETURN [s, t, SUM(FOR v, e IN "
                    + direction
                    + " SHORTEST_PATH"
                    + ends
                    + options
                    + "RETURN e == null ? 100 : "
                    + cost
                    + ")]",
                ranked + "RETURN [" + PATH + ", p.weight]",
                "RETURN [s, t, (" + ranked + "LIMIT 4 RETURN p.weight)]",
                "FOR p IN " + direction + " ALL_SHORTEST_PATHS" + ends + filter + "RETURN p",
                "FOR p IN "
                    + maker.depths()
                    + " "
                    + direction
                    + " K_PATHS"
                    + ends
                    + filter
                    + "RETURN "
                    + PATH,
                "RETURN [s, t, (FOR p IN 0..9 "
                    + direction
                    + " K_PATHS"
                    + ends
                    + "RETURN LENGTH(p.edges))]"));
  }

  private String starts() {
    return dice.oneOf(
        "FOR s IN a ",
        "FOR s IN a ",
        "FOR s IN a ",
        "FOR s IN b ",
        "FOR s IN a FILTER s.n != 1 ",
        "FOR s IN ['a/0', 'a/99', {_id: 'b/1'}, 'a/0', 'gone/1', 7] ");
  }

  private String direction() {
    return dice.oneOf("OUTBOUND", "OUTBOUND", "INBOUND", "ANY");
  }

  private String edges() {
    return dice.oneOf("e", "e", "e", "f, e", "e, ANY f", "INBOUND f, e", "GRAPH 'g'");
  }

  private String depths() {
    return dice.oneOf(
        "1", "1..1", "2..2", "2..2", "3..3", "0..0", "0..2", "1..2", "1..2", "1..3", "1..3", "2..3",
        "0..3");
  }

  private String step(String variables, String start) {
    return "FOR " + variables + " IN " + direction() + " " + start + " e ";
  }

  private String loop(String variables, String start, boolean mayPrune) {
    String order = dice.oneOf("dfs", "dfs", "dfs", "bfs", "bfs", "weighted");
    String vertices =
        dice.oneOf(
            "none",
            "none",
            "none",
            "path",
            order.equals("dfs") ? "none" : "global",
            order.equals("dfs") ? "none" : "global");
    global |= vertices.equals("global");
    String edges = edges();
    List<String> options =
        new ArrayList<>(
            List.of("order: '" + order + "'", "uniqueVertices: '" + vertices + "'", WEIGHTS));
    options.addAll(
        dice.some(
            0,
            1,
            () ->
                dice.oneOf(
                    "uniqueEdges: 'none'",
                    "uniqueEdges: 'none'",
                    "parallelism: 2",
                    "vertexCollections: 'a'",
                    "edgeCollections: ['e']")));
    String prune =
        mayPrune && dice.percent(35)
            ? " PRUNE "
                + (global
                    ? "v.n == 2"
                    : dice.oneOf(
                        "v.n == 2",
                        "e.w > 2",
                        "v.n == s.n AND e != null",
                        "LENGTH(p.edges) == 2",
                        "SUM(p.edges[*].w) > 3",
                        "p.vertices[-2].n == 1"))
            : "";
    return "FOR "
        + variables
        + " IN "
        // Which of two equally cheap paths wins is undefined, so their lengths must not matter.
        + (order.equals("weighted") && vertices.equals("global")
            ? dice.oneOf("0..99", "1..99")
            : depths())
        + " "
        + direction()
        + " "
        + start
        + " "
        + edges
        + prune
        + " OPTIONS {"
        + String.join(", ", options)
        + "} ";
  }

  /**
   * Path filters steer a traversal of globally unique vertices, which the interpreter does not
   * model.
   */
  private String filters() {
    return String.join(
        "",
        dice.some(
            0,
            2,
            () ->
                "FILTER "
                    + (global
                        ? dice.oneOf("v.n == 1", "v._id != s._id", "v != null")
                        : dice.oneOf(
                            "v.n == 1",
                            "v.n == 1",
                            "v.n > s.n",
                            "v == null",
                            "e.w < 3",
                            "v._id != s._id",
                            "p.edges[*].w ALL < 3",
                            "p.edges[*].w ALL < 3",
                            "p.edges[*].w NONE == 1",
                            "p.edges[*].w ANY == 1",
                            "p.vertices[*].n ALL != 2",
                            "p.vertices[*].n NONE IN [0, 3]",
                            "p.vertices[*].n NONE IN s.n",
                            "p.edges[*].w ALL >= s.n",
                            "p.edges[0].w > 0",
                            "p.edges[1].w != 1",
                            "p.edges[1].w == null",
                            "p.vertices[0].n == 1",
                            "p.vertices[1].n < 2",
                            "p.vertices[2].n == s.n",
                            "p.edges[-1].w > 1",
                            "p.vertices[-2].n == 1",
                            "p.edges[-2].w < e.w",
                            "2 NOT IN p.vertices[*].n",
                            "p.vertices ALL != null",
                            "e._from != 'a/1'",
                            "p.edges[0].w < p.edges[1].w",
                            "p.edges[* FILTER CURRENT.w > 0].w ALL < 3",
                            "p.edges[* LIMIT 1].w ALL < 3"))
                    + " "));
  }
}
