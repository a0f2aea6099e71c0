package dev.quiver.functions.array;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueKey;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ResultSizeLimits;
import dev.quiver.functions.TypedKernel;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.stream.Stream;

/** Functions on arrays as sets. Results keep the order of first appearance. */
final class SetFunctions implements FunctionFamily {
  private SetFunctions() {}

  @AqlFunction(
      name = "UNIQUE",
      kernel = TypedKernel.UNIQUE,
      summary = "The distinct elements.",
      example = "UNIQUE([2, 1, 2])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static ArrayValue unique(ArrayValue array) {
    return toArray(toSet(array));
  }

  @AqlFunction(
      name = "SORTED_UNIQUE",
      kernel = TypedKernel.SORTED_UNIQUE,
      summary = "The distinct elements in ascending order.",
      example = "SORTED_UNIQUE([2, 1, 2])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static Value sortedUnique(ArrayValue array) {
    return ArrayFunctions.sorted(unique(array));
  }

  @AqlFunction(
      name = "COUNT_DISTINCT",
      kernel = TypedKernel.COUNT_DISTINCT,
      aliases = "COUNT_UNIQUE",
      summary = "The number of distinct elements, null included.",
      example = "COUNT_DISTINCT([2, null, 2])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static long countDistinct(ArrayValue array) {
    return toSet(array).size();
  }

  @AqlFunction(
      name = "UNION",
      kernel = TypedKernel.UNION,
      summary = "The elements of all the arrays, duplicates included.",
      example = "UNION([1, 2], [2])")
  static ArrayValue union(FunctionInvocation call, Value first, Value second, Value... more) {
    List<Value> elements = new ArrayList<>();
    for (ArrayValue array :
        arrays(call, ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH, first, second, more)) {
      elements.addAll(array.elements());
    }
    return new ArrayValue(elements);
  }

  @AqlFunction(
      name = "UNION_DISTINCT",
      kernel = TypedKernel.UNION_DISTINCT,
      summary = "The distinct elements of all the arrays.",
      example = "UNION_DISTINCT([1, 2], [2])")
  static Value unionDistinct(FunctionInvocation call, Value first, Value second, Value... more) {
    return unique(union(call, first, second, more));
  }

  @AqlFunction(
      name = "INTERSECTION",
      kernel = TypedKernel.INTERSECTION,
      summary = "The distinct elements that are in every array.",
      example = "INTERSECTION([1, 2, 3], [3, 2])")
  static Value intersection(FunctionInvocation call, Value first, Value second, Value... more) {
    return narrow(arrays(call, ErrorCode.ARRAY_EXPECTED, first, second, more), true);
  }

  @AqlFunction(
      name = "MINUS",
      kernel = TypedKernel.MINUS,
      summary = "The distinct elements of the first array that are in no other.",
      example = "MINUS([1, 2, 3], [2])")
  static Value minus(FunctionInvocation call, Value first, Value second, Value... more) {
    return narrow(
        arrays(call, ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH, first, second, more), false);
  }

  @AqlFunction(
      name = "OUTERSECTION",
      summary = "The elements that occur just once in all the arrays together.",
      example = "OUTERSECTION([1, 2], [2, 3])")
  static Value outersection(FunctionInvocation call, Value first, Value second, Value... more) {
    Map<ValueKey, Boolean> repeated = new LinkedHashMap<>();
    for (ArrayValue array : arrays(call, ErrorCode.ARRAY_EXPECTED, first, second, more)) {
      array
          .elements()
          .forEach(element -> repeated.merge(new ValueKey(element), false, (_, _) -> true));
    }
    repeated.values().removeIf(isRepeated -> isRepeated);
    return toArray(repeated.keySet());
  }

  @AqlFunction(
      name = "JACCARD",
      kernel = TypedKernel.JACCARD,
      summary = "The size of the intersection over that of the union; 1 for two empty arrays.",
      example = "JACCARD([1, 2, 3], [2, 3, 4])",
      wrongType = ErrorCode.ARRAY_EXPECTED)
  static double jaccard(ArrayValue first, ArrayValue second) {
    Set<ValueKey> union = toSet(first);
    Set<ValueKey> other = toSet(second);
    int sizes = union.size() + other.size();
    union.addAll(other);
    return union.isEmpty() ? 1 : (double) (sizes - union.size()) / union.size();
  }

  /** The arguments, which must be arrays that would also fit in one. */
  static List<ArrayValue> arrays(
      FunctionInvocation call, ErrorCode wrongType, Value first, Value second, Value[] more) {
    List<ArrayValue> arrays =
        Stream.concat(Stream.of(first, second), Arrays.stream(more))
            .map(value -> call.expect(ArrayValue.class, value, wrongType))
            .toList();
    ResultSizeLimits.checkArray(
        call.context(), arrays.stream().mapToDouble(ArrayValue::size).sum());
    return arrays;
  }

  static Set<ValueKey> toSet(ArrayValue array) {
    Set<ValueKey> set = new LinkedHashSet<>();
    for (Value element : array.elements()) {
      set.add(new ValueKey(element));
    }
    return set;
  }

  private static Value narrow(List<ArrayValue> arrays, boolean keepShared) {
    Set<ValueKey> kept = toSet(arrays.getFirst());
    for (ArrayValue array : arrays.subList(1, arrays.size())) {
      Set<ValueKey> other = toSet(array);
      kept.removeIf(element -> other.contains(element) != keepShared);
    }
    return toArray(kept);
  }

  private static ArrayValue toArray(Set<ValueKey> set) {
    return new ArrayValue(set.stream().map(ValueKey::value).toList());
  }
}
