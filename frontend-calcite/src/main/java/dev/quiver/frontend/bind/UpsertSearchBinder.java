package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.exec.plan.PhysicalPlan;
import dev.quiver.frontend.algebra.ApplyRel;
import dev.quiver.frontend.algebra.FilterRel;
import dev.quiver.frontend.algebra.JoinRel;
import dev.quiver.frontend.algebra.ScanRel;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Clause;
import dev.quiver.frontend.write.UpsertPart;
import dev.quiver.frontend.write.UpsertSearch;
import dev.quiver.functions.expression.Expression;
import dev.quiver.functions.expression.Variable;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.encoding.Names;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Stream;

/**
 * Takes an UPSERT's search apart into equalities and the rest. Unless it gives the key, a subquery
 * over the collection is put before the write, for the planner to choose an index or a join.
 */
final class UpsertSearchBinder {
  private static final String CURRENT = "CURRENT";
  private static final List<String> KEY = List.of(Names.KEY);

  private final QueryBlock block;
  private final List<List<String>> paths = new ArrayList<>();
  private final List<Expression> values = new ArrayList<>();
  private final List<AstExpression> rest = new ArrayList<>();

  private UpsertSearchBinder(QueryBlock block) {
    this.block = block;
  }

  static UpsertSearch bind(
      QueryBlock block, Clause.Upsert upsert, CollectionSnapshot collection, ObjectValue hints) {
    UpsertSearchBinder binder = new UpsertSearchBinder(block);
    if (upsert.byFilter()) {
      binder.filter(upsert.search());
    } else if (!binder.example(upsert.search(), List.of())) {
      return new UpsertSearch(List.of(KEY), List.of(block.bind(upsert.search())), null, null, true);
    }
    return binder.finish(collection, hints);
  }

  /**
   * Adds the leaves of an object that is written out or bound. Gives false for any other term. A
   * nested empty object is a leaf: without an equality of its own it would match every document.
   */
  private boolean example(AstExpression term, List<String> path) {
    if (term instanceof AstExpression.Parameter parameter
        && !parameter.isCollection()
        && block.binder().bindValues().peek(parameter.key()) instanceof ObjectValue) {
      leaves(block.binder().bindValues().fix(parameter.key()), path);
      return true;
    }
    if (!(term instanceof AstExpression.ObjectLiteral object)
        || (object.members().isEmpty() && !path.isEmpty())) {
      return false;
    }
    for (AstExpression.Member member : object.members()) {
      Value name = block.constant(member.name());
      if (name == null) {
        throw new AqlException(
            ErrorCode.PARSE,
            "expecting object literal with literal attribute names in example; search with UPSERT"
                + " FILTER instead",
            member.name().span());
      }
      List<String> deeper = extend(path, Casts.toText(name));
      if (!example(member.value(), deeper)) {
        equality(deeper, block.bind(member.value()));
      }
    }
    return true;
  }

  private void leaves(Value value, List<String> path) {
    if (value instanceof ObjectValue object && (object.size() > 0 || path.isEmpty())) {
      object.toMap().forEach((name, member) -> leaves(member, extend(path, name)));
    } else {
      equality(path, Expression.literal(value));
    }
  }

  private static List<String> extend(List<String> path, String name) {
    return Stream.concat(path.stream(), Stream.of(name)).toList();
  }

  private void equality(List<String> path, Expression value) {
    int position = path.equals(KEY) ? 0 : paths.size();
    paths.add(position, path);
    values.add(position, block.store(value));
  }

  private void filter(AstExpression condition) {
    if (condition instanceof AstExpression.And chain) {
      chain.operands().forEach(this::filter);
    } else if (!(condition instanceof AstExpression.Binary binary
        && binary.operator() == BinaryOperator.EQUAL
        && (equates(binary.left(), binary.right()) || equates(binary.right(), binary.left())))) {
      rest.add(condition);
    }
  }

  private boolean equates(AstExpression side, AstExpression other) {
    List<String> path = new ArrayList<>();
    AstExpression root = side;
    for (; root instanceof AstExpression.Attribute attribute; root = attribute.object()) {
      path.addFirst(attribute.name());
    }
    if (!(root instanceof AstExpression.Name name && isCurrent(name.name()))
        || UpsertExpressionBinder.mentions(other, CURRENT)) {
      return false;
    }
    equality(List.copyOf(path), block.bind(other));
    return true;
  }

  private boolean isCurrent(String name) {
    return name.equals(CURRENT) || (name.equals("$" + CURRENT) && block.findExactly(name) == null);
  }

  private UpsertSearch finish(CollectionSnapshot collection, ObjectValue hints) {
    UpsertPart condition =
        rest.isEmpty() ? null : UpsertExpressionBinder.bind(block, CURRENT, current(), rest);
    boolean byKey = paths.contains(KEY) && !Casts.toBoolean(hints.attribute("forceIndexHint"));
    return new UpsertSearch(
        List.copyOf(paths),
        List.copyOf(values),
        condition,
        byKey ? null : candidate(collection, hints),
        false);
  }

  /** Under another name than CURRENT, so that an expansion's element hides it. */
  private Variable current() {
    return block.planning().variable("$CURRENT");
  }

  private Expression candidate(CollectionSnapshot collection, ObjectValue hints) {
    QueryBlock inner = block.child();
    Variable document = current();
    inner.scope().put(CURRENT, document);
    inner.add(
        JoinRel.cross(
            inner.rel(), new ScanRel(block.planning(), collection, document, hints, List.of())));
    List<Expression> equalities = new ArrayList<>();
    for (int index = 0; index < paths.size(); index++) {
      Expression stored = Expression.reference(document);
      for (String name : paths.get(index)) {
        stored = stored.attribute(name);
      }
      equalities.add(stored.equalTo(values.get(index)));
    }
    inner.add(FilterRel.over(inner.rel(), equalities));
    if (!rest.isEmpty()) {
      Expression passes = UpsertExpressionBinder.conjunction(inner, rest);
      inner.add(FilterRel.over(inner.rel(), List.of(passes)));
    }
    Variable key = block.planning().temporary();
    block.add(
        new ApplyRel(
            block.rel(),
            Expression.TRUE,
            UpsertExpressionBinder.first(
                inner, key, Expression.reference(document).attribute(Names.KEY)),
            PhysicalPlan.ApplyMode.BATCH));
    return Expression.reference(key);
  }
}
