package dev.quiver.functions;

import dev.quiver.core.value.Value;

/** The one definition of an operator or a function, over boxed values. */
public interface ScalarFunction {
  /** The upper-case name. An alias has the name of what it stands for. */
  String name();

  Purity purity();

  /** The form over whole vectors that its declaration names. */
  default TypedKernel kernel() {
    return TypedKernel.NONE;
  }

  /** Whether some arguments make a call warn or fail, so that it must not run on more rows. */
  boolean canWarnOrFail();

  /** What a call can do besides giving a value. Whatever moves a call must go by this. */
  default Effect effect() {
    return purity() == Purity.VOLATILE
        ? Effect.VOLATILE
        : canWarnOrFail() ? Effect.WARNS : Effect.NONE;
  }

  /** Calls the function. It keeps no hold of the array, which the caller may reuse. */
  Value call(FunctionContext context, Value[] arguments);

  /** Whether a bare collection name at this position, from 0, stands for the name as a string. */
  default boolean takesCollectionName(int position) {
    return false;
  }

  /** How far a function's result follows from its arguments. */
  enum Purity {
    /** Wholly: a call can be folded while planning. */
    PURE,
    /** Within one run of a query, as it reads the database. */
    STABLE,
    /** Not at all, or the call matters for itself: it runs once for each row, where written. */
    VOLATILE
  }
}
