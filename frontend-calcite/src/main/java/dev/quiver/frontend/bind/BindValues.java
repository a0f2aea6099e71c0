package dev.quiver.frontend.bind;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.AstExpressions;
import dev.quiver.frontend.syntax.Query;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.TreeSet;

/** The bind values of one query, and which of them have shaped its plan. */
public final class BindValues {
  private final Map<String, Value> values;
  private final Map<String, Value> structural = new HashMap<>();

  /** Fails unless the values are for exactly the query's parameters. */
  public BindValues(Query query, Map<String, Value> values) {
    this.values = values;
    Set<String> unused = new TreeSet<>(values.keySet());
    for (AstExpression.Parameter parameter : AstExpressions.parameters(query)) {
      if (!values.containsKey(parameter.key())) {
        throw new AqlException(
            ErrorCode.BIND_PARAMETER_MISSING,
            "no value specified for declared bind parameter '" + parameter.key() + "'",
            parameter.span());
      }
      unused.remove(parameter.key());
    }
    if (!unused.isEmpty()) {
      throw new AqlException(
          ErrorCode.BIND_PARAMETER_UNDECLARED,
          "bind parameter '" + unused.iterator().next() + "' was not declared in the query");
    }
  }

  /** The value, which the plan may now depend on: it will be reused only for this very one. */
  public Value fix(String key) {
    Value value = peek(key);
    structural.put(key, value);
    return value;
  }

  /** The value, of which the plan may depend only on the type. */
  public Value peek(String key) {
    return Objects.requireNonNull(values.get(key));
  }

  /** The values that were fixed. */
  public Map<String, Value> structural() {
    return structural;
  }

  /** Error 1553, for a parameter whose value is not what its place needs. */
  static AqlException wrongType(AstExpression.Parameter parameter, String expected) {
    return new AqlException(
        ErrorCode.BIND_PARAMETER_TYPE,
        "bind parameter '"
            + parameter.key()
            + "' has an invalid value or type: expected "
            + expected,
        parameter.span());
  }
}
