package dev.quiver.frontend.syntax;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Comparator;
import java.util.Deque;
import java.util.List;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Walks over the terms of a syntax tree. */
public final class AstExpressions {
  private AstExpressions() {}

  /** Every use of a bind parameter, in the order of the text. */
  public static List<AstExpression.Parameter> parameters(Query query) {
    List<AstExpression.Parameter> parameters = new ArrayList<>();
    Deque<AstExpression> unseen = new ArrayDeque<>(of(query));
    while (!unseen.isEmpty()) {
      AstExpression term = unseen.pop();
      if (term instanceof AstExpression.Parameter parameter) {
        parameters.add(parameter);
      }
      unseen.addAll(children(term));
    }
    parameters.sort(Comparator.comparingInt(parameter -> parameter.span().start()));
    return parameters;
  }

  /** The terms directly inside a term; for a subquery, those of its clauses. */
  public static List<AstExpression> children(AstExpression term) {
    return switch (term) {
      case AstExpression.Literal _,
          AstExpression.Name _,
          AstExpression.Parameter _,
          AstExpression.Element _ ->
          List.of();
      case AstExpression.ArrayLiteral array -> array.elements();
      case AstExpression.ObjectLiteral object ->
          object.members().stream()
              .flatMap(member -> Stream.of(member.name(), member.value()))
              .toList();
      case AstExpression.Attribute access -> List.of(access.object());
      case AstExpression.BoundAttribute access -> List.of(access.object(), access.name());
      case AstExpression.Index access -> List.of(access.container(), access.index());
      case AstExpression.Call call -> call.arguments();
      case AstExpression.Unary unary -> List.of(unary.operand());
      case AstExpression.Binary binary -> List.of(binary.left(), binary.right());
      case AstExpression.And and -> and.operands();
      case AstExpression.Or or -> or.operands();
      case AstExpression.Conditional choice ->
          new Found().add(choice.condition(), choice.whenTrue(), choice.whenFalse()).terms;
      case AstExpression.ArrayComparison comparison ->
          new Found()
              .add(comparison.array())
              .quantifier(comparison.quantifier())
              .add(comparison.right())
              .terms;
      case AstExpression.Expansion expansion ->
          new Found()
              .add(expansion.array(), expansion.filter())
              .limit(expansion.limit())
              .add(expansion.projection(), expansion.path())
              .terms;
      case AstExpression.ArrayTest test ->
          new Found().add(test.array()).quantifier(test.quantifier()).add(test.filter()).terms;
      case AstExpression.Subquery subquery -> of(subquery.query());
    };
  }

  /** The outermost terms of a query's clauses. */
  public static List<AstExpression> of(Query query) {
    Found found = new Found();
    query.declared().forEach(found::source);
    query.clauses().forEach(clause -> found.terms.addAll(of(clause)));
    return found.terms;
  }

  /**
   * The outermost terms of a clause. Of the collections and graphs it names, only the bound ones.
   */
  public static List<AstExpression> of(Clause clause) {
    Found found = new Found();
    switch (clause) {
      case Clause.For loop -> found.add(loop.source(), loop.search(), loop.options());
      case Clause.Traversal walk ->
          found
              .add(walk.depth(), walk.start())
              .edges(walk.edges())
              .add(walk.prune() == null ? null : walk.prune().condition(), walk.options());
      case Clause.PathSearch search ->
          found
              .add(search.depth(), search.start(), search.target())
              .edges(search.edges())
              .add(search.options());
      case Clause.Let let -> found.add(let.value());
      case Clause.Filter filter -> found.add(filter.condition());
      case Clause.Sort sort ->
          sort.keys().forEach(key -> found.add(key.value(), key.boundDirection()));
      case Clause.Limit limit -> found.limit(limit);
      case Clause.Collect collect ->
          found
              .assignments(collect.keys())
              .assignments(collect.aggregates())
              .into(collect.into())
              .add(collect.options());
      case Clause.Window window ->
          found.add(window.range(), window.bounds()).assignments(window.aggregates());
      case Clause.Return result -> found.add(result.value());
      case Clause.Insert insert -> found.add(insert.document());
      case Clause.Update update -> found.add(update.key(), update.document());
      case Clause.Remove remove -> found.add(remove.key());
      case Clause.Upsert upsert -> found.add(upsert.search(), upsert.insert(), upsert.update());
    }
    if (clause instanceof Clause.Write write) {
      found.source(write.collection()).add(write.options());
    }
    return found.terms;
  }

  /** Gathers terms from the parts of a node, passing over those that are absent. */
  private static final class Found {
    final List<AstExpression> terms = new ArrayList<>();

    Found add(@Nullable AstExpression... candidates) {
      for (AstExpression term : candidates) {
        if (term != null) {
          terms.add(term);
        }
      }
      return this;
    }

    Found source(SourceName name) {
      return name instanceof AstExpression.Parameter parameter ? add(parameter) : this;
    }

    Found edges(EdgeSource edges) {
      switch (edges) {
        case EdgeSource.NamedGraph graph -> source(graph.name());
        case EdgeSource.EdgeCollections list ->
            list.collections().forEach(collection -> source(collection.name()));
      }
      return this;
    }

    Found limit(Clause.@Nullable Limit limit) {
      return limit == null ? this : add(limit.offset(), limit.count());
    }

    Found into(Clause.@Nullable Into into) {
      if (into != null) {
        add(into.projection()).terms.addAll(into.keep());
      }
      return this;
    }

    Found assignments(List<Clause.Assignment> assignments) {
      assignments.forEach(assignment -> add(assignment.value()));
      return this;
    }

    Found quantifier(Quantifier quantifier) {
      return switch (quantifier) {
        case Quantifier.Word _ -> this;
        case Quantifier.AtLeast(AstExpression count) -> add(count);
        case Quantifier.Exactly(AstExpression count) -> add(count);
        case Quantifier.Between(AstExpression minimum, AstExpression maximum) ->
            add(minimum, maximum);
      };
    }
  }
}
