package dev.quiver.exec.expression;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.Value;
import dev.quiver.core.vector.Batch;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.Vectors;
import dev.quiver.exec.expression.Samples.Sort;
import dev.quiver.exec.kernel.function.Kernels;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.FunctionDescription;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.date.IsoDates;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

/**
 * Holds each kernel to its scalar definition over every kind of vector. {@code -Dquiver.tries}
 * makes a longer run.
 */
class KernelPropertyTest {
  private static final int TRIES = Integer.getInteger("quiver.tries", 12);
  private static final Integer[] SIZES = {1, 5, 64, 70, 130};

  /** Functions, and the sorts of argument that their kernels are for. */
  private static final String SIGNATURES =
      """
      EQUAL NOT_EQUAL LESS LESS_OR_EQUAL GREATER GREATER_OR_EQUAL: SMALL DECIMAL, INTEGER DOUBLE, DOUBLE INTEGER, INTEGER INTEGER, DECIMAL DECIMAL, TEXT TEXT, BOOLEAN BOOLEAN
      ADD SUBTRACT MULTIPLY DIVIDE MODULO POW ATAN2: SMALL SMALL, INTEGER INTEGER, DOUBLE DOUBLE, TEXT DECIMAL
      IN NOT_IN: SMALL NUMBERS, TEXT ARRAY, INTEGER ARRAY
      NEGATE PLUS TO_NUMBER TO_STRING TO_BOOL LENGTH CHAR_LENGTH: INTEGER, DOUBLE, SMALL, TEXT, BOOLEAN
      ABS SQRT CEIL FLOOR ROUND: DECIMAL, DOUBLE
      EXP EXP2 LOG LOG2 LOG10 SIN COS TAN ASIN ACOS ATAN DEGREES RADIANS: DECIMAL
      IS_NULL IS_BOOL IS_NUMBER IS_STRING IS_ARRAY IS_OBJECT: SMALL, OBJECT
      NOT_NULL: SMALL DECIMAL TEXT, TEXT TEXT
      HAS: OBJECT TEXT
      LOWER UPPER CONCAT: TEXT
      CONCAT CONCAT_SEPARATOR: TEXT SMALL, TEXT TEXT TEXT
      LEFT RIGHT SUBSTRING: TEXT SMALL, DATE INTEGER, DATE SMALL
      SUBSTRING: TEXT SMALL SMALL, DATE INTEGER INTEGER
      CONTAINS STARTS_WITH: TEXT TEXT
      SPLIT: TEXT TEXT, DATE TEXT
      TRIM LTRIM RTRIM TYPENAME: TEXT, SMALL
      FIND_FIRST: TEXT TEXT, TEXT TEXT SMALL, DATE TEXT SMALL
      CONCAT_SEPARATOR: TEXT NUMBERS, TEXT ARRAY
      REGEX_TEST: TEXT REGEX, TEXT REGEX BOOLEAN
      REGEX_REPLACE: TEXT REGEX REPLACEMENT, TEXT REGEX REPLACEMENT BOOLEAN
      IS_SAME_COLLECTION: TEXT TEXT, TEXT OBJECT
      UNIQUE COUNT_DISTINCT SORTED SORTED_UNIQUE REVERSE ENUMERATE FLATTEN CONCAT: NUMBERS, ARRAY, LONG_NUMBERS
      INTERSECTION MINUS: NUMBERS NUMBERS, ARRAY ARRAY, LONG_NUMBERS NUMBERS
      DATE_FORMAT: TIMESTAMP FORMAT
      LIKE: TEXT PATTERN, TEXT PATTERN BOOLEAN
      DATE_YEAR DATE_QUARTER DATE_MONTH DATE_DAY DATE_HOUR DATE_MINUTE DATE_SECOND DATE_MILLISECOND: TIMESTAMP, DATE
      DATE_DAYOFWEEK DATE_DAYOFYEAR DATE_DAYS_IN_MONTH DATE_ISOWEEK DATE_TIMESTAMP DATE_ISO8601: TIMESTAMP, DATE
      DATE_TRUNC: TIMESTAMP UNIT, DATE UNIT
      LENGTH FIRST LAST MIN MAX: NUMBERS, ARRAY, LONG_NUMBERS
      SUM PRODUCT AVERAGE MEDIAN VARIANCE_POPULATION VARIANCE_SAMPLE STDDEV_POPULATION STDDEV_SAMPLE: NUMBERS, LONG_NUMBERS
      INDEX NTH SLICE POSITION: ARRAY SMALL, NUMBERS INTEGER, NUMBERS DECIMAL
      SLICE: ARRAY SMALL SMALL, NUMBERS INTEGER INTEGER
      POSITION: ARRAY TEXT BOOLEAN
      KEEP UNSET ATTRIBUTES: OBJECT TEXT, OBJECT ARRAY, OBJECT BOOLEAN
      MERGE: OBJECT, OBJECT OBJECT, OBJECT OBJECT OBJECT
      LENGTH ATTRIBUTES: OBJECT
      INDEX: OBJECT NAME, OBJECT SMALL
      UNION UNION_DISTINCT APPEND JACCARD: NUMBERS NUMBERS, ARRAY ARRAY, LONG_NUMBERS NUMBERS
      UNION UNION_DISTINCT: NUMBERS ARRAY NUMBERS
      PUSH UNSHIFT REMOVE_VALUE: NUMBERS SMALL, ARRAY TEXT, ARRAY NUMBERS, ARRAY OBJECT
      PERCENTILE: NUMBERS PERCENT, LONG_NUMBERS PERCENT, LONG_NUMBERS PERCENT METHOD
      FIND_LAST: TEXT TEXT, DATE TEXT
      SUBSTITUTE: TEXT TEXT TEXT, DATE TEXT TEXT
      DATE_YEAR DATE_HOUR DATE_MINUTE DATE_ISOWEEK: TIMESTAMP ZONE, DATE ZONE
      DATE_TRUNC: TIMESTAMP UNIT ZONE
      DATE_ROUND DATE_ADD DATE_SUBTRACT: TIMESTAMP SMALL UNIT, DATE DECIMAL UNIT, TIMESTAMP INTEGER UNIT ZONE, DATE SMALL UNIT ZONE
      DATE_ADD DATE_SUBTRACT: TIMESTAMP DURATION, DATE DURATION ZONE
      DATE_DIFF: TIMESTAMP DATE UNIT, DATE DATE UNIT BOOLEAN, DATE TIMESTAMP UNIT ZONE
      L1_DISTANCE L2_DISTANCE COSINE_SIMILARITY: POINT POINT, NUMBERS NUMBERS
      """;

