package dev.quiver.search.query;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import java.io.IOException;
import java.util.List;
import java.util.Locale;
import java.util.NavigableMap;
import java.util.Set;
import java.util.TreeMap;
import java.util.function.Function;
import java.util.stream.IntStream;
import org.apache.lucene.util.BytesRef;

/** Reads the arguments of PHRASE: parts, numbers of tokens to skip, and perhaps an analyzer. */
final class Phrase {
  private static final int MAX_POSITION = 1 << 29;

  private final FieldScope field;
  private final SearchArguments call;
  private final NavigableMap<Integer, TermsMatcher> slots = new TreeMap<>();
  private long skipped;

  private Phrase(FieldScope field, SearchArguments call) {
    this.field = field;
    this.call = call;
  }

  static Matcher of(FieldScope place, SearchArguments call) throws IOException {
    boolean named = call.size() % 2 == 0;
    Phrase phrase = new Phrase(named ? place.analyzedBy(call.text(call.size() - 1)) : place, call);
    for (int index = 0; index < call.size() - (named ? 1 : 0); index++) {
      if (index % 2 == 1) {
        phrase.skipped += (int) call.number(index);
      } else if (call.get(index) instanceof ArrayValue parts) {
        phrase.addAll(parts);
      } else {
        phrase.add(call.get(index));
      }
    }
    return phrase.slots.isEmpty() ? Matcher.NONE : new PhraseMatcher(phrase.slots);
  }

  private void addAll(ArrayValue parts) throws IOException {
    for (int index = 0; index < parts.size(); index++) {
      if (!(parts.get(index) instanceof NumberValue number)) {
        add(parts.get(index));
      } else if (index == 0
          || index == parts.size() - 1
          || parts.get(index - 1) instanceof NumberValue) {
        throw call.wrong("a number of tokens to skip must stand between two parts");
      } else {
        skipped += (int) number.asDouble();
      }
    }
  }

  private void add(Value part) throws IOException {
    switch (part) {
      case StringValue(String text) ->
          field.analyzer().terms(text).forEach(term -> put(TermSet.of(term)));
      case ArrayValue texts -> put(listed(texts.elements(), field.analyzer()::terms));
      case ObjectValue object when object.size() == 1 ->
          add(object.name(0).toUpperCase(Locale.ROOT), object.value(0));
      default ->
          throw call.wrong(
              "a part must be a string, an array or an object with one attribute, not " + part);
    }
  }

  private void add(String kind, Value given) throws IOException {
    SearchArguments arguments =
        new SearchArguments(
            "PHRASE's " + kind,
            given instanceof ArrayValue array ? array.elements() : List.of(given),
            0);
    if (arguments.size() > 1 && Set.of("TERM", "STARTS_WITH", "WILDCARD").contains(kind)) {
      throw arguments.wrong("expected one string, not " + given);
    }
    put(
        switch (kind) {
          case "TERM" -> TermSet.of(arguments.text(0));
          case "TERMS" -> listed(arguments.values(), List::of);
          case "STARTS_WITH" -> TermSet.startingWith(arguments.text(0));
          case "WILDCARD" -> TermSet.like(arguments.text(0));
          case "IN_RANGE" ->
              TermSet.between(
                  arguments.text(0), arguments.flag(2), arguments.text(1), arguments.flag(3));
          case "LEVENSHTEIN_MATCH" -> TextConditions.levenshtein(field, arguments).set;
          default -> throw call.wrong("unknown kind of part '" + kind + "'");
        });
  }

  private TermSet listed(List<Value> texts, Function<String, List<String>> analysis) {
    SearchArguments arguments = new SearchArguments("PHRASE's TERMS", texts, 0);
    return TermSet.of(
        IntStream.range(0, texts.size())
            .mapToObj(arguments::text)
            .flatMap(text -> analysis.apply(text).stream())
            .distinct()
            .map(BytesRef::new)
            .toList());
  }

  /** As in ArangoDB, a part that a negative skip puts on another takes its place. */
  private void put(TermSet terms) {
    long position = slots.isEmpty() ? 0 : slots.lastKey() + 1 + skipped;
    if (Math.abs(position) > MAX_POSITION) {
      throw call.wrong("too many tokens are skipped");
    }
    slots.put((int) position, new TermsMatcher(field.text(), terms));
    skipped = 0;
  }
}
