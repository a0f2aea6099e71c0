package dev.quiver.exec.subquery;

import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.DoubleVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.hash.RowEquality;
import dev.quiver.exec.join.JoinKeyIndex;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * Sorts the outer rows of a subquery into classes that it cannot tell apart, so that it runs once
 * for each. Arrays and objects can be equal and still differ, so only scalars and references count.
 *
 * @param representatives the first row of each class
 * @param classOfRow each row's class
 */
record DistinctCorrelations(int[] representatives, int count, int[] classOfRow) {
  /** The classes, or null if each row is its own. */
  static @Nullable DistinctCorrelations of(Batch arguments, Worker worker) {
    List<Vector> identities = new ArrayList<>();
    for (Vector column : arguments.columns()) {
      if (column instanceof ReferenceVector references) {
        identities.add(
            new LongVector(
                Arrays.stream(references.rows(), 0, references.size()).asLongStream().toArray(),
                null,
                references.size()));
      } else if (isScalar(column)) {
        identities.add(column);
      } else if (!(column instanceof ConstantVector)) {
        return null;
      }
    }
    Vector[] keys = identities.toArray(Vector[]::new);
    int[] ids = new int[arguments.size()];
    JoinKeyIndex index = JoinKeyIndex.build(keys, ids.length, ids, worker);
    if (index.idCount() == ids.length) {
      return null;
    }
    int[] classOfId = new int[index.idCount()];
    Arrays.fill(classOfId, -1);
    int[] representatives = new int[ids.length];
    int count = 0;
    for (int row = 0; row < ids.length; row++) {
      int known = classOfId[ids[row]];
      if (known < 0 || !(index.isExact() || areEqual(keys, row, representatives[known]))) {
        known = count++;
        representatives[known] = row;
        classOfId[ids[row]] = known;
      }
      ids[row] = known;
    }
    return new DistinctCorrelations(representatives, count, ids);
  }

  private static boolean areEqual(Vector[] keys, int row, int other) {
    for (Vector key : keys) {
      if (!RowEquality.equal(key, row, key, other)) {
        return false;
      }
    }
    return true;
  }

  private static boolean isScalar(Vector vector) {
    return switch (vector) {
      case BooleanVector _, LongVector _, DoubleVector _, StringVector _ -> true;
      case DictionaryVector coded -> isScalar(coded.dictionary().entries());
      case VariantVector variant ->
          Arrays.stream(variant.children()).allMatch(DistinctCorrelations::isScalar);
      default -> false;
    };
  }
}
