package dev.quiver.server.route;

import dev.quiver.frontend.syntax.*;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.EdgeSource;
import dev.quiver.frontend.syntax.Quantifier;
import dev.quiver.frontend.syntax.Query;
import dev.quiver.frontend.syntax.Target;
import dev.quiver.server.json.Attributes;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A query's syntax tree in ArangoDB's form: nodes with a {@code type} and {@code subNodes}. */
final class SyntaxReport {
  private final Map<String, Integer> variables = new HashMap<>();
  private int declared;

  private SyntaxReport() {}

  static Attributes of(Query query) {
    return new SyntaxReport().query("root", query);
  }

  private Attributes query(String type, Query query) {
    Map<String, Integer> outer = Map.copyOf(variables);
    Attributes node = node(type, query.clauses().toArray());
    variables.clear();
    variables.putAll(outer);
    return node;
  }

  private Attributes clause(Clause clause) {
    return switch (clause) {
      case Clause.For loop when loop.search() != null ->
          node("for view", loop.target(), loop.source(), loop.search(), loop.options());
      case Clause.For loop -> node("for", loop.target(), loop.source(), loop.options());
      case Clause.Traversal walk ->
          node(
              "traversal",
              direction(walk.direction(), walk.depth()),
              walk.start(),
              walk.edges(),
              walk.variables(),
              walk.prune(),
              walk.options());
      case Clause.PathSearch search ->
          node(
              search.kind() == Clause.PathKind.SHORTEST_PATH ? "shortest path" : "enumerate paths",
              direction(search.direction(), search.depth()),
              search.start(),
              search.target(),
              search.edges(),
              search.variables(),
              search.options());
      case Clause.Let let -> node("let", let.target(), let.value());
      case Clause.Filter filter -> node("filter", filter.condition());
      case Clause.Sort sort -> node("sort", sort.keys());
      case Clause.Limit limit ->
          node(
              "limit", Objects.<Object>requireNonNullElse(limit.offset(), value(0)), limit.count());
      case Clause.Collect collect ->
          node(
              "collect",
              collect.options(),
              collect.keys(),
              node("aggregations", collect.aggregates()),
              collect.into(),
              collect.count());
      case Clause.Window window ->
          node(
              "window", window.bounds(), window.range(), node("aggregations", window.aggregates()));
      case Clause.Return result ->
          node("return", result.distinct() ? node("distinct", result.value()) : result.value());
      case Clause.Insert insert -> write("insert", insert, insert.document());
      case Clause.Update update ->
          write(update.replace() ? "replace" : "update", update, update.document(), update.key());
      case Clause.Remove remove -> write("remove", remove, remove.key());
      case Clause.Upsert upsert ->
          write("upsert", upsert, upsert.search(), upsert.insert(), upsert.update());
    };
  }

  private Attributes write(String type, Clause.Write write, @Nullable Object... operands) {
    Stream.of("OLD", "NEW").forEach(name -> variables.put(name, declared++));
    List<@Nullable Object> parts = new ArrayList<>();
    parts.add(write.options());
    parts.add(write.collection());
    for (Object operand : operands) {
      parts.add(operand);
    }
    return node(type, parts.toArray());
  }

  private Attributes term(AstExpression term) {
    return switch (term) {
      case AstExpression.Literal literal -> value(literal.value());
      case AstExpression.Name name when variables.get(name.name()) instanceof Integer id ->
          node("reference").put("name", name.name()).put("id", id);
      case AstExpression.Name name -> node("collection").put("name", name.name());
      case AstExpression.Parameter parameter ->
          node(parameter.isCollection() ? "datasource parameter" : "parameter")
              .put("name", parameter.key());
      case AstExpression.ArrayLiteral array -> node("array", array.elements().toArray());
      case AstExpression.ObjectLiteral object -> node("object", object.members().toArray());
      case AstExpression.Attribute access ->
          node("attribute access", access.object()).put("name", access.name());
      case AstExpression.BoundAttribute access ->
          node("bound attribute access", access.object(), access.name());
      case AstExpression.Index access -> node("indexed access", access.container(), access.index());
      case AstExpression.Call call ->
          node(
                  call.name().contains("::") ? "user function call" : "function call",
                  call.arguments())
              .put("name", call.name().toUpperCase(Locale.ROOT));
      case AstExpression.Unary unary -> node("unary " + words(unary.operator()), unary.operand());
      case AstExpression.Binary binary ->
          node(operator(binary.operator()), binary.left(), binary.right());
      case AstExpression.And and -> node("logical and", and.operands().toArray());
      case AstExpression.Or or -> node("logical or", or.operands().toArray());
      case AstExpression.Conditional choice ->
          node("ternary", choice.condition(), choice.whenTrue(), choice.whenFalse());
      case AstExpression.ArrayComparison test ->
          node("array " + operator(test.operator()), test.array(), test.right(), test.quantifier());
      case AstExpression.Expansion each ->
          node(
                  "expansion",
                  each.array(),
                  each.path(),
                  each.filter(),
                  each.limit(),
                  each.projection())
              .put("levels", each.flatten());
      case AstExpression.Element _ -> node("iterator");
      case AstExpression.ArrayTest test ->
          node("array filter", test.array(), test.quantifier(), test.filter());
      case AstExpression.Subquery subquery -> query("subquery", subquery.query());
    };
  }

