package dev.quiver.tests.generated;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.ValueHash;
import dev.quiver.engine.OutputFormat;
import dev.quiver.exec.plan.OptimizerRule;
import dev.quiver.tests.harness.Answer;
import dev.quiver.tests.harness.AttachedDatabase;
import dev.quiver.tests.harness.Comparison;
import dev.quiver.tests.harness.Comparison.Order;
import dev.quiver.tests.harness.Dataset;
import dev.quiver.tests.harness.EmbeddedDatabase;
import dev.quiver.tests.harness.EngineMode;
import dev.quiver.tests.harness.TestDatabase;
import dev.quiver.tests.reference.Interpreter;
import java.util.HashSet;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.function.Function;
import java.util.function.Supplier;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * Holds the engine against the reference interpreter, and reports a difference as a small query
 * file. Each dataset gets an {@link EngineMode}, and may be reached by writes.
 *
 * <p>{@code -Drounds=N} makes each property N times as long, and {@code -Dseed=N} gives it other
 * inputs. A long run prints how many queries it has compared.
 */
public final class Differential {
  private static final int ROUNDS = Integer.getInteger("rounds", 1);
  private static final long SEED = Long.getLong("seed", 0);
  private static final int QUERIES_PER_DATASET = 12;
  private static final int SHUFFLES = 40;
  private static final int MISSING_VERTEX = 1202;

  /** A join computes its keys for the rows without a partner too, which may then warn. */
  private static final Pattern KEY_THAT_WARNS =
      Pattern.compile("(HASH JOIN ON|LOOKUP) .*([A-Z]\\(| [/%] )");

  private final EngineMode mode;

  /** One dataset in four is queried with some optimizer rules switched off. */
  private final ObjectValue options;

  /** The seed of the writes that make the database, if it is not just loaded. */
  private final OptionalLong history;

  /** The format of the files that the database reads in place, if it does. */
  private final @Nullable OutputFormat attached;

  /**
   * How the engine's answer differs. Shrinking keeps the kind, so as not to drift to another fault.
   */
  private record Finding(String kind, String detail) {}

  private Differential(Dice dice, @Nullable OutputFormat attached, Random switches) {
    this.attached = attached;
    mode = mode(dice);
    boolean allRules = switches.nextInt(4) > 0;
    String rules =
        Stream.of(OptimizerRule.values())
            .filter(rule -> !allRules && !rule.isRequired() && switches.nextInt(6) == 0)
            .map(rule -> ",-" + rule.label())
            .collect(Collectors.joining("", "all", ""));
    options =
        (ObjectValue)
            Json.parse(
                "{\"maxWarningCount\": 1000000, \"maxRuntime\": 30, \"rules\": \"" + rules + "\"}");
    history = dice.percent(40) ? OptionalLong.of(dice.below(1 << 30)) : OptionalLong.empty();
  }

  public static void check(
      long seed, Function<Dice, Dataset> datasets, Function<Dice, Trial> trials) {
    checkAttached(seed, null, datasets, trials);
  }

  /** The engine reads files in place, if there is a format, and the interpreter their import. */
  static void checkAttached(
      long seed,
      @Nullable OutputFormat format,
      Function<Dice, Dataset> datasets,
      Function<Dice, Trial> trials) {
    int decided = 0;
    for (int round = 0; round < ROUNDS; round++) {
      long roundSeed = ValueHash.of(ValueHash.of(seed) + SEED) + round;
      Dice dice = new Dice(roundSeed);
      Differential differential =
          new Differential(dice, format, new Random(ValueHash.of(roundSeed)));
      decided += differential.round(datasets.apply(dice), () -> trials.apply(dice));
    }
    if (ROUNDS > 1) {
      System.out.println("compared " + decided + " queries");
    }
    assertThat(decided).as("queries that the interpreter could answer").isPositive();
  }

