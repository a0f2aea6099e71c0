package dev.quiver.frontend.syntax;

import dev.quiver.core.error.Span;

/** A collection or graph, in a place where no variable can stand. */
public sealed interface SourceName permits AstExpression.Name, AstExpression.Parameter {
  Span span();
}