  record Signature(String name, List<Sort> sorts) {
    ScalarFunction function() {
      return Arrays.stream(ScalarOperator.values())
          .filter(operator -> operator.name().equals(name))
          .<ScalarFunction>map(operator -> operator)
          .findFirst()
          .orElseGet(() -> FunctionCatalog.builtIn(name));
    }
  }

  static Stream<Signature> signatures() {
    return SIGNATURES
        .lines()
        .map(line -> line.split(": "))
        .flatMap(
            halves ->
                Arrays.stream(halves[0].split(" "))
                    .flatMap(
                        name ->
                            Arrays.stream(halves[1].split(", "))
                                .map(
                                    sorts ->
                                        new Signature(
                                            name,
                                            Arrays.stream(sorts.split(" "))
                                                .map(Sort::valueOf)
                                                .toList()))));
  }

  @Test
  void coversEveryKernel() {
    List<String> withKernels =
        new FunctionCatalog()
            .descriptions().stream()
                .map(FunctionDescription::name)
                .filter(name -> Kernels.of(FunctionCatalog.builtIn(name)) != null)
                // It needs a database, so the query files test it.
                .filter(name -> !name.equals("DOCUMENT"))
                .toList();
    assertThat(signatures().map(Signature::name)).containsAll(withKernels);
    assertThat(signatures()).allMatch(signature -> Kernels.of(signature.function()) != null);
  }

  @ParameterizedTest
  @MethodSource("signatures")
  void agreesWithItsDefinition(Signature signature) {
    Samples samples = new Samples(signature.toString().hashCode());
    for (int attempt = 0; attempt < TRIES; attempt++) {
      int size = samples.oneOf(SIZES);
      Vector[] columns = new Vector[signature.sorts().size()];
      List<Expression> operands = new ArrayList<>();
      for (int index = 0; index < columns.length; index++) {
        Sort sort =
            samples.random.nextInt(8) == 0
                ? samples.oneOf(Sort.values())
                : signature.sorts().get(index);
        columns[index] = samples.vector(sort, size);
        operands.add(
            (sort.isSetting()
                    ? samples.random.nextInt(5) > 0
                    : samples.random.nextInt(index == 0 ? 9 : 3) == 0)
                ? Expression.literal(samples.value(sort))
                : Harness.variable(index));
      }
      Harness.check(Expression.call(signature.function(), operands), new Batch(columns, size));
    }
  }

  @Test
  void automataAgreeWithTheirPatterns() {
    Samples samples = new Samples(3);
    Batch texts =
        Batch.of(Vectors.of(Stream.generate(() -> samples.value(Sort.TEXT)).limit(80).toList()));
    for (int attempt = 0; attempt < 30 * TRIES; attempt++) {
      Harness.check(
          Expression.call(
              FunctionCatalog.builtIn("REGEX_TEST"),
              List.of(
                  Harness.variable(0),
                  Expression.literal(samples.value(Sort.REGEX)),
                  Expression.literal(samples.value(Sort.BOOLEAN)))),
          texts);
      Harness.check(
          Expression.call(
              FunctionCatalog.builtIn("REGEX_REPLACE"),
              List.of(
                  Harness.variable(0),
                  Expression.literal(samples.value(Sort.REGEX)),
                  Expression.literal(samples.value(Sort.REPLACEMENT)))),
          texts);
    }
  }