  private static EngineMode mode(Dice dice) {
    List<EngineMode> modes = EngineMode.selected();
    EngineMode mode = dice.pick(modes);
    return modes.size() > 1 && dice.percent(35) ? EngineMode.MISLED : mode;
  }

  private int round(Dataset given, Supplier<Trial> trials) {
    int decided = 0;
    try (TestDatabase database = open(given)) {
      Dataset dataset = database instanceof AttachedDatabase files ? files.imported() : given;
      for (int count = 0; count < QUERIES_PER_DATASET; count++) {
        Trial trial = trials.get();
        Answer expected = reference(dataset, trial, null);
        // Random filters often leave no rows, which shows little.
        for (int retry = 0;
            retry < 2 && expected instanceof Answer.Rows rows && rows.rows().isEmpty();
            retry++) {
          trial = trials.get();
          expected = reference(dataset, trial, null);
        }
        if (expected instanceof Answer.Failure failure && isInvalid(failure)) {
          throw new AssertionError("generated an invalid query: " + failure + "\n" + trial.query());
        }
        decided += isDecided(expected, trial) ? 1 : 0;
        verify(database, dataset, trial, expected);
        if (trial.bind().size() > 0) {
          // The plan is in the cache now.
          Trial again = trial.withOtherValues();
          verify(database, dataset, again, reference(dataset, again, null));
        }
      }
    }
    return decided;
  }

  private void verify(TestDatabase database, Dataset dataset, Trial trial, Answer expected) {
    Finding finding = find(database, dataset, trial, expected);
    if (finding != null) {
      throw new AssertionError(report(database, dataset, trial, finding));
    }
  }

  private TestDatabase open(Dataset dataset) {
    TestDatabase database =
        attached != null
            ? new AttachedDatabase(mode, attached, history.isPresent() ? 3 : 1)
            : history.isPresent()
                ? new WrittenDatabase(mode, history.getAsLong())
                : new EmbeddedDatabase(mode);
    database.load(dataset);
    return database;
  }

  private static Answer reference(Dataset dataset, Trial trial, @Nullable Random shuffler) {
    return Interpreter.run(dataset, trial.query(), trial.bind(), shuffler);
  }

  private static boolean isInvalid(Answer.Failure failure) {
    return Stream.of(
            ErrorCode.PARSE,
            ErrorCode.DATA_SOURCE_NOT_FOUND,
            ErrorCode.FUNCTION_NAME_UNKNOWN,
            ErrorCode.FUNCTION_ARGUMENT_NUMBER_MISMATCH,
            ErrorCode.INVALID_AGGREGATE_EXPRESSION)
        .anyMatch(code -> code.number() == failure.code());
  }

  /**
   * Whether the query itself asked for the error, which only a LIMIT may then keep from being met.
   */
  private static boolean isRaised(Answer.Failure failure) {
    return failure.code() == ErrorCode.USER_ASSERT.number()
        || failure.code() == ErrorCode.FAIL_CALLED.number();
  }

  /** The engine need not meet an error that the interpreter met in rows which nothing asks for. */
  private static boolean isDecided(Answer expected, Trial trial) {
    return !(expected instanceof Answer.Failure failure)
        || (isRaised(failure) && !trial.query().contains("LIMIT"))
        || (trial.evaluatesAll()
            && !isInvalid(failure)
            && failure.code() != ErrorCode.QUERY_KILLED.number());
  }

