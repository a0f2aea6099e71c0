package dev.quiver.functions;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.Value;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import java.util.function.Supplier;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Holds every function to what its declaration tells the planner, whatever it is given. */
class AwkwardArgumentsTest {
  private static final int TRIES = Integer.getInteger("tries", 150);
  private static final List<Value> VALUES =
      ((ArrayValue)
              Json.parse(
                  """
                  [null, true, false, 0, 1, 2, -1, 0.5, 33, 1e300, -1e300, 9223372036854775807, -9223372036854775808, 253402300799999, -62167219200000,
                   "", "a", "é🥑", "a/b", "(", "%_\\\\", "$1", "day", "y", "P1M", "2024-02-30", "Asia/Tokyo",
                   [], [null], [1, 2], ["a", ""], [[0, 0], [180, 0], [0, 90], [0, 0]], [[1], []], [{}], [1e300, -1e300],
                   {}, {"a": {"a": 1}}, {"rule": {}}, {"type": "LineString", "coordinates": [[0, 0], [180, 0]]},
                   {"type": "Polygon", "coordinates": [[[0, 0], [1, 0], [0, 1], [0, 0]]]}]
                  """))
          .elements();

  @Test
  void onlyCodedErrorsAndDeclaredComplaints() {
    Random random = new Random(7);
    for (FunctionDescription description : FunctionCatalog.descriptions()) {
      for (int count = 0; count <= 7 && !description.name().equals("SLEEP"); count++) {
        for (int attempt = 0;
            attempt < TRIES && takes(description.name(), count, attempt);
            attempt++) {
          check(
              FunctionCatalog.builtIn(description.name()),
              random.ints(count, 0, VALUES.size()).mapToObj(VALUES::get).toArray(Value[]::new));
        }
      }
    }
  }

  @Test
  void operatorsKeepTheSamePromises() {
    for (ScalarOperator operator : ScalarOperator.values()) {
      VALUES.forEach(left -> VALUES.forEach(right -> check(operator, new Value[] {left, right})));
    }
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = ';',
      value = {
        "SLEEP; [1e9]",
        "LEVENSHTEIN_DISTANCE; [\"a\", \"b\"]",
        "NGRAM_SIMILARITY; [\"a\", \"b\", 1]",
        "REGEX_TEST; [\"aaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaaa\", \"(.*a){20}\\\\1b\"]"
      })
  void longCallsCanBeCancelled(String name, String arguments) {
    RecordingContext context = new RecordingContext();
    context.cancelled = true;
    assertThatThrownBy(() -> context.call(name, arguments)).hasMessage("cancelled");
  }

  @Test
  void backtrackingThatReadsNothingIsCounted() {
    RecordingContext context = new RecordingContext();
    context.cancelled = true;
    assertThatThrownBy(
            () -> context.call("REGEX_TEST", Value.of(""), Value.of("(|)".repeat(60) + "(?!)")))
        .hasMessage("cancelled");
  }

  @Test
  void largeResultsAskTheMemoryBudget() {
    RecordingContext context = new RecordingContext();
    Value text = Value.of("a".repeat(2000));
    assertThatThrownBy(() -> context.call("SUBSTITUTE", text, Value.of("a"), text))
        .hasMessage("too large");
    assertThatThrownBy(() -> context.call("REGEX_REPLACE", text, Value.of("a"), text))
        .hasMessage("too large");
    assertThatThrownBy(() -> context.call("RANGE", "[1, 1000000]")).hasMessage("too large");
  }

  private static boolean takes(String name, int count, int attempt) {
    try {
      new FunctionCatalog().resolve(name, count);
      return count > 0 || attempt == 0;
    } catch (AqlException _) {
      return false;
    }
  }

  private static void check(ScalarFunction function, Value[] arguments) {
    RecordingContext context = new RecordingContext();
    Supplier<String> call = () -> function.name() + Arrays.toString(arguments);
    try {
      Value result = function.call(context, arguments);
      if (function.purity() == ScalarFunction.Purity.PURE) {
        assertThat(function.call(context, arguments)).as(call).isEqualTo(result);
      }
      assertThat(function.canWarnOrFail() || context.warnings.isEmpty()).as(call).isTrue();
    } catch (AqlException e) {
      assertThat(function.canWarnOrFail() && e.code() != ErrorCode.INTERNAL).as(call).isTrue();
    } catch (RuntimeException e) {
      throw new AssertionError(call.get(), e);
    }
  }
}
