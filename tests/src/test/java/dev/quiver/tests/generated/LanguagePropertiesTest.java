package dev.quiver.tests.generated;

import dev.quiver.tests.harness.Dataset;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

/** Seeds are not worth shrinking; {@link Differential} shrinks the query and the data instead. */
@PropertyDefaults(tries = 6)
class LanguagePropertiesTest extends SeededProperties {
  @Property(seed = "1")
  void terms(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, QueryMaker::term);
  }

  @Property(seed = "2")
  void joins(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, QueryMaker::join);
  }

  @Property(seed = "3")
  void subqueries(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, QueryMaker::subqueries);
  }

  @Property(seed = "4")
  void collects(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, QueryMaker::collect);
  }

  @Property(seed = "5")
  void pipelines(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, QueryMaker::pipeline);
  }

  @Property(seed = "7", tries = 3)
  void shapesOfJoins(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, ShapeMaker.from("joins"));
  }

  @Property(seed = "8", tries = 3)
  void shapesOfSubqueries(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, ShapeMaker.from("subqueries"));
  }

  @Property(seed = "9", tries = 3)
  void shapesOfGroups(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, ShapeMaker.from("groups"));
  }

  @Property(seed = "11", tries = 3)
  void shapesOfSearches(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, ShapeMaker.from("searches"));
  }

  @Property(seed = "12", tries = 2)
  void shapesOfUnions(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, ShapeMaker.from("unions"));
  }

  @Property(seed = "10", tries = 3)
  void errorsAndWarnings(@ForAll long seed) {
    Differential.check(seed, LanguagePropertiesTest::small, ShapeMaker.from("effects"));
  }

  @Property(seed = "6", tries = 2)
  void severalFullBatches(@ForAll long seed) {
    Differential.check(
        seed,
        dice -> MessyDocuments.dataset(dice, dice.oneOf(2047, 2048, 2049, 4097)),
        dice ->
            dice.<Function<Dice, Trial>>oneOf(
                    QueryMaker::term, QueryMaker::collect, QueryMaker::pipeline)
                .apply(dice));
  }

  /** Around the sizes of the tiny batches and row groups, and of a word of a bitmap. */
  private static Dataset small(Dice dice) {
    return MessyDocuments.dataset(dice, dice.oneOf(1, 7, 8, 9, 16, 17, 33, 63, 64, 65, 130));
  }
}