  private @Nullable Finding find(
      TestDatabase database, Dataset dataset, Trial trial, Answer expected) {
    if (!isDecided(expected, trial)) {
      return null;
    }
    Finding finding;
    try {
      finding = compare(expected, database.run(trial.query(), trial.bind(), options), trial);
    } catch (RuntimeException | AssertionError | StackOverflowError crash) {
      return new Finding(
          crash.getClass().getName(),
          crash
              + Stream.of(crash.getStackTrace())
                  .limit(8)
                  .map(frame -> "\n  at " + frame)
                  .collect(Collectors.joining()));
    }
    if (finding != null
        && finding.kind().equals("warnings")
        && !trial.evaluatesAll()
        && KEY_THAT_WARNS.matcher(database.explain(trial.query(), trial.bind(), options)).find()) {
      return null;
    }
    // An answer that hangs on an undefined order proves nothing.
    for (int shuffle = 0;
        finding != null && !finding.kind().startsWith("error") && shuffle < SHUFFLES;
        shuffle++) {
      if (compare(expected, reference(dataset, trial, new Random(shuffle)), trial) != null) {
        return null;
      }
    }
    return finding;
  }

  private static @Nullable Finding compare(Answer expected, Answer actual, Trial trial) {
    if (actual instanceof Answer.Failure failure) {
      return expected instanceof Answer.Failure other
              && (other.code() == failure.code()
                  || (isRaised(other)
                      && !trial.evaluatesAll()
                      && failure.code() != ErrorCode.INTERNAL.number()))
          ? null
          : new Finding("error " + failure.code(), "unexpected " + failure);
    }
    if (!(expected instanceof Answer.Rows wanted && actual instanceof Answer.Rows given)) {
      return new Finding("no error", "expected " + expected);
    }
    Set<Order> order =
        trial.ordered() ? Set.of(Order.ROWS, Order.ELEMENTS) : Set.of(Order.ELEMENTS);
    Optional<String> difference =
        new Comparison(order, 1e-9, 1e-6, Set.of("_rev")).difference(wanted.rows(), given.rows());
    if (difference.isPresent()) {
      return new Finding("rows", difference.get());
    }
    // Whether a missing vertex warns depends on whether the plan reads its document.
    Set<Integer> warnings = new HashSet<>(given.warnings());
    if (!wanted.warnings().contains(MISSING_VERTEX)) {
      warnings.remove(MISSING_VERTEX);
    }
    boolean warnedRight =
        trial.evaluatesAll()
            ? wanted.warnings().equals(warnings)
            : wanted.warnings().containsAll(warnings);
    return warnedRight
        ? null
        : new Finding(
            "warnings", "expected warnings " + wanted.warnings() + ", got " + given.warnings());
  }

  private String report(TestDatabase database, Dataset dataset, Trial trial, Finding finding) {
    Trial small =
        trial.withQuery(
            Shrinker.query(
                trial.query(),
                query ->
                    sameKind(
                        finding,
                        find(
                            database,
                            dataset,
                            trial.withQuery(query),
                            reference(dataset, trial.withQuery(query), null)))));
    Dataset few = Shrinker.dataset(dataset, data -> sameKind(finding, findAfresh(data, small)));
    StringBuilder text =
        new StringBuilder("in mode " + mode + (history.isPresent() ? ", after writes:\n" : ":\n"));
    for (Dataset.Collection collection : few.collections()) {
      text.append(collection.edges() ? "edges " : "collection ")
          .append(collection.name())
          .append('\n');
      collection.documents().stream()
          .limit(40)
          .forEach(document -> text.append(document).append('\n'));
      text.append(
          collection.documents().size() > 40
              ? "# and more, " + collection.documents().size() + " in all\n\n"
              : "\n");
    }
    Finding last = findAfresh(few, small);
    return text
        + "query\n"
        + (small.bind().size() > 0 ? "bind " + small.bind() + "\n" : "")
        + "options "
        + options
        + "\n"
        + small.query()
        + "\n----\n"
        + (last == null ? "not on every run: " + finding.detail() : last.detail())
        + "\n\nshrunk from:\n"
        + trial.query();
  }

  private @Nullable Finding findAfresh(Dataset dataset, Trial trial) {
    try (TestDatabase database = open(dataset)) {
      return find(database, dataset, trial, reference(dataset, trial, null));
    }
  }

  private static boolean sameKind(Finding first, @Nullable Finding other) {
    return other != null && other.kind().equals(first.kind());
  }
}
