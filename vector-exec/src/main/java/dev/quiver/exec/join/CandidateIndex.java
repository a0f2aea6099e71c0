package dev.quiver.exec.join;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.vector.Batch;
import dev.quiver.exec.expression.Projection;
import dev.quiver.exec.plan.JoinAccess;
import dev.quiver.exec.runtime.BatchLayout;
import dev.quiver.exec.runtime.OperatorCompiler;
import dev.quiver.exec.runtime.Worker;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/**
 * A search structure over a join's build rows, made for a {@link JoinAccess}. Safe for many
 * threads.
 */
@FunctionalInterface
interface CandidateIndex {
  /** What an index may take for each build row, or for each element of its array. */
  int BYTES_PER_ENTRY = 96;

  /** Prepares the searches for a batch of the columns that the residual condition reads. */
  Finder open(Batch probe, Worker worker);

  /** One thread's searches for one batch. */
  @FunctionalInterface
  interface Finder {
    /**
     * Adds the candidates of a probe row among the build rows with its key: all, or at least the
     * first {@code most}. Their order is the same in each call; for an ordered index, that of the
     * build side.
     */
    void find(int row, int keyId, int most, CandidateList found);
  }

  /** Makes the index once it is known to pay. */
  @FunctionalInterface
  interface Builder {
    /** Null if the memory is not to be had. */
    @Nullable CandidateIndex build(
        JoinTable table, Batch build, MemoryBudget memory, Worker worker);
  }

  static Builder compile(
      JoinAccess access,
      boolean ordered,
      BatchLayout probe,
      BatchLayout build,
      OperatorCompiler compiler) {
    return switch (access) {
      case JoinAccess.Range range -> RangeJoinIndex.compile(range, ordered, probe, build, compiler);
      case JoinAccess.Overlap overlap ->
          InvertedJoinIndex.builder(
              Projection.compile(List.of(overlap.probe()), probe, compiler),
              Projection.compile(List.of(overlap.build()), build, compiler),
              false);
      case JoinAccess.Prefix prefix ->
          InvertedJoinIndex.builder(
              Projection.compile(List.of(prefix.text()), probe, compiler),
              Projection.compile(List.of(prefix.prefixes()), build, compiler),
              true);
      case JoinAccess.AnyOf any ->
          union(
              any.alternatives().stream()
                  .map(part -> compile(part, true, probe, build, compiler))
                  .toList());
    };
  }

  private static Builder union(List<Builder> builders) {
    return (table, build, memory, maker) -> {
      List<CandidateIndex> indexes = new ArrayList<>();
      for (Builder builder : builders) {
        CandidateIndex index = builder.build(table, build, memory, maker);
        if (index == null) {
          return null;
        }
        indexes.add(index);
      }
      return (probe, worker) -> {
        List<Finder> finders = indexes.stream().map(index -> index.open(probe, worker)).toList();
        return (row, keyId, most, found) -> {
          int first = found.size;
          for (Finder finder : finders) {
            finder.find(row, keyId, most, found);
          }
          found.settle(first);
        };
      };
    };
  }
}
