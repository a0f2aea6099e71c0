package dev.quiver.bench.race;

import dev.quiver.core.error.Span;
import dev.quiver.frontend.parser.Parser;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.syntax.EdgeSource;
import dev.quiver.frontend.syntax.EdgeSource.Direction;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.StringJoiner;
import java.util.function.Function;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** Writes a query in other ways that give the same rows, by editing its outermost clauses. */
final class Respelling {
  private final String text;
  private final List<Clause> clauses;
  private final Set<String> collections;
  private int names;

  private Respelling(String text, Set<String> collections) {
    this.text = text;
    this.collections = collections;
    clauses = Parser.parse(text).clauses();
  }

  /** The spellings that differ from the query's own, by their names. */
  static Map<String, String> of(String query, Set<String> collections) {
    Respelling edits = new Respelling(query, collections);
    Map<String, String> spellings = new LinkedHashMap<>();
    spellings.put("let", edits.each(edits::throughLets));
    spellings.put("filters reversed", edits.each(edits::reversedConditions));
    spellings.put("filters last", edits.filtersLast(false));
    spellings.put("loops reversed", edits.filtersLast(true));
    spellings.put("subquery sources", edits.each(edits::overSubquery));
    spellings.put("steps as joins", edits.each(edits::asJoin));
    spellings.put("into", edits.each(edits::throughInto));
    spellings.put("collect for distinct", edits.each(edits::asCollect));
    spellings.put("in a subquery", "FOR result_ IN (" + query + ") RETURN result_");
    Set<String> seen = new HashSet<>(Set.of(edits.each(_ -> null)));
    spellings.values().removeIf(spelling -> !seen.add(spelling));
    return spellings;
  }

  /** The query with each clause for which the edit gives a text replaced by that. */
  private String each(Function<Clause, @Nullable String> edit) {
    return clauses.stream()
        .map(clause -> Objects.requireNonNullElse(edit.apply(clause), text(clause)))
        .collect(Collectors.joining(" "));
  }

  private @Nullable String throughLets(Clause clause) {
    StringBuilder lets = new StringBuilder();
    Function<AstExpression, String> let =
        value -> {
          lets.append("LET value").append(++names).append("_ = ").append(text(value)).append(' ');
          return "value" + names + "_";
        };
    String edited =
        switch (clause) {
          case Clause.Filter filter -> "FILTER " + let.apply(filter.condition());
          case Clause.Collect collect when !collect.keys().isEmpty() && collect.into() == null ->
              keys(collect, let)
                  + (collect.count() != null
                      ? " WITH COUNT INTO " + collect.count().name()
                      : collect.aggregates().isEmpty()
                          ? ""
                          : " AGGREGATE " + list(collect.aggregates(), this::text));
          default -> null;
        };
    return edited == null ? null : lets + edited;
  }

  private @Nullable String reversedConditions(Clause clause) {
    return clause instanceof Clause.Filter(AstExpression.And and, _)
        ? and.operands().reversed().stream()
            .map(test -> "FILTER " + text(test))
            .collect(Collectors.joining(" "))
        : null;
  }

  /** Moves the first loops' filters behind them all, and may reverse the loops over collections. */
  private String filtersLast(boolean reversed) {
    List<Clause> head =
        clauses.stream()
            .takeWhile(
                clause ->
                    clause instanceof Clause.For
                        || clause instanceof Clause.Traversal
                        || clause instanceof Clause.Filter)
            .toList();
    List<Clause> scans =
        head.stream().filter(clause -> reversed && collection(clause) != null).toList();
    return Stream.of(
            scans.reversed().stream(),
            head.stream()
                .filter(clause -> !(clause instanceof Clause.Filter || scans.contains(clause))),
            head.stream().filter(Clause.Filter.class::isInstance),
            clauses.stream().skip(head.size()))
        .flatMap(part -> part.map(this::text))
        .collect(Collectors.joining(" "));
  }

  private @Nullable String collection(Clause clause) {
    return clause instanceof Clause.For loop
            && loop.source() instanceof AstExpression.Name name
            && collections.contains(name.name())
        ? name.name()
        : null;
  }

