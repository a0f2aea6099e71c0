package dev.quiver.search.query;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.Value;
import dev.quiver.search.analysis.Feature;
import dev.quiver.search.definition.Settings;
import dev.quiver.search.inverted.SegmentSnapshot;
import java.io.IOException;
import java.util.ArrayList;
import java.util.Collection;
import java.util.EnumMap;
import java.util.HashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.regex.MatchResult;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.apache.lucene.util.BytesRef;
import org.jspecify.annotations.Nullable;
import org.roaringbitmap.RoaringBitmap;

/** OFFSET_INFO: where in its attributes each document matches. */
final class Highlights implements MatchListener {
  private static final Shape ENTRY = Shape.of("name", "offsets");
  private static final int DEFAULT_OFFSETS = 10;
  private static final Pattern STEP =
      Pattern.compile("\\G(?:(?:^|(?<!^)\\.)([^.\\[\\]]+)|\\[(\\d{1,9})])");

  /** One path that was asked for, with its limits in all and for each kind of match. */
  record Rule(ArrayValue steps, String path, int most, Map<Kind, Long> limits) {}

  private static final class Found {
    final Set<Value> spans = new LinkedHashSet<>();
    final Map<Kind, Long> counts = new EnumMap<>(Kind.class);
  }

  private final Rule rule;
  private final Map<Integer, Found> found = new HashMap<>();

  private Highlights(Rule rule) {
    this.rule = rule;
  }

  /** Reads the function's second argument. */
  static List<Rule> rules(Value argument) {
    List<Rule> rules = new ArrayList<>();
    for (Value given :
        argument instanceof ArrayValue array ? array.elements() : List.of(argument)) {
      Settings settings =
          new Settings(
              given instanceof ObjectValue ? given : ObjectValue.of(Map.of("name", given)),
              "path of OFFSET_INFO()");
      List<Value> steps = steps(settings);
      Settings options = settings.within("options");
      Map<Kind, Long> limits = new EnumMap<>(Kind.class);
      for (Kind kind : Kind.values()) {
        limits.put(
            kind,
            options.within("limits").count(kind.name().toLowerCase(Locale.ROOT), Long.MAX_VALUE));
      }
      rules.add(
          new Rule(
              new ArrayValue(steps),
              FieldScope.path(steps),
              options.integer("maxOffsets", DEFAULT_OFFSETS, 0, Integer.MAX_VALUE),
              limits));
    }
    return rules;
  }

  private static List<Value> steps(Settings settings) {
    String name = settings.text("name", null);
    List<MatchResult> steps = STEP.matcher(name).results().toList();
    if (steps.isEmpty() || steps.getLast().end() < name.length()) {
      throw settings.invalid("'" + name + "' is not like a.b[0].c");
    }
    return steps.stream()
        .<Value>map(
            step ->
                step.group(1) != null
                    ? Value.of(step.group(1))
                    : Value.of(Long.parseLong(step.group(2))))
        .toList();
  }

  /** An array for each document, with an entry for each path in which it matches. */
  static Value[] of(
      Matcher condition, SegmentSnapshot part, RoaringBitmap documents, List<Rule> rules)
      throws IOException {
    List<Highlights> paths = rules.stream().map(Highlights::new).toList();
    for (Highlights path : paths) {
      condition.explain(part, documents, 1, path);
    }
    return documents.stream()
        .mapToObj(
            document ->
                new ArrayValue(paths.stream().flatMap(path -> path.entry(document)).toList()))
        .toArray(Value[]::new);
  }

  private Stream<Value> entry(int document) {
    return Stream.ofNullable(found.get(document))
        .filter(matches -> !matches.spans.isEmpty())
        .map(
            matches ->
                ObjectValue.of(ENTRY, rule.steps(), new ArrayValue(List.copyOf(matches.spans))));
  }

  @Override
  public boolean wantsOffsets() {
    return true;
  }

  @Override
  public @Nullable Matches of(TextField field, Kind kind, Collection<BytesRef> terms, float boost) {
    if (!field.path().equals(rule.path()) || !field.features().contains(Feature.OFFSET)) {
      return null;
    }
    return new Matches() {
      @Override
      public void span(int document, int start, int end) {
        Found matches = found.computeIfAbsent(document, _ -> new Found());
        if (start >= 0
            && matches.spans.size() < rule.most()
            && matches.counts.getOrDefault(kind, 0L) < rule.limits().getOrDefault(kind, 0L)
            && matches.spans.add(ArrayValue.of(Value.of(start), Value.of(end - start)))) {
          matches.counts.merge(kind, 1L, Long::sum);
        }
      }
    };
  }
}
