package dev.quiver.exec.plan;

import dev.quiver.graph.Direction;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.SequencedMap;
import java.util.Set;

/**
 * The edges that a search follows.
 *
 * @param collections the edge collections whose shared adjacency is used
 * @param directions those of them that are followed, in order
 */
public record EdgeSelection(List<String> collections, SequencedMap<String, Direction> directions) {
  /** Whether some edges are followed both ways. */
  public boolean isTwoWay() {
    return directions.containsValue(Direction.ANY);
  }

  /** Whether some edges are followed both ways, and others not. */
  public boolean isMixed() {
    return isTwoWay() && Set.copyOf(directions.values()).size() > 1;
  }

  /** The same edges, each followed the other way. */
  public EdgeSelection reversed() {
    SequencedMap<String, Direction> opposite = new LinkedHashMap<>(directions);
    opposite.replaceAll(
        (_, direction) ->
            switch (direction) {
              case OUTBOUND -> Direction.INBOUND;
              case INBOUND -> Direction.OUTBOUND;
              case ANY -> Direction.ANY;
            });
    return new EdgeSelection(collections, opposite);
  }
}
