package dev.quiver.exec.kernel.function;

import dev.quiver.core.value.CivilCalendar;
import dev.quiver.core.value.ValueType;
import dev.quiver.core.vector.DictionaryCache;
import dev.quiver.core.vector.ListVector;
import dev.quiver.core.vector.LongVector;
import dev.quiver.exec.kernel.Doubles;
import dev.quiver.exec.kernel.LoopDispatch;
import dev.quiver.exec.kernel.ScalarLoops;
import dev.quiver.functions.ScalarFunction;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.number.NumericFunctions;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/** Makes the kernel that an operator has, or that a function declares. */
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

    return switch (function.kernel()) {
      case NONE -> null;
      case IS_NULL -> TypeKernels.check(ValueType.NULL);
      case IS_BOOL -> TypeKernels.check(ValueType.BOOL);
      case IS_NUMBER -> TypeKernels.check(ValueType.NUMBER);
      case IS_STRING -> TypeKernels.check(ValueType.STRING);
      case IS_ARRAY -> TypeKernels.check(ValueType.ARRAY);
      case IS_OBJECT -> TypeKernels.check(ValueType.OBJECT);
      case TO_BOOL -> call -> call.booleans(BooleanCasts.of(call.argument(0), call.scratch()));
      case TO_NUMBER -> TypeKernels::toNumber;
      case TO_STRING -> call -> StringCasts.of(call.argument(0), call.scratch());
      case NOT_NULL -> TypeKernels::notNull;
      case TYPENAME -> TypeKernels::typeName;
      case HAS -> TypeKernels::has;
      case DOCUMENT -> DocumentKernels::document;
      case IS_SAME_COLLECTION -> DocumentKernels::isSameCollection;
      case LENGTH -> ListKernels::length;
      case FIRST -> call -> ListKernels.end(call, 0);
      case LAST -> call -> ListKernels.end(call, -1);
      case NTH -> ListKernels::nth;
      case SLICE -> ListKernels::slice;
      case POSITION -> {
        LastConstantCache<Optional<ValueSet>> sets = new LastConstantCache<>(ValueSet::ofElements);
        yield call -> ListKernels.position(call, sets);
      }
      case MIN -> call -> ListKernels.extreme(call, -1);
      case MAX -> call -> ListKernels.extreme(call, 1);
      case UNIQUE -> call -> SetKernels.distinct(call, null, true);
      case COUNT_DISTINCT ->
          call ->
              SetKernels.distinct(call, null, true) instanceof ListVector list
                  ? new LongVector(FlattenedArrays.lengths(list, call.scratch()), null, call.size())
                  : null;
      case UNION_DISTINCT ->
          call ->
              SpliceKernels.union(call) instanceof FlattenedArrays all
                  ? SetKernels.distinct(all, call).toList(call.scratch())
                  : null;
      case JACCARD -> SetKernels::jaccard;
      case INTERSECTION -> SetKernels.against(true);
      case MINUS -> SetKernels.against(false);
      case SORTED -> call -> OrderKernels.sorted(OrderKernels.elements(call), call.scratch());
      case SORTED_UNIQUE ->
          call ->
              SetKernels.distinct(call, null, true) instanceof ListVector list
                  ? OrderKernels.sorted(FlattenedArrays.of(list, call.scratch()), call.scratch())
                  : null;
      case REVERSE -> OrderKernels::reverse;
      case ENUMERATE -> OrderKernels::enumerate;
      case FLATTEN ->
          call ->
              call.arity() == 1 && OrderKernels.elements(call) instanceof FlattenedArrays elements
                  ? elements.spliced(call.scratch()).toList(call.scratch())
                  : null;
      case UNION -> call -> SpliceKernels.toList(SpliceKernels.union(call), call);
      case APPEND -> SpliceKernels::append;
      case PUSH -> call -> SpliceKernels.add(call, false);
      case UNSHIFT -> call -> SpliceKernels.add(call, true);
      case REMOVE_VALUE -> SpliceKernels::remove;
      case KEEP, UNSET, ATTRIBUTES -> new ShapeKernel(function, 1);
      case MERGE -> new ShapeKernel(function, Integer.MAX_VALUE);
      case CHAR_LENGTH -> TextKernels::length;
      case LEFT -> call -> TextKernels.cut(call, false);
      case RIGHT -> call -> TextKernels.cut(call, true);
      case SUBSTRING -> TextKernels::substring;
      case LOWER -> call -> TextKernels.recase(call, 'A');
      case UPPER -> call -> TextKernels.recase(call, 'a');
      case TRIM -> call -> TextKernels.trim(call, true, true);
      case LTRIM -> call -> TextKernels.trim(call, true, false);
      case RTRIM -> call -> TextKernels.trim(call, false, true);
      case FIND_FIRST -> TextSearchKernels::findFirst;
      case FIND_LAST -> TextSearchKernels::findLast;
      case SUBSTITUTE -> TextKernels::substitute;
      case CONCAT -> call -> TextKernels.join(call, 0);
      case CONCAT_SEPARATOR -> call -> TextKernels.join(call, 1);
      case CONTAINS -> TextSearchKernels.contains();
      case SPLIT -> TextSearchKernels::split;
      case REGEX_TEST -> TextSearchKernels.regex();
      case REGEX_REPLACE -> new RegexReplaceKernel();
      case LIKE -> TextSearchKernels.like();
      case STARTS_WITH -> TextSearchKernels::startsWith;
      case ABS ->
          call ->
              Doubles.finite(MathKernels.run(call, MathKernels::abs), call.size(), call.scratch());
      case SQRT ->
          call ->
              Doubles.finite(MathKernels.run(call, MathKernels::sqrt), call.size(), call.scratch());
      case CEIL -> MathKernels.rounding(MathKernels::ceil);
      case FLOOR -> MathKernels.rounding(MathKernels::floor);
      case ROUND -> MathKernels.rounding(MathKernels::round);
      case EXP -> MathKernels.unary(Math::exp);
      case EXP2 -> MathKernels.unary(value -> Math.pow(2, value));
      case LOG -> MathKernels.unary(Math::log);
      case LOG2 -> MathKernels.unary(NumericFunctions::log2);
      case LOG10 -> MathKernels.unary(Math::log10);
      case SIN -> MathKernels.unary(Math::sin);
      case COS -> MathKernels.unary(Math::cos);
      case TAN -> MathKernels.unary(Math::tan);
      case ASIN -> MathKernels.unary(Math::asin);
      case ACOS -> MathKernels.unary(Math::acos);
      case ATAN -> MathKernels.unary(Math::atan);
      case DEGREES -> MathKernels.unary(Math::toDegrees);
      case RADIANS -> MathKernels.unary(Math::toRadians);
      case POW -> MathKernels.binary(Math::pow);
      case ATAN2 -> MathKernels.binary(Math::atan2);
      case DATE_YEAR -> DateKernels.parts(DateKernels::years);
      case DATE_MONTH -> DateKernels.parts(DateKernels::months);
      case DATE_DAY -> DateKernels.parts(DateKernels::days);
      case DATE_HOUR -> DateKernels.parts(DateKernels::hours);
      case DATE_QUARTER -> DateKernels.part(CivilCalendar::quarter);
      case DATE_MINUTE -> DateKernels.part(CivilCalendar::minute);
      case DATE_SECOND -> DateKernels.part(CivilCalendar::second);
      case DATE_MILLISECOND -> DateKernels.part(CivilCalendar::millisecond);
      case DATE_DAYOFWEEK -> DateKernels.part(CivilCalendar::dayOfWeek);
      case DATE_DAYOFYEAR -> DateKernels.part(CivilCalendar::dayOfYear);
      case DATE_DAYS_IN_MONTH -> DateKernels.part(CivilCalendar::daysInMonth);
      case DATE_ISOWEEK -> DateKernels.part(CivilCalendar::isoWeek);
      case DATE_TIMESTAMP ->
          call ->
              call.arity() == 1 && Timestamps.of(call, 0) instanceof long[] timestamps
                  ? new LongVector(timestamps, null, call.size())
                  : null;
      case DATE_ISO8601 ->
          call ->
              call.arity() == 1 && Timestamps.of(call, 0) instanceof long[] timestamps
                  ? Timestamps.format(timestamps, call)
                  : null;
      case DATE_ROUND -> DateKernels.rounding();
      case DATE_ADD -> DateKernels.shifting(1);
      case DATE_SUBTRACT -> DateKernels.shifting(-1);
      case DATE_DIFF -> {
        DictionaryCache<long[]> parsed = new DictionaryCache<>(long[].class);
        yield call -> DateKernels.difference(call, parsed);
      }
      case DATE_TRUNC -> DateKernels.truncation(function);
      case DATE_FORMAT -> DateKernels.formatting(function);
      case SUM -> StatisticsKernels::sums;
      case PRODUCT -> StatisticsKernels::products;
      case AVERAGE ->
          StatisticsKernels.summary(
              (values, start, end, _) ->
                  LoopDispatch.forSize(end - start).sum(values, start, end) / (end - start));
      case MEDIAN -> StatisticsKernels.summary(StatisticsKernels::median);
      case PERCENTILE -> StatisticsKernels::percentile;
      case VARIANCE_POPULATION -> StatisticsKernels.variance(0, false);
      case VARIANCE_SAMPLE -> StatisticsKernels.variance(1, false);
      case STDDEV_POPULATION -> StatisticsKernels.variance(0, true);
      case STDDEV_SAMPLE -> StatisticsKernels.variance(1, true);
      case L1_DISTANCE -> StatisticsKernels.metric(ScalarLoops::manhattan);
      case L2_DISTANCE ->
          StatisticsKernels.metric(
              (loops, left, leftFrom, right, rightFrom, length) ->
                  Math.sqrt(loops.squaredDistance(left, leftFrom, right, rightFrom, length)));
      case COSINE_SIMILARITY -> StatisticsKernels.metric(StatisticsKernels::cosine);
    };
  }
}
