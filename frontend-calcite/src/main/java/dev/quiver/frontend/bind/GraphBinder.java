package dev.quiver.frontend.bind;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.NumberValue;
import dev.quiver.exec.plan.EdgeSelection;
import dev.quiver.exec.plan.PathPart;
import dev.quiver.exec.plan.Weighting;
import dev.quiver.frontend.algebra.AqlRel;
import dev.quiver.frontend.algebra.ComputeRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.UnitRel;
import dev.quiver.frontend.graph.AnalysisRel;
import dev.quiver.frontend.graph.GraphEstimates;
import dev.quiver.frontend.graph.PathOutputs;
import dev.quiver.frontend.graph.PathSearchRel;
import dev.quiver.frontend.graph.TraversalRel;
import dev.quiver.frontend.graph.TraversalSpec;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.SourceName;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.graph.analytics.Algorithm;
import dev.quiver.graph.paths.PathQuery;
import dev.quiver.graph.traversal.TraversalOptions;
import java.util.List;
import java.util.function.Supplier;
import org.jspecify.annotations.Nullable;

/** Binds the clauses and table functions that work on graphs. */
final class GraphBinder {
  /** Deeper than any path can be, with room to count one further. */
  private static final int DEEPEST = Integer.MAX_VALUE - 2;

  private GraphBinder() {}

  static void traversal(QueryBlock block, Clause.Traversal clause) {
    int[] depths = depths(block, clause.depth());
    Expression start = block.bind(clause.start());
    GraphOptions options = GraphOptions.ofTraversal(block, clause.options());
    EdgeSelection edges = options.edges(clause.direction(), clause.edges());
    TraversalOptions walk = options.walk(depths[0], depths[1]);
    PathOutputs outputs = declareSteps(block, clause.variables(), edges);
    if (clause.variables().size() > 2) {
      outputs =
          outputs.withPath(
              block.declare(clause.variables().get(2)),
              List.of(PathPart.Kind.WEIGHTS),
              block.planning());
    }
    AqlRel input = block.rel();
    Clause.Prune prune = clause.prune();
    Expression condition = prune == null ? Expression.FALSE : block.bind(prune.condition());
    if (prune != null && !block.rel().equals(input)) {
      throw new AqlException(
          ErrorCode.PARSE, "prune condition must not use a subquery", prune.condition().span());
    }
    TraversalSpec spec =
        new TraversalSpec(
            start,
            false,
            edges,
            walk,
            options.vertexCollections(clause.edges()),
            options.indexHints(),
            options.weighting(walk.order() == TraversalOptions.Order.WEIGHTED),
            outputs,
            outputs.spellOutPath(condition),
            List.of(),
            null,
            true,
            false);
    block.add(new TraversalRel(input, spec));
    definePath(block, outputs);
    if (prune != null && prune.variable() != null) {
      block.assign(prune.variable(), condition);
    }
  }

  static void pathSearch(QueryBlock block, Clause.PathSearch clause) {
    PathQuery.Kind kind = PathQuery.Kind.valueOf(clause.kind().name());
    int[] lengths =
        kind == PathQuery.Kind.K_PATHS ? depths(block, clause.depth()) : new int[] {0, DEEPEST};
    Expression start = block.bind(clause.start());
    Expression target = block.bind(clause.target());
    GraphOptions options = GraphOptions.ofPathSearch(block, clause.options(), kind);
    EdgeSelection edges = options.edges(clause.direction(), clause.edges());
    Weighting weighting =
        options.weighting(
            kind == PathQuery.Kind.SHORTEST_PATH || kind == PathQuery.Kind.K_SHORTEST_PATHS);
    PathOutputs outputs =
        kind == PathQuery.Kind.SHORTEST_PATH || clause.variables().isEmpty()
            ? declareSteps(block, clause.variables(), edges)
            : PathOutputs.NONE.withPath(
                block.declare(clause.variables().getFirst()),
                kind == PathQuery.Kind.K_SHORTEST_PATHS ? List.of(PathPart.Kind.WEIGHT) : List.of(),
                block.planning());
    block.add(
        new PathSearchRel(
            block.rel(),
            new PathQuery(kind, lengths[0], lengths[1]),
            start,
            target,
            edges,
            weighting == null || weighting.path().isEmpty() ? null : weighting,
            outputs,
            List.of()));
    definePath(block, outputs);
  }

