package dev.quiver.tests.generated;

import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

/** Every way to run a graph query must give what the interpreter's plain traversal gives. */
@PropertyDefaults(tries = 7)
class GraphPropertiesTest extends SeededProperties {
  @Property(seed = "1")
  void traversals(@ForAll long seed) {
    Differential.check(seed, RandomGraphs::dataset, GraphQueries::traversal);
  }

  @Property(seed = "2", tries = 14)
  void countsAndSets(@ForAll long seed) {
    Differential.check(seed, RandomGraphs::dataset, GraphQueries::aggregate);
  }

  @Property(seed = "8", tries = 4)
  void reachableVertices(@ForAll long seed) {
    Differential.check(seed, RandomGraphs::dataset, GraphQueries::reachable);
  }

  @Property(seed = "3")
  void closedPaths(@ForAll long seed) {
    Differential.check(seed, RandomGraphs::dataset, GraphQueries::closed);
  }

  @Property(seed = "6", tries = 3)
  void meetingPaths(@ForAll long seed) {
    Differential.check(seed, RandomGraphs::dataset, GraphQueries::meeting);
  }

  @Property(seed = "7")
  void edgeJoins(@ForAll long seed) {
    Differential.check(seed, RandomGraphs::dataset, GraphQueries::edgeJoin);
  }

  @Property(seed = "4", tries = 2)
  void orders(@ForAll long seed) {
    Differential.check(seed, RandomGraphs::dataset, GraphQueries::order);
  }

  @Property(seed = "5", tries = 2)
  void pathSearches(@ForAll long seed) {
    Differential.check(seed, RandomGraphs::dataset, GraphQueries::pathSearch);
  }
}
