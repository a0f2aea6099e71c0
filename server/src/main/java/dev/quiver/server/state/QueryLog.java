package dev.quiver.server.state;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;

/** How a database tracks its queries, and the latest of its slow ones. */
public final class QueryLog {
  private static final int MAX_SLOW_QUERIES = 16_384;

  private final Deque<Value> slow = new ArrayDeque<>();
  private volatile RequestFields properties =
      new RequestFields(
          Attributes.of("enabled", true)
              .put("trackSlowQueries", true)
              .put("trackBindVars", true)
              .put("maxSlowQueries", 64)
              .put("slowQueryThreshold", 10)
              .put("slowStreamingQueryThreshold", 10)
              .put("maxQueryStringLength", 4096)
              .build(),
          ErrorCode.BAD_PARAMETER);

  public RequestFields properties() {
    return properties;
  }

  /** Takes over those of the changes that name a property. */
  public synchronized void change(RequestFields changes) {
    Attributes changed = new Attributes();
    properties
        .object()
        .toMap()
        .forEach(
            (name, old) ->
                changed.put(
                    name,
                    old instanceof BooleanValue(boolean truth)
                        ? Value.of(changes.flag(name, truth))
                        : Value.of(changes.amount(name, Casts.toDouble(old)))));
    properties = new RequestFields(changed.build(), properties.mistake());
  }

  public boolean isEnabled() {
    return properties.flag("enabled", true);
  }

  public synchronized List<Value> slow() {
    return List.copyOf(slow);
  }

  public synchronized void clear() {
    slow.clear();
  }

  boolean isSlow(double seconds, boolean streamed) {
    return seconds
            >= properties.amount(streamed ? "slowStreamingQueryThreshold" : "slowQueryThreshold", 0)
        && isEnabled()
        && properties.flag("trackSlowQueries", true);
  }

  synchronized void add(Value description) {
    slow.add(description);
    while (slow.size() > Math.min(MAX_SLOW_QUERIES, properties.amount("maxSlowQueries", 0))) {
      slow.remove();
    }
  }
}
