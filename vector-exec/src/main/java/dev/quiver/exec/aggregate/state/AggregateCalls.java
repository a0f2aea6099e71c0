package dev.quiver.exec.aggregate.state;

import dev.quiver.exec.plan.AggregateCall;
import dev.quiver.exec.plan.AggregateFunction;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.function.Predicate;

/** The aggregate calls of one operator, and the arguments that they need evaluated. */
public final class AggregateCalls {
  /** A function, and the position of its argument among those of its sort. */
  record Call(AggregateFunction function, int argument) {}

  private final List<Call> calls = new ArrayList<>();
  private final List<Expression> arguments = new ArrayList<>();
  private final List<Expression> distinctArguments = new ArrayList<>();

  public AggregateCalls(List<AggregateCall> written) {
    for (AggregateCall call : written) {
      int argument =
          switch (call.function()) {
            case COUNT -> -1;
            case COUNT_DISTINCT -> place(call.argument(), distinctArguments);
            default -> place(call.argument(), arguments);
          };
      calls.add(new Call(call.function(), argument));
    }
  }

  private static int place(Expression argument, List<Expression> known) {
    int position = known.indexOf(argument);
    if (position >= 0 && argument.effect() != Effect.VOLATILE) {
      return position;
    }
    known.add(argument);
    return known.size() - 1;
  }

  /** What each row must bring. */
  public List<Expression> arguments() {
    return arguments;
  }

  /**
   * The arguments of COUNT_DISTINCT. Rows do not bring these: the state is told of each distinct
   * value once, through {@link AggregationStep#distinct}.
   */
  public List<Expression> distinctArguments() {
    return distinctArguments;
  }

  /** Whether rows add anything that the distinct values do not. */
  public boolean needsRows() {
    return distinctArguments.isEmpty()
        || has(call -> call.function() != AggregateFunction.COUNT_DISTINCT);
  }

  /** Whether states over different rows of a group can be merged. */
  public boolean isMergeable() {
    return !has(call -> isList(call.function()));
  }

  /** Whether a result shows the order of the rows, where no plan has asked for that. */
  public boolean showsOrder() {
    return has(call -> call.function() == AggregateFunction.UNIQUE);
  }

  List<Call> calls() {
    return calls;
  }

  private boolean has(Predicate<Call> test) {
    return calls.stream().anyMatch(test);
  }

  /** Whether all aggregates that rows add to are lists. */
  public boolean areAllLists() {
    return !has(
        call -> !isList(call.function()) && call.function() != AggregateFunction.COUNT_DISTINCT);
  }

  /** Whether there are lists, and only the best elements of each are read. */
  public static boolean areRanked(List<AggregateCall> written) {
    List<AggregateCall> lists = written.stream().filter(call -> isList(call.function())).toList();
    return !lists.isEmpty() && lists.stream().noneMatch(call -> call.rankings().isEmpty());
  }

  private static boolean isList(AggregateFunction function) {
    return switch (function) {
      case PUSH, FIRST, LAST, UNIQUE, SORTED_UNIQUE -> true;
      default -> false;
    };
  }
}
