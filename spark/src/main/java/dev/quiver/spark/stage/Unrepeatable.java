package dev.quiver.spark.stage;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.spark.task.ShuffleBlock;
import dev.quiver.spark.task.Trees;
import org.apache.spark.Partition;
import org.apache.spark.TaskContext;
import org.apache.spark.api.java.JavaRDD;
import org.apache.spark.rdd.DeterministicLevel;
import org.apache.spark.rdd.RDD;
import scala.Enumeration;
import scala.collection.Iterator;

/**
 * The blocks of a stage that may give other rows when it runs again. Spark then repairs a lost
 * shuffle by running all its readers again, or fails the job, so no result mixes two runs.
 */
final class Unrepeatable extends RDD<ShuffleBlock> {
  private static final long serialVersionUID = 1;

  private Unrepeatable(JavaRDD<ShuffleBlock> blocks) {
    super(blocks.rdd(), blocks.classTag());
  }

  /** The blocks that a plan makes, marked if it calls a function such as RAND. */
  static JavaRDD<ShuffleBlock> mark(PhysicalPlan plan, JavaRDD<ShuffleBlock> blocks) {
    return Trees.find(plan, Expression.class).stream()
            .anyMatch(part -> part.effect() == Effect.VOLATILE)
        ? new Unrepeatable(blocks).toJavaRDD()
        : blocks;
  }

  /** Whether the blocks come from a marked stage, by however many exchanges. */
  static boolean taints(JavaRDD<ShuffleBlock> blocks) {
    return blocks.rdd().outputDeterministicLevel().equals(DeterministicLevel.INDETERMINATE());
  }

  @Override
  public Iterator<ShuffleBlock> compute(Partition partition, TaskContext task) {
    return firstParent(elementClassTag()).iterator(partition, task);
  }

  @Override
  public Partition[] getPartitions() {
    return firstParent(elementClassTag()).partitions();
  }

  @Override
  public Enumeration.Value getOutputDeterministicLevel() {
    return DeterministicLevel.INDETERMINATE();
  }
}
