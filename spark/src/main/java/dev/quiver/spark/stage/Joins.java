package dev.quiver.spark.stage;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.Set;

/**
 * Joins across partitions: the build side is broadcast if it turns out small, else both are
 * shuffled.
 */
final class Joins {
  private final Exchanges exchanges;
  private final Ordering ordering;

  Joins(Exchanges exchanges, Ordering ordering) {
    this.exchanges = exchanges;
    this.ordering = ordering;
  }

  /** Joins on equal keys, in no particular order. */
  Stage join(
      PhysicalPlan.JoinKind kind,
      Stage probe,
      Expression probeKey,
      Exchanges.Held build,
      Expression buildKey) {
    return join(
        probe,
        build,
        new PhysicalPlan.Join(
            kind,
            probe.plan(),
            build.sent().feed(),
            List.of(probeKey),
            List.of(buildKey),
            null,
            false),
        Liveness.union(probe.variables(), build.sent().feed().variables()));
  }

  /** Joins as the node does, whose own inputs are ignored. */
  Stage join(Stage probe, Exchanges.Held build, PhysicalPlan.Join join, Set<Variable> needed) {
    if (join.probeKeys().isEmpty()
        && !exchanges.fitsBroadcast(build.bytes())
        && join.kind() == PhysicalPlan.JoinKind.INNER) {
      return crossFromBuildSide(probe, build, join, needed);
    }
    if (join.probeKeys().isEmpty() || exchanges.fitsBroadcast(build.bytes())) {
      return local(
          probe, exchanges.broadcast(build, "one side of a join without an equality"), join);
    }
    Variable place = join.ordered() && probe.ordered() ? exchanges.variable("place") : null;
    Exchanges.Sent right = exchanges.sendByHash(exchanges.receive(build.sent()), join.buildKeys());
    Exchanges.Sent left =
        exchanges.sendByHash(
            place == null ? probe : ordering.number(probe, place), join.probeKeys());
    Stage joined =
        local(exchanges.shuffle(exchanges.partitions(), List.of(left, right)), right.feed(), join);
    return place == null ? joined : ordering.restore(joined, List.of(place), needed);
  }

  /** Pairs a large inner loop, which stays where it is, with a small outer one. */
  private Stage crossFromBuildSide(
      Stage probe, Exchanges.Held build, PhysicalPlan.Join join, Set<Variable> needed) {
    Variable place = join.ordered() && probe.ordered() ? exchanges.variable("place") : null;
    Exchanges.Held outer = exchanges.hold(place == null ? probe : ordering.number(probe, place));
    Stage joined =
        local(
            exchanges.receive(build.sent()),
            exchanges.broadcast(outer, "one side of a join without an equality"),
            join);
    return place == null
        ? joined.withOrder(false)
        : ordering.restore(joined, List.of(place), needed);
  }

  private static Stage local(Stage probe, PhysicalPlan.Feed build, PhysicalPlan.Join join) {
    boolean pairs = join.kind().givesPairs();
    return probe.then(
        plan ->
            new PhysicalPlan.Join(
                join.kind(),
                plan,
                build,
                join.probeKeys(),
                join.buildKeys(),
                join.residual(),
                join.ordered()),
        pairs ? build.variables() : List.of());
  }
}
