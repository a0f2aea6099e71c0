package dev.quiver.spark.task;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import java.io.Serializable;
import java.lang.reflect.Constructor;
import java.lang.reflect.RecordComponent;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collection;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.Predicate;
import java.util.function.UnaryOperator;
import org.jspecify.annotations.Nullable;

/** Walks and rebuilds trees of records, such as plans, whatever kinds of node they have. */
public final class Trees {
  private Trees() {}

  /** The parts of a record, expression, list or map; a value or a function is a leaf. */
  private static @Nullable List<@Nullable Object> parts(@Nullable Object node) {
    List<@Nullable Object> parts = new ArrayList<>();
    switch (node) {
      case Value _ -> {
        return null;
      }
      case Expression expression ->
          Collections.addAll(parts, expression.form(), expression.arguments());
      case Collection<?> elements -> parts.addAll(elements);
      case Map<?, ?> map -> map.forEach((key, value) -> Collections.addAll(parts, key, value));
      case Record record -> {
        for (RecordComponent component : record.getClass().getRecordComponents()) {
          parts.add(reflect(() -> component.getAccessor().invoke(record)));
        }
      }
      case null, default -> {
        return null;
      }
    }
    return parts;
  }

  private static Object assemble(Class<?> type, List<@Nullable Object> parts) {
    if (type == Expression.class) {
      List<?> arguments = (List<?>) requireNonNull(parts.getLast());
      return Expression.of(
          (ExpressionKind) requireNonNull(parts.getFirst()),
          arguments.stream().map(Expression.class::cast).toList());
    }
    if (type.isRecord()) {
      Class<?>[] types =
          Arrays.stream(type.getRecordComponents())
              .map(RecordComponent::getType)
              .toArray(Class<?>[]::new);
      return requireNonNull(
          reflect(
              () -> {
                Constructor<?> constructor = type.getDeclaredConstructor(types);
                return constructor.newInstance(parts.toArray());
              }));
    }
    if (!Map.class.isAssignableFrom(type)) {
      return Set.class.isAssignableFrom(type) ? new LinkedHashSet<>(parts) : parts;
    }
    Map<@Nullable Object, @Nullable Object> map = new LinkedHashMap<>();
    for (int index = 0; index < parts.size(); index += 2) {
      map.put(parts.get(index), parts.get(index + 1));
    }
    return map;
  }

  /** Visits the tree from the top; the visitor tells whether to go on below a node. */
  public static void visit(@Nullable Object node, Predicate<Object> visitor) {
    List<@Nullable Object> parts = node != null && visitor.test(node) ? parts(node) : null;
    if (parts != null) {
      parts.forEach(part -> visit(part, visitor));
    }
  }

  /** The nodes of one type anywhere in the tree. */
  public static <T> List<T> find(@Nullable Object tree, Class<T> type) {
    List<T> found = new ArrayList<>();
    visit(tree, node -> !type.isInstance(node) || found.add(type.cast(node)));
    return found;
  }

  /** A copy in which each node for which the function gives something else is replaced by that. */
  public static <T> T replace(T tree, Class<T> type, UnaryOperator<Object> replacement) {
    return type.cast(requireNonNull(rebuild(tree, replacement)));
  }

  private static @Nullable Object rebuild(
      @Nullable Object node, UnaryOperator<Object> replacement) {
    Object replaced = node == null ? null : replacement.apply(node);
    List<@Nullable Object> parts = replaced == node ? parts(node) : null;
    if (node == null || parts == null) {
      return replaced;
    }
    parts.replaceAll(part -> rebuild(part, replacement));
    return assemble(node.getClass(), parts);
  }

  /** A form of the tree that Java can serialize. */
  static @Nullable Object pack(@Nullable Object node) {
    List<@Nullable Object> parts = parts(node);
    if (node != null && parts != null) {
      parts.replaceAll(Trees::pack);
      return new Packed(node.getClass(), parts);
    }
    return switch (node) {
      case Value value -> new Named(Value.class, value.toString());
      case ScalarFunction function when !(function instanceof Enum<?>) ->
          new Named(ScalarFunction.class, function.name());
      case null, default -> node;
    };
  }

  static @Nullable Object unpack(@Nullable Object packed) {
    if (packed instanceof Named(Class<?> type, String text)) {
      return type == Value.class ? Json.parse(text) : FunctionCatalog.builtIn(text);
    }
    if (!(packed instanceof Packed node)) {
      return packed;
    }
    List<@Nullable Object> parts = new ArrayList<>(node.parts());
    parts.replaceAll(Trees::unpack);
    return assemble(node.type(), parts);
  }

  private record Packed(Class<?> type, List<@Nullable Object> parts) implements Serializable {}

  private record Named(Class<?> type, String text) implements Serializable {}

  private interface Reflection {
    @Nullable Object run() throws ReflectiveOperationException;
  }

  private static @Nullable Object reflect(Reflection reflection) {
    try {
      return reflection.run();
    } catch (ReflectiveOperationException e) {
      throw new LinkageError("a plan node is no public record", e);
    }
  }
}
