package dev.quiver.exec.kernel.function;

import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import org.jspecify.annotations.Nullable;

/** Finds the typed kernel of a function. Each family of kernels lists its own by name. */
public final class Kernels {
  private Kernels() {}

  /** A kernel for one place in a query, or null if the function has none. */
  public static @Nullable Kernel of(ScalarFunction function) {
    if (function instanceof ScalarOperator operator) {
      return switch (operator) {
        case EQUAL, NOT_EQUAL, LESS, LESS_OR_EQUAL, GREATER, GREATER_OR_EQUAL ->
            new ComparisonKernel(operator);
        case IN, NOT_IN -> new InListKernel(operator == ScalarOperator.NOT_IN);
        case ADD, SUBTRACT, MULTIPLY, DIVIDE, MODULO -> new ArithmeticKernels(operator);
        case NEGATE -> ArithmeticKernels::negate;
        case PLUS -> TypeKernels::toNumber;
        case INDEX -> ListKernels.index();
        case NOT, RANGE -> null;
      };
    }
    if (function == ArrayMatchKernel.MATCHING) {
      return ArrayMatchKernel.kernel();
    }
    String name = function.name();
    Kernel kernel = TypeKernels.named(name);
    kernel = kernel != null ? kernel : ListKernels.named(name);
    kernel = kernel != null ? kernel : SetKernels.named(name);
    kernel = kernel != null ? kernel : OrderKernels.named(name);
    kernel = kernel != null ? kernel : TextKernels.named(name);
    kernel = kernel != null ? kernel : SpliceKernels.named(name);
    kernel = kernel != null ? kernel : ShapeKernel.of(function);
    kernel = kernel != null ? kernel : MathKernels.named(name);
    kernel = kernel != null ? kernel : DateKernels.of(function);
    return kernel != null ? kernel : StatisticsKernels.named(name);
  }
}
