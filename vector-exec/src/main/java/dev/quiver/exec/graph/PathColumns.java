package dev.quiver.exec.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.runtime.BatchConsumer;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.QueryStatistics;
import dev.quiver.exec.runtime.Worker;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.traversal.PathBatch;
import dev.quiver.graph.traversal.PathTree;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;

/** Turns paths into rows: the input's variables, and those parts of the paths that are read. */
final class PathColumns {
  /** A batch of long paths is cut so that its lists hold about this many elements. */
  private static final int MOST_ELEMENTS = 1 << 17;

  private final OpenGraph graph;
  private final BatchLayout layout;
  private final int[] carried;
  private final List<PathPart> parts = new ArrayList<>();
  private final boolean buildsLists;

  PathColumns(
      BatchLayout input, Map<Variable, PathPart> outputs, Set<Variable> needed, OpenGraph graph) {
    this.graph = graph;
    BatchLayout kept = input.retain(needed);
    carried = input.positions(kept);
    List<Variable> added = outputs.keySet().stream().filter(needed::contains).toList();
    added.forEach(variable -> parts.add(requireNonNull(outputs.get(variable))));
    layout = kept.append(added);
    buildsLists = parts.stream().anyMatch(PathPart::isList);
  }

  BatchLayout layout() {
    return layout;
  }

  /** Pushes a row for each path, whose origins are rows of the input. */
  boolean emit(Batch input, PathBatch paths, Worker worker, BatchConsumer next) {
    worker.query().statistics().add(QueryStatistics.Counter.SCANNED_INDEX, paths.count());
    for (int from = 0; from < paths.count(); ) {
      PathBatch piece = piece(paths, from, worker);
      if (graph.vertices().mayLackDocuments() && worker.query().takesWarnings()) {
        warnOfMissingVertices(piece, worker);
      }
      if (!worker.emit(() -> build(input, piece, worker.scratch()), next)) {
        return false;
      }
      from += piece.count();
    }
    return true;
  }

  /** Only the vertices whose documents are read warn. */
  private void warnOfMissingVertices(PathBatch paths, Worker worker) {
    PathTree tree = paths.tree();
    if (parts.stream().anyMatch(part -> part.kind() == PathPart.Kind.VERTICES)) {
      for (int index = 0; index < paths.count(); index++) {
        int node = paths.node(index);
        for (int depth = tree.depths()[node]; depth >= 0; depth--, node = tree.parents()[node]) {
          graph.warnIfMissing(tree.vertices()[node], worker);
        }
      }
      return;
    }
    int mark = worker.scratch().mark();
    for (PathPart part : parts) {
      if (part.kind() == PathPart.Kind.VERTEX) {
        int[] ids = at(paths, part.position(), 0, tree.vertices(), worker.scratch());
        for (int index = 0; index < paths.count(); index++) {
          graph.warnIfMissing(ids[index], worker);
        }
      }
    }
    worker.scratch().release(mark);
  }

  /** As many of the paths from a position on as suit one batch. */
  PathBatch piece(PathBatch paths, int from, Worker worker) {
    int left = paths.count() - from;
    int count = Math.ceilDiv(left, Math.ceilDiv(left, worker.settings().batchSize()));
    if (buildsLists) {
      int most = count;
      long elements = 0;
      for (count = 0; count < most && elements < MOST_ELEMENTS; count++) {
        elements +=
            count > 0 && extendsLast(paths, from + count)
                ? 1
                : paths.tree().depths()[paths.node(from + count)] + 1;
      }
    }
    return paths.slice(from, count);
  }

  /** Whether a path is the one before with one more step. The two then share their elements. */
  private static boolean extendsLast(PathBatch paths, int index) {
    return index > 0 && paths.tree().parents()[paths.node(index)] == paths.node(index - 1);
  }

  Batch build(Batch input, PathBatch paths, Scratch scratch) {
    Vector[] columns = new Vector[layout.size()];
    if (carried.length > 0) {
      int[] origins = paths.gather(paths.tree().origins(), scratch);
      for (int column = 0; column < carried.length; column++) {
        columns[column] = input.column(carried[column]).take(origins, paths.count(), scratch);
      }
    }
    for (int part = 0; part < parts.size(); part++) {
      columns[carried.length + part] = part(parts.get(part), paths, scratch);
    }
    return new Batch(columns, paths.count());
  }

