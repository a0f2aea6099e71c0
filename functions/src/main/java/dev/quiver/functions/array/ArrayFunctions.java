package dev.quiver.functions.array;

import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueKey;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ResultSizeLimits;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.TypedKernel;
import java.util.ArrayList;
import java.util.Iterator;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.IntStream;

/** Functions on arrays as sequences. */
final class ArrayFunctions implements FunctionFamily {
  private ArrayFunctions() {}

  @AqlFunction(
      name = "LENGTH",
      kernel = TypedKernel.LENGTH,
      aliases = "COUNT",
      summary =
          "The number of elements, attributes, characters (also of a number) or documents of a"
              + " collection; 1 for true, and 0 for false and null.",
      example = "LENGTH('größe')")
  static long length(Value value) {
    return switch (value) {
      case ArrayValue array -> array.size();
      case ObjectValue object -> object.size();
      case BooleanValue(boolean truth) -> truth ? 1 : 0;
      default -> {
        String text = Casts.toText(value);
        yield text.codePointCount(0, text.length());
      }
    };
  }

  @AqlFunction(
      name = "FIRST",
      kernel = TypedKernel.FIRST,
      summary = "The first element, or null.",
      example = "FIRST([1, 2])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value first(ArrayValue array) {
    return nth(array, 0);
  }

  @AqlFunction(
      name = "LAST",
      kernel = TypedKernel.LAST,
      summary = "The last element, or null.",
      example = "LAST([1, 2])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value last(ArrayValue array) {
    return nth(array, array.size() - 1L);
  }

