package dev.quiver.frontend.algebra;

import java.lang.reflect.Field;
import org.apache.calcite.plan.RelOptCluster;
import org.apache.calcite.plan.RelOptPlanner;
import org.apache.calcite.rex.RexBuilder;

/**
 * Makes the cluster to which Calcite wants every node to belong, with a planner and nothing of SQL.
 *
 * <p>{@link RelOptCluster#create} sets up all of SQL's operators and metadata handlers, which no
 * AQL node uses. That loads a thousand classes, and is a quarter of the time of a short command.
 * Calcite has no other public way, so the cluster is allocated without its constructor. Where that
 * fails, as with another release of Calcite, it is made the slow way.
 */
final class BareCluster {
  private BareCluster() {}

  static RelOptCluster of(RelOptPlanner planner) {
    RelOptCluster cluster;
    try {
      cluster = allocate(planner);
    } catch (ReflectiveOperationException | RuntimeException _) {
      cluster = RelOptCluster.create(planner, RexBuilder.DEFAULT);
    }
    cluster.setMetadataQuerySupplier(AqlRelMetadata::new);
    return cluster;
  }

  private static RelOptCluster allocate(RelOptPlanner planner) throws ReflectiveOperationException {
    Class<?> unsafe = Class.forName("sun.misc.Unsafe");
    RelOptCluster cluster =
        (RelOptCluster)
            unsafe
                .getMethod("allocateInstance", Class.class)
                .invoke(field(unsafe, "theUnsafe").get(null), RelOptCluster.class);
    field(RelOptCluster.class, "planner").set(cluster, planner);
    field(RelOptCluster.class, "emptyTraitSet").set(cluster, planner.emptyTraitSet());
    return cluster;
  }

  private static Field field(Class<?> owner, String name) throws NoSuchFieldException {
    Field field = owner.getDeclaredField(name);
    field.setAccessible(true);
    return field;
  }
}
