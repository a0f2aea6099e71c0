package dev.quiver.exec.runtime;

import dev.quiver.core.vector.Batch;
import dev.quiver.exec.plan.PhysicalPlan;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicIntegerArray;

/**
 * The rows of several inputs, one input after another. Their morsels together make one pipeline.
 */
public final class UnionOperator {
  private UnionOperator() {}

  public static Operator create(PhysicalPlan.Union plan, OperatorCompiler compiler) {
    List<Operator> inputs = new ArrayList<>();
    for (int index = 0; index < plan.inputs().size(); index++) {
      inputs.add(compiler.compile(plan.inputs().get(index), Set.of(plan.values().get(index))));
    }
    return Operator.of(
        new BatchLayout(List.of(plan.element())),
        scope ->
            Pipeline.from(
                new Source(inputs.stream().map(input -> input.open(scope)).toList()), scope));
  }

  /** One thread's steps of one input, which lead to one consumer. */
  private record Connection(Pipeline input, Worker worker, BatchConsumer consumer) {}

  /** Notes whether the steps after the union want more, which an input's own LIMIT would hide. */
  private static final class Outlet implements BatchConsumer {
    private final BatchConsumer consumer;
    private final BatchConsumer head;
    private boolean open = true;

    Outlet(Connection connection) {
      consumer = connection.consumer();
      head = connection.input().connect(connection.worker(), this);
    }

    @Override
    public boolean accept(Batch batch) {
      open = consumer.accept(batch);
      return open;
    }
  }

  private static final class Source implements MorselSource {
    private final List<Pipeline> inputs;
    private final int morselCount;
    private final Map<Connection, Outlet> outlets = new ConcurrentHashMap<>();

    /** For each input, the morsel after which it has no more rows to give. */
    private final AtomicIntegerArray lastMorsels;

    Source(List<Pipeline> inputs) {
      this.inputs = inputs;
      morselCount = inputs.stream().mapToInt(Pipeline::morselCount).sum();
      lastMorsels =
          new AtomicIntegerArray(inputs.stream().mapToInt(Pipeline::morselCount).toArray());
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
      if (own > lastMorsels.get(index)) {
        return true;
      }
      Pipeline input = inputs.get(index);
      Outlet outlet = outlets.computeIfAbsent(new Connection(input, worker, consumer), Outlet::new);
      if (!input.read(own, worker, outlet.head)) {
        lastMorsels.accumulateAndGet(index, own, Math::min);
      }
      return outlet.open;
    }
  }
}
