package dev.quiver.functions.object;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.TypedKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Functions that read, trim and merge objects. Results keep the order of attributes. */
final class ObjectFunctions implements FunctionFamily {
  private ObjectFunctions() {}

  @AqlFunction(
      name = "HAS",
      kernel = TypedKernel.HAS,
      summary = "Whether an object has the attribute, even if its value is null.",
      example = "HAS({a: null}, 'a')")
  static boolean has(Value object, String name) {
    return object instanceof ObjectValue present && present.has(name);
  }

  @AqlFunction(
      name = "ATTRIBUTES",
      kernel = TypedKernel.ATTRIBUTES,
      aliases = "KEYS",
      summary = "The attribute names. `removeSystem` drops those that start with an underscore.",
      example = "ATTRIBUTES({b: 1, _key: 'k', a: 2}, true, true)")
  static Value attributes(
      ObjectValue object, Optional<Boolean> removeSystem, Optional<Boolean> sort) {
    List<Value> names =
        visible(object, removeSystem)
            .<Value>mapToObj(index -> Value.of(object.name(index)))
            .toList();
    return new ArrayValue(
        sort.orElse(false) ? names.stream().sorted(ValueOrder::compare).toList() : names);
  }

  @AqlFunction(
      name = "VALUES",
      summary =
          "The attribute values. `removeSystem` drops those whose names start with an underscore.",
      example = "VALUES({a: 1, _key: 'k'}, true)")
  static Value values(ObjectValue object, Optional<Boolean> removeSystem) {
    return new ArrayValue(visible(object, removeSystem).mapToObj(object::value).toList());
  }

  @AqlFunction(
      name = "ENTRIES",
      summary = "The attributes as pairs of name and value.",
      example = "ENTRIES({a: 1, b: 2})")
  static Value entries(ObjectValue object) {
    return new ArrayValue(
        IntStream.range(0, object.size())
            .<Value>mapToObj(
                index -> ArrayValue.of(Value.of(object.name(index)), object.value(index)))
            .toList());
  }

  @AqlFunction(
      name = "ZIP",
      summary = "An object from names and as many values. Of two equal names the first wins.",
      example = "ZIP(['a', 'b'], [1, 2])")
  static Value zip(FunctionInvocation call, ArrayValue names, ArrayValue values) {
    if (names.size() != values.size()) {
      throw call.reject("the arrays differ in length");
    }
    Map<String, Value> attributes = new LinkedHashMap<>();
    for (int index = 0; index < names.size(); index++) {
      attributes.putIfAbsent(Casts.toText(names.get(index)), values.get(index));
    }
    return ObjectValue.of(attributes);
  }

  @AqlFunction(
      name = "VALUE",
      summary = "The value at a path of attribute names and array positions, or null.",
      example = "VALUE({a: [{b: 7}]}, ['a', 0, 'b'])")
  static Value valueAt(ObjectValue object, ArrayValue path) {
    Value reached = path.size() == 0 ? Value.NULL : object;
    for (Value step : path.elements()) {
      reached = child(reached, step);
    }
    return reached;
  }

  @AqlFunction(
      name = "TRANSLATE",
      summary =
          "The attribute of `lookup` that the value names; else the fallback, or the value itself.",
      example = "TRANSLATE('fr', {fr: 'France'}, '?')")
  static Value translate(Value value, ObjectValue lookup, Optional<Value> fallback) {
    int index = lookup.shape().indexOf(Casts.toText(value));
    return index >= 0 ? lookup.value(index) : fallback.orElse(value);
  }

  @AqlFunction(
      name = "MATCHES",
      summary =
          "Whether an object agrees with all attributes of an example, or of one in an array; with"
              + " `returnIndex`, that one's position or -1.",
      example = "MATCHES({a: 1, b: 2}, [{a: 2}, {b: 2}], true)")
  static Value matches(
      FunctionInvocation call, Value object, Value examples, Optional<Boolean> returnIndex) {
    if (!(object instanceof ObjectValue)) {
      return Value.of(false);
    }
    ArrayValue candidates = examples instanceof ArrayValue array ? array : ArrayValue.of(examples);
    int found = -1;
    for (int position = 0; position < candidates.size() && found < 0; position++) {
      if (!(candidates.get(position) instanceof ObjectValue example)) {
        call.warnOfArgument("an example must be an object");
      } else if (IntStream.range(0, example.size())
          .allMatch(
              index ->
                  ValueOrder.equal(example.value(index), object.attribute(example.name(index))))) {
        found = position;
      }
    }
    return returnIndex.orElse(false) ? Value.of(found) : Value.of(found >= 0);
  }

  @AqlFunction(
      name = "KEEP",
      kernel = TypedKernel.KEEP,
      summary = "The object with only the named attributes. Names may come in arrays.",
      example = "KEEP({a: 1, b: 2, c: 3}, 'a', ['c'])")
  static Value keep(FunctionInvocation call, ObjectValue object, Value name, Value... more) {
    return select(object, names(call, name, more), true, false);
  }

