package dev.quiver.core.value;

import dev.quiver.core.error.CancellationScope;
import org.jspecify.annotations.Nullable;

/** A value as the key of a Java map or set, with AQL's equality. */
public record ValueKey(Value value) {
  @Override
  public boolean equals(@Nullable Object other) {
    return other instanceof ValueKey key && ValueOrder.equal(value, key.value);
  }

  @Override
  public int hashCode() {
    CancellationScope.poll(1);
    return (int) ValueHash.of(value);
  }
}