  @Test
  void tablesOfPeriodsAgreeWithTheirFunctions() {
    for (long first : new long[] {IsoDates.FIRST, -500_000_000, IsoDates.LAST - 1_000_000_000}) {
      Batch instants =
          Batch.of(
              new LongVector(
                  new Random(first).longs(2048, first, first + 1_000_000_001).toArray(),
                  null,
                  2048));
      Map.of("DATE_TRUNC", Samples.UNITS, "DATE_FORMAT", Samples.FORMATS)
          .forEach(
              (name, arguments) -> {
                for (String argument : arguments) {
                  Harness.check(
                      Expression.call(
                          FunctionCatalog.builtIn(name),
                          List.of(Harness.variable(0), Expression.literal(Value.of(argument)))),
                      instants);
                }
              });
    }
  }

  @Test
  void zonesAgreeWithTheirFunctionsAroundChangesOfClocks() {
    // From 2024-03-01, over 64 days in which many zones change, and once more a table's length on.
    long first = 1_709_251_200_000L;
    Random random = new Random(5);
    long[] instants =
        random
            .longs(4096, first, first + 64 * 86_400_000L)
            .map(instant -> instant + random.nextInt(2) * 16_384L * 86_400_000)
            .toArray();
    for (String zone : Samples.ZONES) {
      Expression name = Expression.literal(Value.of(zone));
      Expression date = Harness.variable(0);
      Map.of(
              "DATE_HOUR",
              List.of(date, name),
              "DATE_TRUNC",
              List.of(date, Expression.literal(Value.of("hour")), name),
              "DATE_FORMAT",
              List.of(date, Expression.literal(Value.of("%d %h")), name))
          .forEach(
              (function, arguments) ->
                  Harness.check(
                      Expression.call(FunctionCatalog.builtIn(function), arguments),
                      Batch.of(new LongVector(instants, null, instants.length))));
    }
  }

  @Test
  void arraysThatRowsShareAreSearchedAsAnyOthers() {
    Samples samples = new Samples(4);
    Expression shared = Harness.variable(0);
    Expression own = Harness.variable(1);
    for (int attempt = 0; attempt < 4 * TRIES; attempt++) {
      Sort sort = samples.oneOf(new Sort[] {Sort.DECIMAL, Sort.TEXT, Sort.ANY});
      int[] starts = new int[200];
      int[] ends = new int[200];
      Arrays.setAll(starts, row -> row / 70 * 10);
      Arrays.setAll(ends, row -> row < 190 ? starts[row] + 30 : starts[row]);
      Vector lists = new ListVector(samples.vector(sort, 50), starts, ends, null, 200);
      Vector pairs =
          new ListVector(
              samples.vector(sort, 204),
              Gather.sequence(0, 200, Scratch.HEAP),
              Gather.sequence(4, 200, Scratch.HEAP),
              null,
              200);
      for (ScalarOperator operator : List.of(ScalarOperator.IN, ScalarOperator.NOT_IN)) {
        Harness.check(
            Expression.call(operator, List.of(own, shared)),
            Batch.of(lists).append(samples.vector(sort, 200)));
      }
      Harness.check(
          Expression.call(
              FunctionCatalog.builtIn("POSITION"),
              List.of(shared, own, Expression.literal(Value.of(true)))),
          Batch.of(lists).append(samples.vector(sort, 200)));
      Harness.check(
          Expression.call(
              FunctionCatalog.builtIn(samples.oneOf(new String[] {"MEDIAN", "SORTED", "POP"})),
              List.of(shared)),
          Batch.of(lists));
      for (String name : List.of("INTERSECTION", "MINUS", "JACCARD")) {
        Harness.check(
            Expression.call(FunctionCatalog.builtIn(name), List.of(shared, own)),
            Batch.of(lists).append(pairs));
        Harness.check(
            Expression.call(FunctionCatalog.builtIn(name), List.of(own, shared)),
            Batch.of(lists).append(pairs));
      }
    }
  }

  @Test
  void arraysWithTooManyElementsForOneBatchAreComparedInPieces() {
    int rows = 21;
    int length = 52_000;
    long[] values = new long[length + rows];
    Arrays.setAll(values, place -> place % 7 + place / length * place);
    Vector elements = new LongVector(values, null, values.length);
    Vector shared =
        new ListVector(
            elements,
            Gather.repeat(length - 3, rows, Scratch.HEAP),
            Gather.repeat(length + 12, rows, Scratch.HEAP),
            null,
            rows);
    Vector sliding =
        new ListVector(
            elements,
            Gather.sequence(0, rows, Scratch.HEAP),
            Gather.sequence(length, rows, Scratch.HEAP),
            null,
            rows);
    List<Expression> both = List.of(Harness.variable(0), Harness.variable(1));
    Harness.check(
        Expression.call(FunctionCatalog.builtIn("INTERSECTION"), both),
        Batch.of(shared).append(sliding));
    Harness.check(
        Expression.call(FunctionCatalog.builtIn("MINUS"), both), Batch.of(sliding).append(shared));
  }
}
