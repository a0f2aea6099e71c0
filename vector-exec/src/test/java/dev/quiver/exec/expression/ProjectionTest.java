package dev.quiver.exec.expression;

import static dev.quiver.exec.expression.Harness.variable;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.Executor;
import java.util.function.UnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;

/** How often functions run, and in which form results come. */
class ProjectionTest {
  /** Counts its calls, and warns of the string "bad". */
  private static final class Counting implements ScalarFunction {
    private final Purity purity;
    int calls;

    Counting(Purity purity) {
      this.purity = purity;
    }

    @Override
    public String name() {
      return "TEST::COUNT";
    }

    @Override
    public Purity purity() {
      return purity;
    }

    @Override
    public boolean canWarnOrFail() {
      return true;
    }

    @Override
    public Value call(FunctionContext context, Value[] arguments) {
      calls++;
      if (arguments[0].equals(Value.of("bad"))) {
        context.warn(ErrorCode.USER_WARN, "bad");
      }
      return arguments[0];
    }
  }

  private final Harness harness = new Harness();
  private final Counting pure = new Counting(ScalarFunction.Purity.PURE);

  @AfterEach
  void close() {
    harness.close();
  }

  private static Expression call(ScalarFunction function, Expression... operands) {
    return Expression.call(function, List.of(operands));
  }

  private static Expression literal(long value) {
    return Expression.literal(Value.of(value));
  }

  private static Batch numbers(int size) {
    return Batch.of(new LongVector(LongStream.range(0, size).toArray(), null, size));
  }

  private static Batch words(int[] codes, String... entries) {
    Dictionary dictionary =
        new Dictionary(
            Vectors.of(
                Stream.concat(Stream.of(Value.NULL), Arrays.stream(entries).map(Value::of))
                    .toList()),
            true);
    return Batch.of(new DictionaryVector(dictionary, codes, codes.length));
  }

  @Test
  void runsSharedAndConstantCallsOnceButVolatileOnesEachTime() {
    Counting unstable = new Counting(ScalarFunction.Purity.VOLATILE);
    harness.evaluate(
        Expression.array(
            List.of(
                call(pure, variable(0)),
                call(pure, variable(0)),
                call(pure, literal(1)),
                call(unstable, literal(1)),
                call(unstable, literal(1)))),
        numbers(10));
    assertThat(pure.calls).isEqualTo(11);
    assertThat(unstable.calls).isEqualTo(20);
    assertThat(harness.profile().notes()).containsExactly("row by row: TEST::COUNT");
  }

  @Test
  void runsOncePerEntryAndWarnsOnlyForRowsThatHoldOne() {
    int[] codes = new int[1000];
    Arrays.fill(codes, 1);
    harness.evaluate(call(pure, variable(0)), words(codes, "good", "bad"));
    assertThat(pure.calls).isLessThan(10);
    assertThat(harness.query().warnings()).isEmpty();
    codes[5] = codes[6] = 2;
    harness.evaluate(call(pure, variable(0)), words(codes, "good", "bad"));
    assertThat(harness.query().warnings()).hasSize(2);
  }

  @Test
  void leavesAloneADictionaryFarLargerThanTheRows() {
    harness.evaluate(
        call(pure, variable(0)),
        words(
            new int[] {3, 4},
            IntStream.range(0, 500).mapToObj(Integer::toString).toArray(String[]::new)));
    assertThat(pure.calls).isEqualTo(2);
  }

  @Test
  void givesEqualStringsOneCode() {
    Batch batch = words(new int[] {1, 2, 3}, "a", "A", "b");
    Vector upper =
        Projection.compile(
                List.of(call(FunctionCatalog.builtIn("UPPER"), variable(0))),
                Harness.layout(batch),
                harness)
            .evaluate(batch, harness.worker)[0];
    int[] codes = ((DictionaryVector) upper).codes();
    assertThat(codes[0]).isEqualTo(codes[1]).isNotEqualTo(codes[2]);
    assertThat(harness.profile().notes()).isEmpty();
  }

  @Test
  void movesASelectiveConjunctForward() {
    Batch batch = numbers(100);
    Condition condition =
        Condition.compile(
            List.of(call(pure, variable(0)), call(ScalarOperator.EQUAL, variable(0), literal(7))),
            Harness.layout(batch),
            harness,
            true);
    int[] rows = new int[100];
    for (int round = 0; round < 400; round++) {
      assertThat(condition.select(batch, rows, harness.worker)).isEqualTo(1);
    }
    assertThat(pure.calls).isLessThan(400 * 100);
  }

  @Test
  void expandsMoreElementsThanItHoldsAtOnce() {
    Variable element = new Variable(9, "current");
    Expression range = call(ScalarOperator.RANGE, literal(1), literal(5000));
    Expression below =
        Expression.expand(
            range,
            element,
            call(ScalarOperator.LESS, Expression.reference(element), variable(0)),
            Expression.reference(element));
    assertThat(
            harness.evaluate(call(FunctionCatalog.builtIn("SUM"), below), numbers(120)).stream()
                .map(Casts::toLong))
        .containsExactlyElementsOf(
            LongStream.range(0, 120).map(limit -> limit * (limit - 1) / 2).boxed().toList());
  }

  @Test
  void refusesEndlessNesting() {
    Expression deep =
        Stream.iterate(
                variable(0),
                (UnaryOperator<Expression>) inner -> call(ScalarOperator.NEGATE, inner))
            .skip(100_000)
            .findFirst()
            .orElseThrow();
    // The engine too compiles a long query on a deep stack.
    Executor deepStack = Thread.ofPlatform().stackSize(64L << 20)::start;
    assertThatThrownBy(
            CompletableFuture.runAsync(() -> harness.evaluate(deep, numbers(1)), deepStack)::join)
        .cause()
        .isInstanceOfSatisfying(
            AqlException.class, e -> assertThat(e.code()).isEqualTo(ErrorCode.TOO_MUCH_NESTING));
  }
}
