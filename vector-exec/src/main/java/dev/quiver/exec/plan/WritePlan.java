package dev.quiver.exec.plan;

import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.write.WriteOptions;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * The nodes that write. Each reads all its input as it is opened, in order and one row at a time,
 * so nothing above can stop, repeat or reorder its writes. Scans read the state before the query.
 */
public sealed interface WritePlan extends PhysicalPlan.Writing {
  /** The kinds of write. */
  enum Kind {
    INSERT,
    UPDATE,
    REPLACE,
    REMOVE
  }

  /**
   * Where and how a node writes.
   *
   * @param ignoreErrors whether a refused write drops its row, rather than failing the query
   * @param exclusive whether the query waits to be the collection's only writer
   * @param before gets the document as it was, or null
   * @param after gets the document as it is now, or null
   */
  record Destination(
      String collection,
      WriteOptions options,
      boolean ignoreErrors,
      boolean exclusive,
      Variable before,
      Variable after) {}

  /**
   * One write for each row.
   *
   * @param operands the document; or the key, and for UPDATE and REPLACE then the document
   */
  record Modify(PhysicalPlan input, Kind kind, List<Expression> operands, Destination destination)
      implements WritePlan {}

  /**
   * For each row, changes a document that the search finds, or else inserts one.
   *
   * @param insert and {@code update} have the destination's {@code before} as their subject
   * @param readsOwnWrites whether the search sees what earlier rows wrote, or only the state before
   */
  record Upsert(
      PhysicalPlan input,
      Search search,
      UpsertExpression insert,
      UpsertExpression update,
      boolean replace,
      boolean readsOwnWrites,
      Destination destination)
      implements WritePlan {}

  /**
   * What an UPSERT looks for: a document whose paths equal the values, and that passes the
   * condition.
   *
   * @param candidate the key of such a document before the query, or null if there was none. If
   *     absent, the first path is {@code _key}
   * @param selector whether the one value may also be an object that has the key
   */
  record Search(
      List<List<String>> paths,
      List<Expression> values,
      @Nullable UpsertExpression condition,
      @Nullable Expression candidate,
      boolean selector) {}

  /**
   * A value that follows from a row and a document, its subject, which is known only once all
   * earlier rows are written.
   *
   * @param operands the value, or else the arguments of the subquery
   * @param subquery gives the value as its one result. Its input is not run
   */
  record UpsertExpression(
      Variable subject, List<Expression> operands, PhysicalPlan.@Nullable Apply subquery) {}

  /**
   * Holds all rows, and passes them on as one morsel. One stands on each side of a subquery that
   * writes.
   */
  record Settle(PhysicalPlan input) implements WritePlan {}

  /** Where the node itself writes, if it does. */
  static @Nullable Destination destination(PhysicalPlan node) {
    return switch (node) {
      case Modify modify -> modify.destination();
      case Upsert upsert -> upsert.destination();
      default -> null;
    };
  }
}
