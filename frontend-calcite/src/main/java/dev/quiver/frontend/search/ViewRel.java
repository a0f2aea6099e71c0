package dev.quiver.frontend.search;

import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.exec.search.SearchCondition;
import dev.quiver.exec.search.SearchRequest;
import dev.quiver.exec.search.SearchSource;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.CostModel;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.frontend.algebra.StepRel;
import dev.quiver.frontend.estimate.ValueOrigin;
import dev.quiver.functions.Effect;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.calcite.rel.RelNode;

/** For each row, the documents of a view or an inverted index that match a condition. */
public final class ViewRel extends StepRel {
  public static final String OFFSETS = "OFFSET_INFO";

  private static final double SELECTIVITY = 0.01;
  private static final double COST_OF_SEARCH = 20_000;

  private final Loop loop;
  private final List<Expression> operands;

  /**
   * All of the node but its input and operands.
   *
   * @param results the document, and then each output
   */
  public record Loop(
      String name, SearchSource source, SearchRequest request, List<Variable> results) {}

  public ViewRel(RelNode input, Loop loop, List<Expression> operands) {
    super(input, Yield.UNORDERED_ROWS, loop.results());
    this.loop = loop;
    this.operands = operands;
    if (!loop.source().collections().isEmpty()) {
      CollectionSnapshot first =
          planning().snapshot().collection(loop.source().collections().getFirst());
      planning().statistics().define(loop.results().getFirst(), ValueOrigin.document(first));
    }
  }

  Loop loop() {
    return loop;
  }

  ViewRel keeping(SearchRequest.Best best) {
    SearchRequest request =
        new SearchRequest(loop.request().condition(), loop.request().outputs(), best);
    return new ViewRel(
        input(), new Loop(loop.name(), loop.source(), request, loop.results()), operands);
  }

  @Override
  public Effect effect() {
    return super.effect().and(Effect.WARNS);
  }

  @Override
  public double fanOut() {
    double documents = 0;
    for (String name : loop.source().collections()) {
      documents += (double) planning().snapshot().collection(name).count();
    }
    return loop.request().condition() instanceof SearchCondition.Truth
        ? documents
        : Math.max(1, SELECTIVITY * documents);
  }

  @Override
  public double costPerRow() {
    return COST_OF_SEARCH + CostModel.OUTPUT * fanOut();
  }

  @Override
  public List<Expression> expressions() {
    return operands;
  }

  @Override
  public AqlRel with(List<RelNode> inputs, UnaryOperator<Expression> rewrite) {
    return new ViewRel(inputs.getFirst(), loop, Expression.map(operands, rewrite));
  }

  @Override
  public PhysicalPlan lower(Lowering lowering) {
    return new PhysicalPlan.Search(
        lowering.plan(input()), loop.source(), loop.request(), operands, loop.results());
  }

  @Override
  public String describe() {
    Variable document = loop.results().getFirst();
    SearchText words = new SearchText(operands, document.toString());
    StringBuilder text = new StringBuilder("FOR " + document + " IN " + loop.name() + " SEARCH ");
    text.append(words.of(loop.request().condition()));
    for (int index = 0; index < loop.request().outputs().size(); index++) {
      SearchRequest.Output output = loop.request().outputs().get(index);
      text.append(index == 0 ? " LET " : ", ").append(loop.results().get(index + 1)).append(" = ");
      text.append(words.call(output.function(), document.toString(), output.arguments()));
    }
    return text
        + (loop.request().best() instanceof SearchRequest.Best best ? " TOP " + best.count() : "");
  }
}
