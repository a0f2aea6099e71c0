package dev.quiver.frontend;

import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.EdgeSource;
import dev.quiver.frontend.syntax.Query;
import dev.quiver.frontend.syntax.Target;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;

/**
 * What a query names, as far as its text alone tells.
 *
 * @param bindNames the keys of its bind values
 * @param collections the collections and views that it loops over, follows or writes by name
 */
public record ParsedQuery(List<String> bindNames, List<String> collections) {
  static ParsedQuery of(Query query) {
    Set<String> collections = new LinkedHashSet<>();
    addCollections(query, new HashSet<>(), collections);
    return new ParsedQuery(
        AstExpressions.parameters(query).stream()
            .map(AstExpression.Parameter::key)
            .distinct()
            .toList(),
        List.copyOf(collections));
  }

  private static void addCollections(Query query, Set<String> variables, Set<String> collections) {
    List<Object> sources = new ArrayList<>(query.declared());
    for (Clause clause : query.clauses()) {
      AstExpressions.of(clause).forEach(term -> addCollections(term, variables, collections));
      List<Target> declared = new ArrayList<>();
      switch (clause) {
        case Clause.For loop -> {
          if (loop.source() instanceof AstExpression.Name name
              && !variables.contains(name.name())) {
            sources.add(name);
          }
          declared.add(loop.target());
        }
        case Clause.Traversal traversal -> {
          addEdges(traversal.edges(), sources);
          declared.addAll(traversal.variables());
        }
        case Clause.PathSearch search -> {
          addEdges(search.edges(), sources);
          declared.addAll(search.variables());
        }
        case Clause.Let let -> declared.add(let.target());
        case Clause.Collect collect -> {
          Stream.concat(collect.keys().stream(), collect.aggregates().stream())
              .forEach(assignment -> declared.add(assignment.variable()));
          if (collect.into() != null) {
            declared.add(collect.into().variable());
          }
        }
        case Clause.Window window ->
            window.aggregates().forEach(assignment -> declared.add(assignment.variable()));
        case Clause.Write write -> sources.add(write.collection());
        default -> {}
      }
      declared.forEach(target -> addVariables(target, variables));
    }
    for (Object source : sources) {
      if (source instanceof AstExpression.Name name) {
        collections.add(name.name());
      }
    }
  }

  private static void addCollections(
      AstExpression term, Set<String> variables, Set<String> collections) {
    if (term instanceof AstExpression.Subquery subquery) {
      addCollections(subquery.query(), new HashSet<>(variables), collections);
    } else {
      AstExpressions.children(term).forEach(child -> addCollections(child, variables, collections));
    }
  }

  private static void addEdges(EdgeSource edges, List<Object> sources) {
    if (edges instanceof EdgeSource.EdgeCollections(List<EdgeSource.EdgeCollection> collections)) {
      collections.forEach(collection -> sources.add(collection.name()));
    }
  }

  private static void addVariables(Target target, Set<String> variables) {
    switch (target) {
      case Target.Declaration declaration -> variables.add(declaration.name());
      case Target.ArrayPattern pattern ->
          pattern.positions().forEach(position -> addVariables(position.target(), variables));
      case Target.ObjectPattern pattern ->
          pattern.fields().forEach(field -> addVariables(field.target(), variables));
    }
  }
}
