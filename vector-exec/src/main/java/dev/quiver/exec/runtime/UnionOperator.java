package dev.quiver.exec.runtime;

import java.util.ArrayList;
import java.util.concurrent.ConcurrentHashMap;
import java.util.List;
import java.util.Map;
import dev.quiver.exec.plan.PhysicalPlan;
import java.util.Set;
/** The rows of several inputs, one input after another. Their morsels together make one pipeline. */
public final class UnionOperator {
  private UnionOperator() {}

  public static Operator create(PhysicalPlan.Union plan, OperatorCompiler compiler) {
    List<Operator> inputs = new ArrayList<>();
    for (int index = 0; index < plan.inputs().size(); index++) {
      inputs.add(compiler.compile(plan.inputs().get(index), Set.of(plan.values().get(index))));
    }
    return Operator.of(new BatchLayout(List.of(plan.element())), scope -> Pipeline.from(new Source(inputs.stream().map(input -> input.open(scope)).toList()), scope));
  }

  /** One thread's steps of one input, which lead to one consumer. */
  private record Connection(Pipeline input, Worker worker, BatchConsumer consumer) {}

  private static final class Source implements MorselSource {
    private final List<Pipeline> inputs;
    private final int morselCount;
    private final Map<Connection, BatchConsumer> heads = new ConcurrentHashMap<>();

    Source(List<Pipeline> inputs) {
      this.inputs = inputs;
      morselCount = inputs.stream().mapToInt(Pipeline::morselCount).sum();
    }

    @Override
    public int morselCount() {
      return morselCount;
    }

    @Override
    public boolean read(int morsel, Worker worker, BatchConsumer consumer) {
      int index = 0;
      int own = morsel;
      while (own >= inputs.get(index).morselCount()) {
        own -= inputs.get(index++).morselCount();
      }
      Pipeline input = inputs.get(index);
      return input.read(own, worker, heads.computeIfAbsent(new Connection(input, worker, consumer), _ -> input.connect(worker, consumer)));
    }
  }
}
