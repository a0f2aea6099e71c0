package dev.quiver.frontend.syntax;

import dev.quiver.core.error.Warning;
import java.util.List;

/**
 * A query or a subquery. Its last clause is a RETURN or a write, and no other is a RETURN.
 *
 * @param declared the collections of a leading WITH
 * @param warnings what the text gives, with that of its subqueries, which have none of their own
 */
public record Query(List<SourceName> declared, List<Clause> clauses, List<Warning> warnings) {
  public Query(List<SourceName> declared, List<Clause> clauses) {
    this(declared, clauses, List.of());
  }
}
