package dev.quiver.functions;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import java.lang.invoke.MethodHandle;
import java.lang.invoke.MethodHandles;
import java.lang.reflect.Method;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import org.jspecify.annotations.Nullable;

/** A method with {@link AqlFunction}, ready to be called. */
final class BuiltInFunction implements ScalarFunction {
  private final Method method;
  private final AqlFunction declaration;
  private final String name;
  private final ErrorCode wrongType;
  private final boolean takesCall;

  /** 1 if the method's first parameter is the call or its context, else 0. */
  private final int offset;

  private final List<Parameter> parameters;

  /** Made at the first call, as kernels may make all calls needless. Threads may each make one. */
  private volatile @Nullable MethodHandle handle;

  BuiltInFunction(Method method) {
    this.method = method;
    declaration = method.getAnnotation(AqlFunction.class);
    name = declaration.name();
    wrongType = declaration.wrongType();
    java.lang.reflect.Parameter[] declared = method.getParameters();
    takesCall = declared.length > 0 && declared[0].getType() == FunctionInvocation.class;
    offset =
        takesCall || (declared.length > 0 && declared[0].getType() == FunctionContext.class)
            ? 1
            : 0;
    parameters = new ArrayList<>();
    for (int index = offset; index < declared.length; index++) {
      parameters.add(Parameter.of(declared[index]));
    }
  }

  @Override
  public String name() {
    return name;
  }

  @Override
  public Purity purity() {
    return declaration.purity();
  }

  @Override
  public TypedKernel kernel() {
    return declaration.kernel();
  }

  @Override
  public boolean canWarnOrFail() {
    boolean checks = takesCall;
    for (Parameter parameter : parameters) {
      checks |= parameter.conversion() == Parameter.Conversion.CHECK;
    }
    return checks;
  }

  @Override
  public boolean takesCollectionName(int position) {
    for (int allowed : declaration.collectionNames()) {
      if (allowed == position) {
        return true;
      }
    }
    return false;
  }

  /** Fails with error 1541 unless the function takes this many arguments. */
  void checkArity(int count) {
    int least = 0;
    for (Parameter parameter : parameters) {
      least += parameter.optional() || parameter.isRest() ? 0 : 1;
    }
    boolean unlimited = !parameters.isEmpty() && parameters.getLast().isRest();
    if (count < least || (!unlimited && count > parameters.size())) {
      String expected =
          unlimited
              ? "at least " + least
              : least == parameters.size()
                  ? Integer.toString(least)
                  : least + " to " + parameters.size();
      throw new AqlException(
          ErrorCode.FUNCTION_ARGUMENT_NUMBER_MISMATCH,
          "invalid number of arguments for function '"
              + name
              + "()': expected "
              + expected
              + ", got "
              + count
              + "; write "
              + signature());
    }
  }

  FunctionDescription describe() {
    return new FunctionDescription(
        name,
        List.of(declaration.aliases()),
        method.getDeclaringClass().getSimpleName().replace("Functions", ""),
        signature(),
        declaration.summary(),
        declaration.example());
  }

  private String signature() {
    StringJoiner text = new StringJoiner(", ", name + "(", ")");
    for (Parameter parameter : parameters) {
      text.add(parameter.name() + (parameter.optional() ? "?" : parameter.isRest() ? "..." : ""));
    }
    return text.toString();
  }

  @Override
  public Value call(FunctionContext context, Value[] arguments) {
    FunctionInvocation call = new FunctionInvocation(context, name);
    Object[] converted = new Object[offset + parameters.size()];
    if (offset > 0) {
      converted[0] = takesCall ? call : context;
    }
    try {
      for (int position = 0; position < parameters.size(); position++) {
        converted[offset + position] =
            parameters.get(position).convert(call, arguments, position, wrongType);
      }
      return toValue((Object) handle().invokeExact(converted));
    } catch (FunctionInvocation.Rejected _) {
      return Value.NULL;
    } catch (RuntimeException | Error e) {
      throw e;
    } catch (Throwable e) {
      throw new AqlException(ErrorCode.INTERNAL, name + "() failed: " + e, null, e);
    }
  }

  private static Value toValue(Object result) {
    if (result instanceof String text) {
      return Value.of(text);
    }
    if (result instanceof Double number) {
      return Value.of(number.doubleValue());
    }
    if (result instanceof Long number) {
      return Value.of(number.longValue());
    }
    return result instanceof Boolean truth ? Value.of(truth.booleanValue()) : (Value) result;
  }

  private MethodHandle handle() throws IllegalAccessException {
    MethodHandle known = handle;
    if (known == null) {
      method.setAccessible(true);
      MethodHandle direct = MethodHandles.lookup().unreflect(method).asFixedArity();
      known =
          direct
              .asType(direct.type().generic())
              .asSpreader(Object[].class, method.getParameterCount());
      handle = known;
    }
    return known;
  }

  @Override
  public String toString() {
    return name;
  }
}
