package dev.quiver.frontend.write;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.plan.WritePlan;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.WriteRel;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import java.util.List;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.apache.calcite.rel.RelNode;

/** An UPSERT. */
public final class UpsertRel extends WriteRel {
  private final UpsertSearch search;
  private final UpsertPart insert;
  private final UpsertPart update;
  private final boolean replace;
  private final boolean readsOwnWrites;

  public UpsertRel(
      RelNode input,
      UpsertSearch search,
      UpsertPart insert,
      UpsertPart update,
      boolean replace,
      boolean readsOwnWrites,
      WritePlan.Destination destination) {
    super(input, destination);
    this.search = search;
    this.insert = insert;
    this.update = update;
    this.replace = replace;
    this.readsOwnWrites = readsOwnWrites;
  }

  @Override
  public List<Expression> expressions() {
    return Stream.of(search.expressions(), insert.operands(), update.operands())
        .flatMap(List::stream)
        .toList();
  }

  @Override
  public List<Variable> defines() {
    return Stream.concat(
            super.defines().stream(),
            Stream.ofNullable(search.condition()).map(UpsertPart::subject))
        .toList();
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new UpsertRel(
        inputs.getFirst(),
        search.map(rewrite),
        insert.map(rewrite),
        update.map(rewrite),
        replace,
        readsOwnWrites,
        destination);
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new WritePlan.Upsert(
        lowering.plan(input()),
        search.lower(lowering),
        insert.lower(lowering),
        update.lower(lowering),
        replace,
        readsOwnWrites,
        destination);
  }

  @Override
  public String describe() {
    return "UPSERT "
        + search
        + " INSERT "
        + insert
        + (replace ? " REPLACE " : " UPDATE ")
        + update
        + " IN "
        + destination.collection();
  }
}
