package dev.quiver.frontend.write;

import dev.quiver.exec.plan.WritePlan;
import dev.quiver.frontend.algebra.Lowering;
import dev.quiver.functions.expression.Expression;
import java.util.ArrayList;
import java.util.List;
import java.util.StringJoiner;
import java.util.function.UnaryOperator;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** What an UPSERT looks for; see {@link WritePlan.Search}. */
public record UpsertSearch(
    List<List<String>> paths,
    List<Expression> values,
    @Nullable UpsertPart condition,
    @Nullable Expression candidate,
    boolean selector) {
  List<Expression> expressions() {
    List<Expression> all = new ArrayList<>(values);
    all.addAll(condition == null ? List.of() : condition.operands());
    Stream.ofNullable(candidate).forEach(all::add);
    return all;
  }

  UpsertSearch map(UnaryOperator<Expression> rewrite) {
    return new UpsertSearch(
        paths,
        Expression.map(values, rewrite),
        condition == null ? null : condition.map(rewrite),
        candidate == null ? null : rewrite.apply(candidate),
        selector);
  }

  WritePlan.Search lower(Lowering lowering) {
    return new WritePlan.Search(
        paths, values, condition == null ? null : condition.lower(lowering), candidate, selector);
  }

  @Override
  public String toString() {
    StringJoiner text = new StringJoiner(" AND ", "FILTER ", "").setEmptyValue("{}");
    for (int index = 0; index < paths.size(); index++) {
      text.add("CURRENT." + String.join(".", paths.get(index)) + " == " + values.get(index));
    }
    return (condition == null ? text : text.add(condition.toString())).toString();
  }
}