  private Attributes part(@Nullable Object part) {
    return switch (part) {
      case null -> node("no-op");
      case Attributes done -> done;
      case List<?> parts -> node("array", parts.toArray());
      case Clause clause -> clause(clause);
      case AstExpression term -> term(term);
      case AstExpression.Member(AstExpression.Literal name, AstExpression value) ->
          node("object element", value).put("name", name.value());
      case AstExpression.Member member ->
          node("calculated object element", member.name(), member.value());
      case Target.Declaration variable -> {
        variables.put(variable.name(), declared);
        yield node("variable").put("name", variable.name()).put("id", declared++);
      }
      case Target.ArrayPattern pattern ->
          node(
              "destructuring",
              pattern.positions().stream()
                  .map(each -> part(each.target()).put("index", each.index()))
                  .toArray());
      case Target.ObjectPattern pattern ->
          node(
              "destructuring",
              pattern.fields().stream()
                  .map(each -> part(each.target()).put("attribute", each.name()))
                  .toArray());
      case Clause.Assignment assignment ->
          node("assign", assignment.variable(), assignment.value());
      case Clause.SortKey key ->
          node(
              "sort element",
              key.value(),
              Objects.<Object>requireNonNullElse(key.boundDirection(), value(!key.descending())));
      case Clause.Into into -> node("into", into.variable(), into.projection(), into.keep());
      case Clause.Prune prune -> node("prune", prune.variable(), prune.condition());
      case EdgeSource.NamedGraph graph ->
          graph.name() instanceof AstExpression.Name name ? value(name.name()) : part(graph.name());
      case EdgeSource.EdgeCollections edges ->
          node("collection list", edges.collections().toArray());
      case EdgeSource.EdgeCollection edges ->
          edges.direction() instanceof EdgeSource.Direction own
              ? direction(own, edges.name())
              : part(edges.name());
      case Quantifier.Word word -> node("quantifier").put("quantifier", words(word));
      case Quantifier.AtLeast least ->
          node("quantifier", least.count()).put("quantifier", "at least");
      case Quantifier.Exactly exact -> part(exact.count());
      case Quantifier.Between range -> node("range", range.minimum(), range.maximum());
      default -> throw new IllegalArgumentException("no form for " + part);
    };
  }

  private Attributes direction(EdgeSource.Direction direction, @Nullable Object operand) {
    return node("direction", value(words(direction)), operand);
  }

  private Attributes node(String type, @Nullable Object... parts) {
    Attributes node = Attributes.of("type", type);
    List<Attributes> subNodes = new ArrayList<>();
    for (Object part : parts) {
      subNodes.add(part(part));
    }
    return subNodes.isEmpty() ? node : node.put("subNodes", subNodes);
  }

  private static Attributes value(Object value) {
    return Attributes.of("type", "value").put("value", value);
  }

  private static String operator(BinaryOperator operator) {
    return switch (operator) {
      case ADD -> "plus";
      case SUBTRACT -> "minus";
      case MULTIPLY -> "times";
      case DIVIDE -> "division";
      case MODULO -> "modulus";
      case RANGE -> "range";
      default -> "compare " + operator.symbol().toLowerCase(Locale.ROOT);
    };
  }

  private static String words(Enum<?> constant) {
    return constant.name().toLowerCase(Locale.ROOT);
  }
}