  /** Whether the function is a graph algorithm. */
  static boolean isAlgorithm(AstExpression.Call call) {
    return Algorithm.find(call.name()) != null;
  }

  /**
   * Adds a loop over an algorithm's results, in the variable that is asked for once the call is
   * bound.
   */
  static Variable algorithm(
      QueryBlock block, AstExpression.Call call, Supplier<Variable> variable) {
    Algorithm algorithm = requireNonNull(Algorithm.find(call.name()));
    if (call.arguments().isEmpty() || call.arguments().size() > 2) {
      throw new AqlException(
          ErrorCode.FUNCTION_ARGUMENT_NUMBER_MISMATCH,
          "invalid number of arguments for function '"
              + algorithm
              + "()', expected number of arguments: minimum: 1, maximum: 2",
          call.span());
    }
    AstExpression first = call.arguments().getFirst();
    boolean named =
        first instanceof AstExpression.Name name
            ? block.find(name.name()) == null
            : first instanceof AstExpression.Parameter parameter && parameter.isCollection();
    Expression graph =
        named
            ? Expression.literal(block.binder().collection((SourceName) first).name())
            : block.bind(first);
    Expression options =
        call.arguments().size() > 1 ? block.bind(call.arguments().get(1)) : Expression.NULL;
    Variable result = variable.get();
    block.add(
        graph.isConstant() && options.isConstant()
            ? JoinRel.cross(
                block.rel(),
                new AnalysisRel(new UnitRel(block.planning()), algorithm, graph, options, result))
            : new AnalysisRel(block.rel(), algorithm, graph, options, result));
    return result;
  }

  private static PathOutputs declareSteps(
      QueryBlock block, List<Target.Declaration> variables, EdgeSelection edges) {
    PathOutputs outputs = PathOutputs.NONE;
    for (int index = 0; index < Math.min(2, variables.size()); index++) {
      Variable variable = block.declare(variables.get(index));
      outputs = outputs.with(variable, index == 0 ? PathPart.LAST_VERTEX : PathPart.LAST_EDGE);
      GraphEstimates.describe(variable, index == 1, edges, block.planning());
    }
    return outputs;
  }

  private static void definePath(QueryBlock block, PathOutputs outputs) {
    if (outputs.path() instanceof Variable path) {
      block.add(
          new ComputeRel(block.rel(), path, outputs.spellOutPath(Expression.reference(path))));
    }
  }

  /** The least and the greatest depth. */
  private static int[] depths(QueryBlock block, @Nullable AstExpression term) {
    if (term == null) {
      return new int[] {1, 1};
    }
    if (!(term instanceof AstExpression.Binary range && range.operator() == BinaryOperator.RANGE)) {
      int depth = depth(block, term);
      return new int[] {depth, depth};
    }
    int[] depths = {depth(block, range.left()), depth(block, range.right())};
    if (depths[0] > depths[1]) {
      throw new AqlException(
          ErrorCode.PARSE,
          "invalid traversal depth: the minimum is above the maximum",
          term.span());
    }
    return depths;
  }

  private static int depth(QueryBlock block, AstExpression term) {
    if (block.constant(term) instanceof NumberValue number
        && number.asDouble() >= 0
        && number.asDouble() == Math.rint(number.asDouble())) {
      return (int) Math.min(number.asLong(), DEEPEST);
    }
    throw new AqlException(
        ErrorCode.PARSE,
        "invalid traversal depth: expected a whole number, not negative, that is known when the"
            + " query is compiled",
        term.span());
  }
}
