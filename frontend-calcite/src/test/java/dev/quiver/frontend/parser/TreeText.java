package dev.quiver.frontend.parser;

import dev.quiver.core.error.Span;
import dev.quiver.frontend.syntax.*;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Target;
import java.lang.reflect.RecordComponent;
import java.util.List;
import java.util.stream.Collectors;
import java.util.stream.Stream;

/** Writes a syntax tree on one line, with every grouping in parentheses and without spans. */
final class TreeText {
  private TreeText() {}

  static String of(Object node) {
    return switch (node) {
      case null -> "_";
      case AstExpression.Literal literal -> literal.value().toString();
      case AstExpression.Name name -> name.name();
      case Target.Declaration variable -> variable.name();
      case AstExpression.Parameter parameter -> "@" + parameter.key();
      case AstExpression.Element _ -> "#";
      case AstExpression.Attribute access -> of(access.object()) + "." + access.name();
      case AstExpression.Binary binary ->
          "("
              + of(binary.left())
              + " "
              + binary.operator().symbol()
              + " "
              + of(binary.right())
              + ")";
      case List<?> list ->
          list.stream().map(TreeText::of).collect(Collectors.joining(", ", "[", "]"));
      case Record record ->
          Stream.of(record.getClass().getRecordComponents())
              .filter(component -> component.getType() != Span.class)
              .map(component -> of(read(record, component)))
              .collect(Collectors.joining(" ", record.getClass().getSimpleName() + "(", ")"));
      default -> node.toString();
    };
  }

  private static Object read(Record record, RecordComponent component) {
    try {
      return component.getAccessor().invoke(record);
    } catch (ReflectiveOperationException failure) {
      throw new LinkageError(component.toString(), failure);
    }
  }
}
