package dev.quiver.frontend.graph;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.Traversal;
import dev.quiver.graph.Direction;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A traversal's {@code indexHint}: {@code {collection: {direction: {level: names}}}}. */
public record IndexHints(Value option) {
  public static final IndexHints NONE = new IndexHints(Value.NULL);

  /** For each tier of the option, the form of its names and how a warning describes them. */
  private static final List<Map.Entry<Pattern, String>> TIERS =
      List.of(
          Map.entry(Pattern.compile(".*", Pattern.DOTALL), "edge collections"),
          Map.entry(Pattern.compile("inbound|outbound"), "'inbound' or 'outbound'"),
          Map.entry(Pattern.compile("base|0|[1-9][0-9]*"), "'base' or levels from '0'"));

  /** What is wrong with the option's form, if anything. */
  public @Nullable String fault() {
    return option.isNull() ? null : fault(option, "indexHint", 0);
  }

  private static @Nullable String fault(Value value, String place, int tier) {
    if (tier == TIERS.size()) {
      return elements(value).allMatch(StringValue.class::isInstance)
          ? null
          : place + " must be the name of an index or an array of them";
    }
    Map.Entry<Pattern, String> names = TIERS.get(tier);
    if (!(value instanceof ObjectValue object)
        || object.size() == 0
        || !object.shape().names().stream().allMatch(names.getKey().asMatchPredicate())) {
      return place + " must be an object whose attributes are " + names.getValue();
    }
    for (String name : object.shape().names()) {
      if (fault(object.attribute(name), place + "." + name, tier + 1) instanceof String fault) {
        return fault;
      }
    }
    return null;
  }

  /** The indexes to prefer for the step to a depth, best first. Its level is one less. */
  List<String> names(String collection, Direction direction, int depth) {
    Value levels =
        option.attribute(collection).attribute(direction.name().toLowerCase(Locale.ROOT));
    return (depth == Traversal.EVERY_DEPTH
            ? Stream.of("base")
            : Stream.of(Integer.toString(depth - 1), "base"))
        .map(levels::attribute)
        .filter(names -> !names.isNull())
        .flatMap(IndexHints::elements)
        .map(Casts::toText)
        .toList();
  }

  private static Stream<Value> elements(Value names) {
    return names instanceof ArrayValue array ? array.elements().stream() : Stream.of(names);
  }
}
