package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.ConstantVector;
import dev.quiver.core.vector.Vector;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** The kernel of {@code IN} and {@code NOT IN} for an array that is the same in all rows. */
final class InListKernel implements Kernel {
  private final boolean negated;
  private final LastConstantCache<Optional<ValueSet>> sets =
      new LastConstantCache<>(ValueSet::ofElements);

  InListKernel(boolean negated) {
    this.negated = negated;
  }

  @Override
  public @Nullable Vector apply(KernelArguments call) {
    if (!(call.argument(1) instanceof ConstantVector array)) {
      return null;
    }
    Optional<ValueSet> set = sets.of(array);
    if (set.isEmpty()) {
      return call.booleans(call.scratch().bitmap(call.size()));
    }
    long[] found = set.get().contains(call.argument(0), call.scratch());
    return negated ? call.negated(found) : call.booleans(found);
  }
}