  private @Nullable String overSubquery(Clause clause) {
    return clause instanceof Clause.For loop && collection(loop) instanceof String name
        ? "FOR %s IN (FOR each_ IN %s RETURN each_)".formatted(text(loop.target().span()), name)
        : null;
  }

  private @Nullable String asJoin(Clause clause) {
    if (!(clause instanceof Clause.Traversal step)
        || step.depth() != null
        || step.variables().size() > 2
        || step.direction() == Direction.ANY
        || !(step.edges() instanceof EdgeSource.EdgeCollections edges)
        || edges.collections().size() > 1
        || !(step.start() instanceof AstExpression.Name start)
        || clauses.stream().noneMatch(loop -> givesDocuments(loop, start.name()))) {
      return null;
    }
    boolean outbound = step.direction() == Direction.OUTBOUND;
    return "FOR %1$s IN %2$s FILTER %1$s.%3$s == %4$s._id LET %5$s = DOCUMENT(%1$s.%6$s)"
        .formatted(
            step.variables().size() > 1
                ? step.variables().getLast().name()
                : "edge" + ++names + "_",
            text(edges.collections().getFirst().name().span()),
            outbound ? "_from" : "_to",
            start.name(),
            step.variables().getFirst().name(),
            outbound ? "_to" : "_from");
  }

  private boolean givesDocuments(Clause clause, String variable) {
    return clause instanceof Clause.Traversal step
        ? step.variables().getFirst().name().equals(variable)
        : clause instanceof Clause.For loop
            && collection(loop) != null
            && text(loop.target().span()).equals(variable);
  }

  private @Nullable String throughInto(Clause clause) {
    if (!(clause instanceof Clause.Collect collect)
        || collect.keys().isEmpty()
        || collect.into() != null) {
      return null;
    }
    String group = "group" + ++names + "_";
    StringJoiner members = new StringJoiner(", ", " INTO " + group + " = {", "}");
    StringBuilder lets = new StringBuilder();
    for (Clause.Assignment aggregate : collect.aggregates()) {
      AstExpression.Call call = (AstExpression.Call) aggregate.value();
      String name = aggregate.variable().name();
      members.add(
          name + ": " + (call.arguments().isEmpty() ? "1" : text(call.arguments().getFirst())));
      lets.append(" LET %s = %s(%s[*].%s)".formatted(name, call.name(), group, name));
    }
    if (collect.count() != null) {
      lets.append(" LET %s = LENGTH(%s)".formatted(collect.count().name(), group));
    }
    return keys(collect, this::text) + members + lets;
  }

  private @Nullable String asCollect(Clause clause) {
    return clause instanceof Clause.Return result && result.distinct()
        ? "COLLECT key_ = " + text(result.value()) + " RETURN key_"
        : null;
  }

  private static String keys(Clause.Collect collect, Function<AstExpression, String> values) {
    return "COLLECT " + list(collect.keys(), values);
  }

  private static String list(
      List<Clause.Assignment> parts, Function<AstExpression, String> values) {
    return parts.stream()
        .map(part -> part.variable().name() + " = " + values.apply(part.value()))
        .collect(Collectors.joining(", "));
  }

  private String text(Clause clause) {
    if (clause instanceof Clause.Let let) {
      return "LET " + text(let.target().span()) + " = " + text(let.value());
    }
    return balanced(text(clause.span()));
  }

  private String text(AstExpression expression) {
    String written = balanced(text(expression.span()));
    return expression instanceof AstExpression.Subquery ? "(" + written + ")" : written;
  }

  private String text(Span span) {
    return text.substring(span.start(), span.end());
  }

  /** A span leaves out the parentheses around its first and last operands. */
  private static String balanced(String part) {
    int depth = 0;
    int least = 0;
    for (char character : part.replaceAll("'[^']*'|\"[^\"]*\"", "").toCharArray()) {
      depth += character == '(' ? 1 : character == ')' ? -1 : 0;
      least = Math.min(least, depth);
    }
    return "(".repeat(-least) + part + ")".repeat(depth - least);
  }
}
