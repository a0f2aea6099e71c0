package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Value;
import dev.quiver.core.value.ValueOrder;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.CountingSort;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.ScalarFunction;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.stream.IntStream;

/**
 * {@code MATCHING(array, keys, value)}: the elements of a constant array whose key equals the
 * value, by a hash table. It spares {@code array[* FILTER CURRENT.k == value]} the other elements.
 */
public enum ArrayMatchKernel implements ScalarFunction {
  MATCHING;

  /**
   * The elements by key; those of the key that first stands at position {@code i} begin at {@code
   * starts[i]}.
   */
  private record Table(ValueSet keys, Vector elements, int[] starts) {}

  @Override
  public Purity purity() {
    return Purity.PURE;
  }

  @Override
  public boolean canWarnOrFail() {
    return false;
  }

  @Override
  public Value call(FunctionContext context, Value[] arguments) {
    ArrayValue keys = (ArrayValue) arguments[1];
    return new ArrayValue(
        IntStream.range(0, keys.size())
            .filter(index -> ValueOrder.equal(keys.get(index), arguments[2]))
            .mapToObj(index -> ((ArrayValue) arguments[0]).get(index))
            .toList());
  }

  static Kernel create() {
    Map<Constant, Table> tables = new ConcurrentHashMap<>();
    return call -> {
      if (!(call.argument(0) instanceof ConstantVector array
          && call.argument(1) instanceof ConstantVector keys)) {
        return null;
      }
      Table table =
          tables.computeIfAbsent(keys.constant(), _ -> table(array.constant(), keys.constant()));
      Scratch scratch = call.scratch();
      int[] firsts = table.keys().find(call.argument(2), scratch);
      int[] starts = scratch.ints(call.size());
      int[] ends = scratch.ints(call.size());
      for (int row = 0; row < call.size(); row++) {
        starts[row] = firsts[row] < 0 ? 0 : table.starts()[firsts[row]];
        ends[row] = firsts[row] < 0 ? 0 : table.starts()[firsts[row] + 1];
      }
      return new ListVector(table.elements(), starts, ends, null, call.size());
    };
  }

  private static Table table(Constant array, Constant keyArray) {
    Vector elements = FlattenedArrays.ofConstant(array).orElse(Constant.NULL.repeat(0));
    Vector keys =
        VariantSplit.read(FlattenedArrays.ofConstant(keyArray).orElseThrow(), Scratch.HEAP);
    ValueSet set = new ValueSet(keys);
    CountingSort byKey =
        CountingSort.of(set.find(keys, Scratch.HEAP), keys.size(), keys.size(), Scratch.HEAP);
    return new Table(set, byKey.apply(elements, Scratch.HEAP), byKey.starts());
  }
}
