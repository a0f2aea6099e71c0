package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.ConstantVector;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * Keeps what was made from the latest constant, such as a hash set or a compiled pattern. Safe for
 * many threads.
 */
final class LastConstantCache<T> {
  private record Entry<T>(Constant constant, T made) {}

  private final Function<Constant, T> maker;
  private volatile @Nullable Entry<T> latest;

  LastConstantCache(Function<Constant, T> maker) {
    this.maker = maker;
  }

  T of(ConstantVector vector) {
    Entry<T> known = latest;
    return known != null && known.constant() == vector.constant()
        ? known.made()
        : make(vector.constant());
  }

  private synchronized T make(Constant constant) {
    Entry<T> known = latest;
    if (known == null || known.constant() != constant) {
      known = new Entry<>(constant, maker.apply(constant));
      latest = known;
    }
    return known.made();
  }
}
