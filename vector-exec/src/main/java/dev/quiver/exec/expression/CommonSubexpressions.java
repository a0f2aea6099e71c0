package dev.quiver.exec.expression;

import dev.quiver.core.vector.Constant;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.exec.runtime.QueryContext;
import dev.quiver.functions.Effect;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;

/**
 * Keeps one operator's nodes from repeating work. Equal nodes become one, with a slot for its
 * value, and a subtree that is constant or reads one dictionary is sealed.
 *
 * <p>In {@code [LOWER(d.a), LOWER(d.a) == "x"]}, both calls become one node, whose vector the frame
 * keeps in a slot for the second reader.
 */
final class CommonSubexpressions {
  /**
   * What makes two nodes the same. Operands compare by identity, so a key costs nothing for their
   * depth.
   */
  private record Key(Object kind, List<PhysicalExpression> operands) {
    // Written out, as a record's own methods take tens of milliseconds to link at start-up.
    @Override
    public boolean equals(@Nullable Object other) {
      return other instanceof Key key && kind.equals(key.kind) && operands.equals(key.operands);
    }

    @Override
    public int hashCode() {
      return 31 * kind.hashCode() + operands.hashCode();
    }
  }

  private enum Kind {
    READ,
    SEALED
  }

  private final QueryContext query;
  private final Map<Key, PhysicalExpression> nodes = new HashMap<>();
  private final Map<Object, PhysicalExpression> constants = new HashMap<>();
  private int slotCount;

  /** The first slots hold the operator's columns. */
  CommonSubexpressions(int columnCount, QueryContext query) {
    this.query = query;
    slotCount = columnCount;
  }

  int slotCount() {
    return slotCount;
  }

  int newSlot() {
    return slotCount++;
  }

  /** The one node for the constants with this key. */
  PhysicalExpression fixed(Object key, Constant constant) {
    PhysicalExpression node = new ConstantExpression(constant);
    PhysicalExpression known = constants.putIfAbsent(key, node);
    return known == null ? node : known;
  }

  /** The node, made to read its value if that may be a reference. */
  PhysicalExpression read(PhysicalExpression node) {
    if (node.isConstant()
        || !(node instanceof VariableExpression || node instanceof AttributeAccess)) {
      return node;
    }
    PhysicalExpression[] operands = {node};
    PhysicalExpression read = intern(Kind.READ, operands, new MaterializeExpression(node));
    read.source = node.source != null ? node.source : read.effect == Effect.VOLATILE ? null : read;
    share(read);
    return read;
  }

  /**
   * Finishes a node that was made over the array of operands. Those that end a constant subtree, or
   * a subtree over one source, are sealed in place.
   *
   * @param scalar whether the node is worth computing once for each entry of a dictionary
   */
  PhysicalExpression compose(
      Object kind, PhysicalExpression[] operands, PhysicalExpression node, boolean scalar) {
    PhysicalExpression known = intern(kind, operands, node);
    if (known != node || node.isConstant()) {
      return known;
    }
    PhysicalExpression source = null;
    boolean single = scalar && node.effect != Effect.VOLATILE;
    for (PhysicalExpression operand : operands) {
      if (!operand.isConstant()) {
        single &= operand.source != null && (source == null || source == operand.source);
        source = operand.source;
      }
    }
    node.source = single ? source : null;
    for (int index = 0; index < operands.length; index++) {
      if (!single || operands[index].isConstant()) {
        operands[index] = seal(operands[index]);
      }
    }
    return node;
  }

  /**
   * The node, made to run just once if it is constant, or once for each entry if its source turns
   * out to be a dictionary.
   */
  PhysicalExpression seal(PhysicalExpression node) {
    PhysicalExpression sealed;
    if (node.isConstant() && !(node instanceof ConstantExpression)) {
      sealed = new ConstantExpression(node);
    } else if (node.source instanceof MaterializeExpression source
        && source != node
        && !(node instanceof DictionaryAwareExpression)) {
      sealed = new DictionaryAwareExpression(source, node, query.memory());
    } else {
      return node;
    }
    PhysicalExpression known = nodes.putIfAbsent(new Key(Kind.SEALED, List.of(node)), sealed);
    if (known instanceof DictionaryAwareExpression) {
      share(known);
    }
    return known == null ? sealed : known;
  }

  /** The node of this kind over these operands: an earlier one, or else this. */
  PhysicalExpression intern(Object kind, PhysicalExpression[] operands, PhysicalExpression node) {
    List<PhysicalExpression> list = List.of(operands);
    inherit(node, list);
    PhysicalExpression known =
        node.effect == Effect.VOLATILE || !query.allows(OptimizerRule.SHARE_SUBEXPRESSIONS)
            ? null
            : nodes.putIfAbsent(new Key(kind, list), node);
    if (known == null) {
      return node;
    }
    // Naming an attribute of references costs less than taking it from an outer frame.
    if (!(known instanceof AttributeAccess)) {
      share(known);
    }
    return known;
  }

  static void inherit(PhysicalExpression node, List<PhysicalExpression> operands) {
    for (PhysicalExpression operand : operands) {
      node.scope = Math.min(node.scope, operand.scope);
      node.effect = node.effect.and(operand.effect);
    }
  }

  private void share(PhysicalExpression node) {
    if (node.slot < 0) {
      node.slot = newSlot();
    }
  }
}