  @AqlFunction(
      name = "NTH",
      kernel = TypedKernel.NTH,
      summary = "The element at a position, from 0; null outside the array.",
      example = "NTH(['a', 'b'], 1)",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value nth(ArrayValue array, long position) {
    return position >= 0 && position < array.size() ? array.get((int) position) : Value.NULL;
  }

  @AqlFunction(
      name = "POSITION",
      kernel = TypedKernel.POSITION,
      aliases = "CONTAINS_ARRAY",
      summary = "Whether the array holds the value; with `returnIndex`, its first position or -1.",
      example = "POSITION(['a', 'b'], 'b', true)",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value position(ArrayValue array, Value value, Optional<Boolean> returnIndex) {
    int position = ScalarOperator.position(array, value);
    return returnIndex.orElse(false) ? Value.of(position) : Value.of(position >= 0);
  }

  @AqlFunction(
      name = "SLICE",
      kernel = TypedKernel.SLICE,
      summary =
          "Up to `length` elements from `start`. A negative start or length is a position from the"
              + " end.",
      example = "SLICE([1, 2, 3, 4], 1, -1)")
  static Value slice(ArrayValue array, long start, Optional<Value> length) {
    int size = array.size();
    int from = Math.clamp(start < 0 ? size + start : start, 0, size);
    long count = length.orElse(Value.NULL).isNull() ? size : Casts.toLong(length.get());
    int to = Math.clamp(count < 0 ? size + count : from + Math.min(count, size), from, size);
    return new ArrayValue(new ArrayList<>(array.elements().subList(from, to)));
  }

  @AqlFunction(
      name = "ENUMERATE",
      kernel = TypedKernel.ENUMERATE,
      summary =
          "Each element with its position from 0, as `{index, value}`. ArangoDB has no such"
              + " function.",
      example = "ENUMERATE(['a', 'b'])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value enumerate(ArrayValue array) {
    Shape shape = Shape.of("index", "value");
    return new ArrayValue(
        IntStream.range(0, array.size())
            .<Value>mapToObj(index -> ObjectValue.of(shape, Value.of(index), array.get(index)))
            .toList());
  }

  @AqlFunction(
      name = "REVERSE",
      kernel = TypedKernel.REVERSE,
      summary = "An array or a string, backward.",
      example = "REVERSE([1, 2, 3])")
  static Value reverse(FunctionInvocation call, Value value) {
    return value instanceof StringValue(String text)
        ? Value.of(new StringBuilder(text).reverse().toString())
        : new ArrayValue(
            new ArrayList<>(
                call.expect(ArrayValue.class, value, ErrorCode.ARRAY_EXPECTED)
                    .elements()
                    .reversed()));
  }

  @AqlFunction(
      name = "SORTED",
      kernel = TypedKernel.SORTED,
      summary = "The elements in ascending order.",
      example = "SORTED(['b', 2, null, 'a'])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value sorted(ArrayValue array) {
    List<Value> elements = new ArrayList<>(array.elements());
    elements.sort(
        (left, right) -> {
          CancellationScope.poll(1);
          return ValueOrder.compare(left, right);
        });
    return new ArrayValue(elements);
  }

  @AqlFunction(
      name = "FLATTEN",
      kernel = TypedKernel.FLATTEN,
      summary =
          "The array with nested arrays replaced by their elements, down to `depth` levels (1 by"
              + " default).",
      example = "FLATTEN([1, [2, [3]]])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value flatten(FunctionContext context, ArrayValue array, Optional<Long> depth) {
    List<Value> elements = array.elements();
    boolean nested = true;
    for (long level = Math.max(1, depth.orElse(1L)); level > 0 && nested; level--) {
      context.checkCancelled();
      double size = 0;
      nested = false;
      for (Value element : elements) {
        size += element instanceof ArrayValue inner ? inner.size() : 1;
        nested |= element instanceof ArrayValue;
      }
      ResultSizeLimits.checkArray(context, size);
      List<Value> flat = new ArrayList<>((int) size);
      for (Value element : elements) {
        flat.addAll(elementsOrSelf(element));
      }
      elements = flat;
    }
    return new ArrayValue(elements);
  }

  @AqlFunction(
      name = "INTERLEAVE",
      summary = "The first element of each array, then the second of each, and so on.",
      example = "INTERLEAVE([1, 2, 3], ['a'])")
  static Value interleave(FunctionInvocation call, Value first, Value second, Value... more) {
    List<Iterator<Value>> sources = new ArrayList<>();
    for (ArrayValue array :
        SetFunctions.arrays(call, ErrorCode.ARRAY_EXPECTED, first, second, more)) {
      sources.add(array.elements().iterator());
    }
    List<Value> elements = new ArrayList<>();
    while (!sources.isEmpty()) {
      sources.removeIf(source -> !source.hasNext());
      sources.forEach(source -> elements.add(source.next()));
    }
    return new ArrayValue(elements);
  }

  @AqlFunction(
      name = "APPEND",
      kernel = TypedKernel.APPEND,
      summary =
          "The array followed by the elements of another, or by one value. `unique` drops all"
              + " duplicates.",
      example = "APPEND([1, 2], [2, 3], true)")
  static Value append(
      FunctionInvocation call, Value array, Value values, Optional<Boolean> unique) {
    List<Value> added = elementsOrSelf(values);
    if (values.isNull() || added.isEmpty()) {
      return array;
    }
    if (array.isNull()) {
      return new ArrayValue(added);
    }
    List<Value> elements = copy(call, array);
    ResultSizeLimits.checkArray(call.context(), (double) elements.size() + added.size());
    elements.addAll(added);
    return unique.orElse(false)
        ? SetFunctions.unique(new ArrayValue(elements))
        : new ArrayValue(elements);
  }

  @AqlFunction(
      name = "PUSH",
      kernel = TypedKernel.PUSH,
      summary = "The array with a value at its end; with `unique`, only if it is not there yet.",
      example = "PUSH([1, 2], 3)")
  static Value push(FunctionInvocation call, Value array, Value value, Optional<Boolean> unique) {
    return add(copy(call, array), value, unique.orElse(false), false);
  }

  @AqlFunction(
      name = "UNSHIFT",
      kernel = TypedKernel.UNSHIFT,
      summary = "The array with a value at its start; with `unique`, only if it is not there yet.",
      example = "UNSHIFT([1, 2], 0)")
  static Value unshift(
      FunctionInvocation call, Value array, Value value, Optional<Boolean> unique) {
    return add(copy(call, array), value, unique.orElse(false), true);
  }

  @AqlFunction(
      name = "POP",
      summary = "The array without its last element.",
      example = "POP([1, 2, 3])")
  static Value pop(FunctionInvocation call, Value array) {
    return array.isNull() ? array : removeNth(call, array, -1);
  }

  @AqlFunction(
      name = "SHIFT",
      summary = "The array without its first element.",
      example = "SHIFT([1, 2, 3])")
  static Value shift(FunctionInvocation call, Value array) {
    return array.isNull() ? array : removeNth(call, array, 0);
  }

  @AqlFunction(
      name = "REMOVE_NTH",
      summary = "The array without the element at a position; a negative one counts from the end.",
      example = "REMOVE_NTH([1, 2, 3], -2)")
  static Value removeNth(FunctionInvocation call, Value array, double position) {
    List<Value> elements = copy(call, array);
    double fromStart = position < 0 ? position + elements.size() : position;
    if (fromStart >= 0 && fromStart < elements.size()) {
      elements.remove((int) fromStart);
    }
    return new ArrayValue(elements);
  }

  @AqlFunction(
      name = "REPLACE_NTH",
      summary =
          "The array with a value at a position. A gap past the end is filled with `padding`, and"
              + " is an error without it.",
      example = "REPLACE_NTH([1], 3, 'x', 0)")
  static Value replaceNth(
      FunctionInvocation call,
      ArrayValue array,
      Value position,
      Value value,
      Optional<Value> padding) {
    long wanted = Casts.toLong(position);
    if (position.isNull() || (wanted > array.size() && padding.isEmpty())) {
      throw call.fail(
          ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH,
          position.isNull()
              ? "the position is null"
              : "a position past the end needs a padding value");
    }
    long target = wanted < 0 ? Math.max(0, array.size() + wanted) : wanted;
    ResultSizeLimits.checkArray(call.context(), (double) target + 1);
    List<Value> elements = new ArrayList<>(array.elements());
    while (elements.size() <= target) {
      elements.add(padding.orElse(value));
    }
    elements.set((int) target, value);
    return new ArrayValue(elements);
  }

  @AqlFunction(
      name = "REMOVE_VALUE",
      kernel = TypedKernel.REMOVE_VALUE,
      summary =
          "The array without the elements that equal a value, or without the first `limit` of"
              + " them.",
      example = "REMOVE_VALUE([1, 2, 1, 1], 1, 2)")
  static Value removeValue(
      FunctionInvocation call, Value array, Value value, Optional<Value> limit) {
    long allowed = limit.orElse(Value.NULL).isNull() ? -1 : Casts.toLong(limit.get());
    long removed = 0;
    List<Value> kept = new ArrayList<>();
    for (Value element : copy(call, array)) {
      if (removed != allowed && ValueOrder.equal(element, value)) {
        removed++;
      } else {
        kept.add(element);
      }
    }
    return new ArrayValue(kept);
  }

  @AqlFunction(
      name = "REMOVE_VALUES",
      summary = "The array without the elements that are among the values.",
      example = "REMOVE_VALUES([1, 2, 1, 3], [1, 3])")
  static Value removeValues(FunctionInvocation call, Value array, Value values) {
    if (values.isNull()) {
      return array;
    }
    List<Value> elements = copy(call, array);
    if (!array.isNull()) {
      Set<ValueKey> unwanted = SetFunctions.toSet(call.expect(ArrayValue.class, values));
      elements.removeIf(element -> unwanted.contains(new ValueKey(element)));
    }
    return new ArrayValue(elements);
  }

  private static Value add(List<Value> elements, Value value, boolean unique, boolean atStart) {
    if (!unique || ScalarOperator.position(new ArrayValue(elements), value) < 0) {
      elements.add(atStart ? 0 : elements.size(), value);
    }
    return new ArrayValue(elements);
  }

  private static List<Value> elementsOrSelf(Value value) {
    return value instanceof ArrayValue array ? array.elements() : List.of(value);
  }

  /** The functions that edit an array take null for an empty one. */
  private static List<Value> copy(FunctionInvocation call, Value array) {
    return array.isNull()
        ? new ArrayList<>()
        : new ArrayList<>(call.expect(ArrayValue.class, array).elements());
  }
}
