package dev.quiver.server.http;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import java.util.TreeSet;
import org.jspecify.annotations.Nullable;

/**
 * Finds the route of a request. A pattern is a path without {@code /_db/NAME}, in which {@code *}
 * stands for one segment and a last {@code **} for all that remain. The first route that fits wins.
 */
public final class Router {
  private final List<Route> routes = new ArrayList<>();

  /** What a route does. Its failures become ArangoDB's error bodies. */
  public interface Action {
    Reply run(HttpCall call) throws IOException;
  }

  /** Who may use a route, and how its body arrives. */
  public enum Kind {
    /** Needs no password, and can be reached by a link on another site: pages, and logging in. */
    OPEN,
    /** Changes no data, or checks for itself that it may. */
    READ,
    /** Is refused by a read-only server. */
    WRITE,
    /** A write whose body, of any size, is read from {@link HttpCall#stream} as it arrives. */
    UPLOAD
  }

  record Route(Set<String> methods, List<String> pattern, Kind kind, Action action) {}

  record Match(Route route, List<String> arguments) {}

  /** Adds a route for one or more methods, separated by spaces. GET includes HEAD. */
  public Router add(Kind kind, String methods, String pattern, Action action) {
    routes.add(
        new Route(
            Set.of(methods.replace("GET", "GET HEAD").split(" ")),
            UrlPaths.segments(pattern),
            kind,
            action));
    return this;
  }

  public Router get(String pattern, Action action) {
    return add(Kind.READ, "GET", pattern, action);
  }

  public Router read(String methods, String pattern, Action action) {
    return add(Kind.READ, methods, pattern, action);
  }

  public Router write(String methods, String pattern, Action action) {
    return add(Kind.WRITE, methods, pattern, action);
  }

  /** Where no route fits, gives one that fails, so that only those who may ask learn of it. */
  Match find(String method, List<String> path) {
    Set<String> allowed = new TreeSet<>();
    for (Route route : routes) {
      List<String> arguments = match(route.pattern(), path);
      if (arguments != null && route.methods().contains(method)) {
        return new Match(route, arguments);
      } else if (arguments != null) {
        allowed.addAll(route.methods());
      }
    }
    String shown = "'/" + String.join("/", path) + "'";
    Action missing =
        _ ->
            allowed.isEmpty()
                ? Reply.error(404, 404, "unknown path " + shown)
                : Reply.error(405, 405, "method " + method + " is not supported for " + shown)
                    .header("allow", String.join(", ", allowed));
    return new Match(new Route(Set.of(), path, Kind.READ, missing), List.of());
  }

  private static @Nullable List<String> match(List<String> pattern, List<String> path) {
    boolean open = !pattern.isEmpty() && pattern.getLast().equals("**");
    if (open ? path.size() < pattern.size() : path.size() != pattern.size()) {
      return null;
    }
    List<String> arguments = new ArrayList<>(0);
    for (int index = 0; index < pattern.size(); index++) {
      String part = pattern.get(index);
      if (part.equals("**")) {
        arguments.add(String.join("/", path.subList(index, path.size())));
      } else if (part.equals("*")) {
        arguments.add(path.get(index));
      } else if (!part.equals(path.get(index))) {
        return null;
      }
    }
    return arguments;
  }
}