  @AqlFunction(
      name = "KEEP_RECURSIVE",
      summary = "As KEEP, and also in nested objects.",
      example = "KEEP_RECURSIVE({a: {a: 1, b: 2}, b: 3}, 'a')")
  static Value keepRecursive(
      FunctionInvocation call, ObjectValue object, Value name, Value... more) {
    return select(object, names(call, name, more), true, true);
  }

  @AqlFunction(
      name = "UNSET",
      kernel = TypedKernel.UNSET,
      summary = "The object without the named attributes. Names may come in arrays.",
      example = "UNSET({a: 1, b: 2}, 'a')")
  static Value unset(FunctionInvocation call, ObjectValue object, Value name, Value... more) {
    return select(object, names(call, name, more), false, false);
  }

  @AqlFunction(
      name = "UNSET_RECURSIVE",
      summary = "As UNSET, and also in nested objects.",
      example = "UNSET_RECURSIVE({a: {a: 1, b: 2}, b: 3}, 'b')")
  static Value unsetRecursive(
      FunctionInvocation call, ObjectValue object, Value name, Value... more) {
    return select(object, names(call, name, more), false, true);
  }

  @AqlFunction(
      name = "MERGE",
      kernel = TypedKernel.MERGE,
      summary =
          "One object with the attributes of several, or of an array of them. Later values win.",
      example = "MERGE({a: 1, b: 1}, {b: 2})")
  static Value merge(FunctionInvocation call, Value first, Value... more) {
    return merge(objects(call, first, more), false);
  }

  @AqlFunction(
      name = "MERGE_RECURSIVE",
      summary = "As MERGE, but objects under the same name are merged too.",
      example = "MERGE_RECURSIVE({a: {x: 1}}, {a: {y: 2}})")
  static Value mergeRecursive(FunctionInvocation call, Value first, Value... more) {
    return merge(objects(call, first, more), true);
  }

  private static Value child(Value parent, Value step) {
    if (parent instanceof ArrayValue array && step instanceof NumberValue position) {
      return position.asDouble() >= 0 && position.asLong() < array.size()
          ? array.get((int) position.asLong())
          : Value.NULL;
    }
    return step instanceof StringValue(String name) ? parent.attribute(name) : Value.NULL;
  }

  private static ObjectValue merge(List<ObjectValue> objects, boolean recursive) {
    Map<String, Value> merged = new LinkedHashMap<>();
    // The objects that follow one another under a name are merged once, to keep the cost linear.
    Map<String, List<ObjectValue>> runs = new HashMap<>();
    for (ObjectValue object : objects) {
      CancellationScope.poll(1L + object.size());
      for (int index = 0; index < object.size(); index++) {
        merged.put(object.name(index), object.value(index));
        if (recursive && object.value(index) instanceof ObjectValue nested) {
          runs.computeIfAbsent(object.name(index), _ -> new ArrayList<>()).add(nested);
        } else {
          runs.remove(object.name(index));
        }
      }
    }
    runs.forEach(
        (name, run) -> merged.put(name, run.size() == 1 ? run.getFirst() : merge(run, true)));
    return ObjectValue.of(merged);
  }

  private static List<ObjectValue> objects(FunctionInvocation call, Value first, Value[] more) {
    List<ObjectValue> objects = new ArrayList<>();
    for (Value value :
        more.length == 0 && first instanceof ArrayValue array
            ? array.elements()
            : all(first, more)) {
      objects.add(call.expect(ObjectValue.class, value));
    }
    return objects;
  }

  private static Set<String> names(FunctionInvocation call, Value first, Value[] more) {
    Set<String> names = new HashSet<>();
    for (Value argument : all(first, more)) {
      if (argument instanceof StringValue || argument instanceof NumberValue) {
        names.add(Casts.toText(argument));
      } else if (argument instanceof ArrayValue array) {
        for (Value element : array.elements()) {
          if (element instanceof StringValue(String name)) {
            names.add(name);
          } else {
            call.warnOfArgument("an attribute name must be a string");
          }
        }
      }
    }
    return names;
  }

  private static List<Value> all(Value first, Value[] more) {
    List<Value> values = new ArrayList<>(Arrays.asList(more));
    values.addFirst(first);
    return values;
  }

  private static ObjectValue select(
      ObjectValue object, Set<String> named, boolean keep, boolean recursive) {
    CancellationScope.poll(1L + object.size());
    List<String> names = new ArrayList<>();
    List<Value> values = new ArrayList<>();
    for (int index = 0; index < object.size(); index++) {
      if (named.contains(object.name(index)) == keep) {
        names.add(object.name(index));
        values.add(
            recursive && object.value(index) instanceof ObjectValue nested
                ? select(nested, named, keep, true)
                : object.value(index));
      }
    }
    return new ObjectValue(new Shape(names), values);
  }

  private static IntStream visible(ObjectValue object, Optional<Boolean> removeSystem) {
    return IntStream.range(0, object.size())
        .filter(index -> !(removeSystem.orElse(false) && object.name(index).startsWith("_")));
  }
}
