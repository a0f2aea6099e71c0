package dev.quiver.functions;

import dev.quiver.core.error.ErrorCode;
import java.lang.annotation.ElementType;
import java.lang.annotation.Retention;
import java.lang.annotation.RetentionPolicy;
import java.lang.annotation.Target;

/**
 * Makes a static method of a {@link FunctionFamily} a built-in function. Its parameters give the
 * arity and the conversions:
 *
 * <ul>
 *   <li>{@link Value} takes anything; {@code String}, {@code long}, {@code double} and {@code
 *       boolean} cast it.
 *   <li>A kind of value, such as {@link ArrayValue}, demands that kind: another gives null and a
 *       warning.
 *   <li>{@code Optional} of one of those may be left out; {@code Value...} takes the rest.
 *   <li>A first parameter of type {@link FunctionInvocation} lets the function warn or fail. One
 *       that only needs to be cancelled or to read the database takes a {@link FunctionContext}
 *       there.
 * </ul>
 *
 * <p>The method returns a {@link Value}, {@code String}, {@code long}, {@code double} or {@code
 * boolean}.
 */
@Retention(RetentionPolicy.RUNTIME)
@Target(ElementType.METHOD)
public @interface AqlFunction {
  String name();

  String[] aliases() default {};

  /** The function's entry in the reference. */
  String summary();

  /** An expression that shows its use. */
  String example();

  /** Its form over whole vectors, which must give what the method gives. */
  TypedKernel kernel() default TypedKernel.NONE;

  ScalarFunction.Purity purity() default ScalarFunction.Purity.PURE;

  /** The warning for an argument of a wrong type. */
  ErrorCode wrongType() default ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH;

  /** The positions, from 0, at which a bare collection name may stand. */
  int[] collectionNames() default {};
}
