package dev.quiver.store.column;

import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.store.encoding.Names;
import java.util.Arrays;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import org.jspecify.annotations.Nullable;

/**
 * Puts a collection's system attributes before a document's own, in ArangoDB's order: {@code _key},
 * {@code _id}, an edge's {@code _from} and {@code _to}, and {@code _rev}.
 */
public final class SystemAttributes {
  private static final int PLAN_LIMIT = 1024;

  /** Where in a body of shape {@code body} each attribute of the document is, or -1. */
  private record Plan(Shape body, Shape document, int[] sources) {}

  private final String prefix;
  private final List<String> names;
  private final Map<Shape, Plan> plans = new ConcurrentHashMap<>();
  private @Nullable Plan latest;

  public SystemAttributes(String collection, boolean edge) {
    prefix = collection + "/";
    names =
        edge
            ? List.of(Names.KEY, Names.ID, Names.FROM, Names.TO, Names.REVISION)
            : List.of(Names.KEY, Names.ID, Names.REVISION);
  }

  /** What comes before the key in an id. */
  public String prefix() {
    return prefix;
  }

  /** The body's own key, id and revision are left out. */
  public ObjectValue document(String key, String revision, ObjectValue body) {
    Plan plan = plan(body.shape());
    Value[] values = new Value[plan.sources().length];
    for (int index = 2; index < values.length; index++) {
      int source = plan.sources()[index];
      values[index] = source < 0 ? Value.NULL : body.value(source);
    }
    values[0] = Value.of(key);
    values[1] = Value.of(prefix.concat(key));
    values[names.size() - 1] = Value.of(revision);
    return ObjectValue.of(plan.document(), values);
  }

  /** The shape of documents whose bodies have this one. */
  Shape shape(Shape body) {
    return plan(body).document();
  }

  private Plan plan(Shape body) {
    Plan plan = latest;
    if (plan == null || !plan.body().equals(body)) {
      plan = plans.get(body);
      if (plan == null) {
        Set<String> all = new LinkedHashSet<>(names);
        all.addAll(body.names());
        Shape document = new Shape(List.copyOf(all));
        int[] sources = new int[document.size()];
        Arrays.setAll(sources, index -> body.indexOf(document.name(index)));
        plan = new Plan(body, document, sources);
        if (plans.size() < PLAN_LIMIT) {
          plans.put(body, plan);
        }
      }
      latest = plan;
    }
    return plan;
  }
}
