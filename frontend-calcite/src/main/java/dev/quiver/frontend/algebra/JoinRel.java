package dev.quiver.frontend.algebra;

import dev.quiver.exec.plan.JoinAccess;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.ScalarOperator;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.ExpressionText;
import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;
import org.jspecify.annotations.Nullable;

/** Pairs of rows, in the order of the probe side and then of the build side. */
public final class JoinRel extends AqlRel {
  private final Match match;
  private final boolean ordered;
  private final double share;
  private final int limit;

  /** What a pair must meet: equal keys, and then the residual conditions. */
  public record Match(
      List<Expression> probeKeys, List<Expression> buildKeys, List<Expression> residual) {
    public static final Match ALL = new Match(List.of(), List.of(), List.of());

    /** Sorts conditions without effects into keys and the rest, by the build side's variables. */
    public static Match of(List<Expression> conditions, Set<Variable> build) {
      Match match = new Match(new ArrayList<>(), new ArrayList<>(), new ArrayList<>());
      for (Expression condition : conditions) {
        int side = condition.operator() == ScalarOperator.EQUAL ? buildSide(condition, build) : -1;
        if (side < 0) {
          match.residual.add(condition);
        } else {
          match.probeKeys.add(condition.argument(1 - side));
          match.buildKeys.add(condition.argument(side));
        }
      }
      return match;
    }

    /**
     * Which of two arguments reads only these variables while the other reads only others; or -1.
     */
    public static int buildSide(Expression comparison, Set<Variable> build) {
      for (int side = 0; side < 2; side++) {
        Set<Variable> own = comparison.argument(side).variables();
        Set<Variable> other = comparison.argument(1 - side).variables();
        if (!own.isEmpty()
            && !other.isEmpty()
            && build.containsAll(own)
            && Collections.disjoint(build, other)) {
          return side;
        }
      }
      return -1;
    }

    Match map(UnaryOperator<Expression> rewrite) {
      return new Match(
          Expression.map(probeKeys, rewrite),
          Expression.map(buildKeys, rewrite),
          Expression.map(residual, rewrite));
    }

    List<Expression> expressions() {
      return Stream.of(probeKeys, buildKeys, residual).flatMap(List::stream).toList();
    }

    List<Expression> conditions() {
      List<Expression> conditions = new ArrayList<>();
      for (int index = 0; index < probeKeys.size(); index++) {
        conditions.add(probeKeys.get(index).equalTo(buildKeys.get(index)));
      }
      conditions.addAll(residual);
      return conditions;
    }

    /** How the build side can be searched for the residual conditions, if at all. */
    @Nullable JoinAccess access(AqlRel probe, AqlRel build) {
      if (residual.isEmpty()
          || !probe.planning().runsLocally()
          || !probe.planning().allows(OptimizerRule.SEARCH_JOINS)) {
        return null;
      }
      // The variables of enclosing queries come with the outer rows.
      Set<Variable> known = (build.hasOuter() ? probe : build).variables();
      return JoinAccessMatcher.of(
          residual, variable -> known.contains(variable) != build.hasOuter());
    }

    PhysicalPlan lower(
        PhysicalPlan.JoinKind kind,
        AqlRel probe,
        AqlRel build,
        boolean ordered,
        int limit,
        Lowering lowering) {
      JoinAccess access = access(probe, build);
      if (access != null) {
        probe.planning().applied(OptimizerRule.SEARCH_JOINS);
      }
      return new PhysicalPlan.Join(
          kind,
          lowering.plan(probe),
          lowering.plan(build),
          probeKeys,
          buildKeys,
          residual.isEmpty() ? null : Expression.and(residual),
          ordered,
          access,
          limit);
    }
  }

  /** The {@code share} is the estimated part of all pairs that match. */
  public JoinRel(RelNode probe, RelNode build, Match match, boolean ordered, double share) {
    this(probe, build, match, ordered, share, Integer.MAX_VALUE);
  }

  /** A join that may leave out all but the first {@code limit} pairs of each probe row. */
  public JoinRel(
      RelNode probe, RelNode build, Match match, boolean ordered, double share, int limit) {
    super(List.of(probe, build));
    this.limit = limit;
    this.match = match;
    this.ordered = ordered;
    this.share = share;
  }

  /** All pairs, as a FOR within a FOR gives them. The inner side reads no other's variables. */
  public static AqlRel cross(AqlRel outer, AqlRel inner) {
    return outer instanceof UnitRel ? inner : new JoinRel(outer, inner, Match.ALL, true, 1);
  }

  public AqlRel build() {
    return of(getInput(1));
  }

  public Match match() {
    return match;
  }

  /** Whether it is a loop as written, with its conditions still in filters above it. */
  public boolean isCross() {
    return match.equals(Match.ALL);
  }

  @Override
  public List<Expression> expressions() {
    return match.expressions();
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new JoinRel(inputs.getFirst(), inputs.get(1), match.map(rewrite), ordered, share, limit);
  }

  @Override
  protected double estimateRows() {
    return Math.max(1, input().rows() * Math.min(limit, build().rows() * share));
  }

  @Override
  public double cost() {
    return match.probeKeys().isEmpty()
        ? match.access(input(), build()) == null
            ? CostModel.crossJoin(input().rows(), build().rows())
            : CostModel.searchJoin(input().rows(), build().rows(), rows())
        : CostModel.hashJoin(input().rows(), build().rows(), rows())
            + (match.buildKeys().stream()
                    .anyMatch(key -> key.path().contains("_from") || key.path().contains("_to"))
                ? CostModel.ID_KEY * (input().rows() + build().rows())
                : 0);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return match.lower(PhysicalPlan.JoinKind.INNER, input(), build(), ordered, limit, lowering);
  }

  @Override
  public String describe() {
    return (!match.probeKeys().isEmpty()
            ? "HASH JOIN"
            : match.access(input(), build()) == null ? "CROSS JOIN" : "SEARCH JOIN")
        + (limit == Integer.MAX_VALUE ? "" : " FIRST " + limit)
        + (isCross() ? "" : " ON " + ExpressionText.of(match.conditions(), " AND "));
  }
}
