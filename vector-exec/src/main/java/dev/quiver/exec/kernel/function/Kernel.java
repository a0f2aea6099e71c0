package dev.quiver.exec.kernel.function;

import dev.quiver.core.vector.Vector;
import org.jspecify.annotations.Nullable;

/** The typed form of one call in a query. Many threads use it at once. */
@FunctionalInterface
public interface Kernel {
  /**
   * Gives the results, or null if it has no loop for these kinds of vector. It is then asked again
   * with dictionaries spelt out, and with variants split by type; what it still refuses runs row by
   * row.
   */
  @Nullable Vector apply(KernelArguments call);

  /** Whether it should also be asked with stored objects taken apart by their shapes. */
  default boolean takesStructs() {
    return false;
  }
}