  private Vector part(PathPart part, PathBatch paths, Scratch scratch) {
    PathTree tree = paths.tree();
    return switch (part.kind()) {
      case VERTEX ->
          graph
              .vertices()
              .documents(
                  at(paths, part.position(), 0, tree.vertices(), scratch), paths.count(), scratch);
      case NAME ->
          graph
              .vertices()
              .names(at(paths, part.position(), 0, tree.vertices(), scratch), paths.count());
      case EDGE ->
          graph
              .graph()
              .edges()
              .documents(
                  at(paths, part.position(), 1, tree.edges(), scratch), paths.count(), scratch);
      case VERTICES -> lists(paths, 0, scratch, all -> part(PathPart.LAST_VERTEX, all, scratch));
      case EDGES -> lists(paths, 1, scratch, all -> part(PathPart.LAST_EDGE, all, scratch));
      case WEIGHTS -> lists(paths, 0, scratch, all -> weights(all, scratch));
      case WEIGHT -> weights(paths, scratch);
      case LENGTH -> lengths(paths, scratch);
    };
  }

  /**
   * One element of each path's vertices or edges, whose first is at {@code firstDepth}; -1 if there
   * is none.
   */
  private static int[] at(
      PathBatch paths, int position, int firstDepth, int[] field, Scratch scratch) {
    if (position == -1) {
      return paths.gather(field, scratch);
    }
    PathTree tree = paths.tree();
    int[] ids = scratch.ints(paths.count());
    int known = -1;
    int knownId = -1;
    for (int index = 0; index < paths.count(); index++) {
      int node = paths.node(index);
      long depth =
          position < 0 ? tree.depths()[node] + 1L + position : (long) firstDepth + position;
      if (depth < firstDepth || depth > tree.depths()[node]) {
        ids[index] = -1;
        continue;
      }
      // A path often extends the one before, and then need not be walked again.
      while (tree.depths()[node] > depth && (position < 0 || node != known)) {
        node = tree.parents()[node];
      }
      ids[index] = tree.depths()[node] > depth ? knownId : field[node];
      known = paths.node(index);
      knownId = ids[index];
    }
    return ids;
  }

  private static Vector lists(
      PathBatch paths, int firstDepth, Scratch scratch, Function<PathBatch, Vector> elements) {
    PathTree tree = paths.tree();
    int[] starts = scratch.ints(paths.count());
    int[] ends = scratch.ints(paths.count());
    int total = 0;
    for (int index = 0; index < paths.count(); index++) {
      boolean shares = extendsLast(paths, index);
      starts[index] = shares ? starts[index - 1] : total;
      total += shares ? 1 : tree.depths()[paths.node(index)] + 1 - firstDepth;
      ends[index] = total;
    }
    int[] nodes = scratch.ints(total);
    for (int index = 0; index < paths.count(); index++) {
      for (int place = ends[index] - 1, node = paths.node(index);
          place >= (index == 0 ? 0 : ends[index - 1]);
          place--, node = tree.parents()[node]) {
        nodes[place] = node;
      }
    }
    return new ListVector(
        total == 0 ? Constant.NULL.repeat(0) : elements.apply(new PathBatch(tree, nodes, 0, total)),
        starts,
        ends,
        null,
        paths.count());
  }

  private Vector weights(PathBatch paths, Scratch scratch) {
    if (graph.weights() == null) {
      return lengths(paths, scratch);
    }
    double[] weights = scratch.doubles(paths.count());
    for (int index = 0; index < paths.count(); index++) {
      weights[index] = Math.min(Double.MAX_VALUE, paths.tree().weights()[paths.node(index)]);
    }
    return new DoubleVector(weights, null, paths.count());
  }

  private static Vector lengths(PathBatch paths, Scratch scratch) {
    long[] lengths = scratch.longs(paths.count());
    for (int index = 0; index < paths.count(); index++) {
      lengths[index] = paths.tree().depths()[paths.node(index)];
    }
    return new LongVector(lengths, null, paths.count());
  }
}
