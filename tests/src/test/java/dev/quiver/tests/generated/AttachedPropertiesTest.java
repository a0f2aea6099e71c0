package dev.quiver.tests.generated;

import dev.quiver.engine.OutputFormat;
import java.util.List;
import java.util.function.Function;
import net.jqwik.api.ForAll;
import net.jqwik.api.Property;
import net.jqwik.api.PropertyDefaults;

/** Queries over attached files give the answers that the interpreter gives over their import. */
@PropertyDefaults(tries = 8)
class AttachedPropertiesTest extends SeededProperties {
  private static final List<Function<Dice, Trial>> QUERIES =
      List.of(
          QueryMaker::term,
          QueryMaker::join,
          QueryMaker::subqueries,
          QueryMaker::collect,
          QueryMaker::pipeline,
          ShapeMaker.from("joins"),
          ShapeMaker.from("subqueries"),
          ShapeMaker.from("groups"));

  @Property(seed = "1")
  void parquet(@ForAll long seed) {
    check(seed, OutputFormat.PARQUET);
  }

  @Property(seed = "2")
  void arrow(@ForAll long seed) {
    check(seed, OutputFormat.ARROW);
  }

  @Property(seed = "3")
  void csv(@ForAll long seed) {
    check(seed, OutputFormat.CSV);
  }

  @Property(seed = "4")
  void jsonLines(@ForAll long seed) {
    check(seed, OutputFormat.JSONL);
  }

  private static void check(long seed, OutputFormat format) {
    Differential.checkAttached(
        seed,
        format,
        dice -> MessyDocuments.dataset(dice, dice.oneOf(1, 9, 33, 65, 130)),
        dice -> dice.pick(QUERIES).apply(dice));
    if (seed % 2 == 0) {
      Differential.checkAttached(
          seed, format, TablePropertiesTest::table, TablePropertiesTest::trial);
    } else if (format != OutputFormat.CSV) {
      Differential.checkAttached(
          seed, format, CompoundPropertiesTest::documents, ShapeMaker.from("compounds"));
    }
  }
}
