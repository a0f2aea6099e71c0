package dev.quiver.frontend.graph;

import static java.util.Objects.requireNonNull;

import dev.quiver.exec.plan.PathPart;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.PlanningContext;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionKind;
import dev.quiver.functions.expression.Variable;
import java.util.Collections;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.SequencedMap;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * The variables that a search defines, each a part of its paths.
 *
 * @param path the query's path variable, which a LET above builds from its {@code members}
 */
public record PathOutputs(
    SequencedMap<Variable, PathPart> parts,
    @Nullable Variable path,
    SequencedMap<String, Expression> members) {
  public static final PathOutputs NONE =
      new PathOutputs(Collections.emptyNavigableMap(), null, Collections.emptyNavigableMap());

  public PathOutputs {
    parts = Collections.unmodifiableSequencedMap(new LinkedHashMap<>(parts));
  }

  public PathOutputs with(Variable variable, PathPart part) {
    SequencedMap<Variable, PathPart> more = new LinkedHashMap<>(parts);
    more.put(variable, part);
    return new PathOutputs(more, path, members);
  }

  /** These with a variable for the part, if they have none. */
  PathOutputs including(PathPart part, PlanningContext planning) {
    if (find(part) != null) {
      return this;
    }
    String array = part.kind() == PathPart.Kind.EDGE ? "edges" : "vertices";
    String owner = path == null ? "path" : path.name();
    String name =
        switch (part.kind()) {
          case VERTEX, EDGE -> owner + "." + array + "[" + part.position() + "]";
          case NAME -> owner + "." + array + "[" + part.position() + "]._id";
          case LENGTH -> "LENGTH(" + owner + ".edges)";
          case VERTICES, EDGES, WEIGHTS, WEIGHT ->
              owner + "." + part.kind().name().toLowerCase(Locale.ROOT);
        };
    return with(planning.variable(name), part);
  }

  /** These with a path of vertices, edges and perhaps more. */
  public PathOutputs withPath(
      Variable variable, List<PathPart.Kind> more, PlanningContext planning) {
    PathOutputs outputs = new PathOutputs(parts, variable, members);
    SequencedMap<String, Expression> attributes = new LinkedHashMap<>();
    for (PathPart.Kind kind :
        Stream.concat(Stream.of(PathPart.Kind.VERTICES, PathPart.Kind.EDGES), more.stream())
            .toList()) {
      outputs = outputs.including(new PathPart(kind), planning);
      Variable member = requireNonNull(outputs.find(new PathPart(kind)));
      attributes.put(kind.name().toLowerCase(Locale.ROOT), Expression.reference(member));
      if (kind != PathPart.Kind.WEIGHT) {
        planning.statistics().define(member, ValueOrigin.arrayOf(ValueOrigin.UNKNOWN, null));
      }
    }
    return new PathOutputs(outputs.parts, variable, attributes);
  }

  public @Nullable Variable find(PathPart part) {
    return parts.entrySet().stream()
        .filter(entry -> entry.getValue().equals(part))
        .map(Map.Entry::getKey)
        .findFirst()
        .orElse(null);
  }

  /** The part that an expression is, if it is just one of these variables. */
  @Nullable PathPart partOf(Expression expression) {
    return expression.variable() instanceof Variable variable ? parts.get(variable) : null;
  }

  boolean areReadBy(Set<Variable> variables) {
    return !Collections.disjoint(parts.keySet(), variables);
  }

  /** Those that are among the variables; the same instance if all are. */
  PathOutputs retain(Set<Variable> variables) {
    SequencedMap<Variable, PathPart> kept = new LinkedHashMap<>(parts);
    return kept.keySet().retainAll(variables) ? new PathOutputs(kept, path, members) : this;
  }

  /** The expression with the path's members in place of the path. */
  public Expression spellOutPath(Expression expression) {
    if (path == null || !expression.variables().contains(path)) {
      return expression;
    }
    if (expression.form() instanceof ExpressionKind.Attribute(String name)
        && path.equals(expression.argument(0).variable())) {
      return members.getOrDefault(name, Expression.NULL);
    }
    return expression.variable() != null
        ? Expression.object(members)
        : expression.mapArguments(this::spellOutPath);
  }

  @Override
  public String toString() {
    return parts.isEmpty() ? "_" : Lowering.list(List.copyOf(parts.keySet()));
  }
}
