package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.error.Span;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.Query;
import java.util.Locale;
import java.util.Set;

/** ArangoDB's rule that no traversal or lookup of a document comes after a write. */
final class WriteOrder {
  private static final Set<String> READERS = Set.of("DOCUMENT", "COLLECTION_COUNT");

  private boolean written;

  private WriteOrder() {}

  /** Fails with error 1579 if one does. */
  static void check(Query query) {
    new WriteOrder().visit(query);
  }

  private void visit(Query query) {
    for (Clause clause : query.clauses()) {
      AstExpressions.of(clause).forEach(this::visit);
      if (written && clause instanceof Clause.Traversal) {
        throw afterWrite("a traversal", clause.span());
      }
      written |= clause instanceof Clause.Write;
    }
  }

  private void visit(AstExpression term) {
    if (term instanceof AstExpression.Subquery subquery) {
      visit(subquery.query());
      return;
    }
    AstExpressions.children(term).forEach(this::visit);
    if (written
        && term instanceof AstExpression.Call call
        && READERS.contains(call.name().toUpperCase(Locale.ROOT))) {
      throw afterWrite("the function " + call.name(), call.span());
    }
  }

  static AqlException afterWrite(String reader, Span place) {
    return new AqlException(
        ErrorCode.ACCESS_AFTER_MODIFICATION,
        "access after data-modification by "
            + reader
            + "; read before the write, or use a transaction of two queries",
        place);
  }
}
