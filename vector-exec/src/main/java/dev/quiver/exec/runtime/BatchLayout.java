package dev.quiver.exec.runtime;

import static java.util.Objects.requireNonNull;

import dev.quiver.functions.expression.Variable;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Which variable each column of an operator's batches holds. */
public final class BatchLayout {
  public static final BatchLayout EMPTY = new BatchLayout(List.of());

  private final List<Variable> variables;
  private final Map<Variable, Integer> positions = new HashMap<>();

  public BatchLayout(List<Variable> variables) {
    this.variables = List.copyOf(variables);
    for (int position = 0; position < variables.size(); position++) {
      positions.put(variables.get(position), position);
    }
  }

  public List<Variable> variables() {
    return variables;
  }

  public int size() {
    return variables.size();
  }

  public boolean contains(Variable variable) {
    return positions.containsKey(variable);
  }

  public int position(Variable variable) {
    return requireNonNull(positions.get(variable), () -> variable + " is not among " + variables);
  }

  /** Where the other layout's variables lie in this one, for {@link Batch#project}. */
  public int[] positions(BatchLayout other) {
    int[] found = new int[other.size()];
    Arrays.setAll(found, index -> position(other.variables.get(index)));
    return found;
  }

  public BatchLayout retain(Set<Variable> kept) {
    List<Variable> retained = new ArrayList<>(variables);
    retained.retainAll(kept);
    return new BatchLayout(retained);
  }

  public BatchLayout append(List<Variable> more) {
    List<Variable> all = new ArrayList<>(variables);
    all.addAll(more);
    return new BatchLayout(all);
  }
}
