package dev.quiver.tests.harness;

import dev.quiver.engine.DatabaseOptions;
import dev.quiver.engine.Internals;
import dev.quiver.engine.internal.Tuning;
import dev.quiver.store.StoreOptions;
import java.util.List;
import java.util.Locale;
import java.util.stream.Stream;

/** Ways to run the engine that must all give the same answers. */
@SuppressWarnings("ImmutableEnumChecker") // A Tuning is a record of immutable parts.
public enum EngineMode {
  DEFAULT(2, Tuning.DEFAULT),
  /** Only the rules that a plan cannot do without. */
  UNOPTIMIZED(2, new Tuning(2048, 1 << 16, StoreOptions.DEFAULT, false, false)),
  /**
   * A few rows make many batches, morsels and row groups, for more threads than there may be cores.
   */
  TINY(16, new Tuning(3, 8, StoreOptions.DEFAULT.withGroupShift(3), true, false)),
  /** Small row groups with few columns, which leaves most attributes in the residual one. */
  RESIDUAL(
      2, new Tuning(64, 64, StoreOptions.DEFAULT.withGroupShift(5).withPathLimit(6), true, false)),
  /** Collections have deleted rows, and documents that are not yet in a sealed row group. */
  CHANGED(2, new Tuning(2048, 1 << 16, StoreOptions.DEFAULT.withGroupShift(6), true, false)),
  ONE_THREAD(1, Tuning.DEFAULT),
  SPILLING(2, new Tuning(16, 32, StoreOptions.DEFAULT.withGroupShift(4), true, true)),
  /** Small collections get the join orders of large ones, and so rows in another order. */
  MISLED(2, new Tuning(5, 16, StoreOptions.DEFAULT.withGroupShift(4), true, false, true));

  private final int threads;
  private final Tuning tuning;

  EngineMode(int threads, Tuning tuning) {
    this.threads = threads;
    this.tuning = tuning;
  }

  /** The modes that keep loops in their written order, or the one that {@code -Dmode} names. */
  public static List<EngineMode> selected() {
    String only = System.getProperty("mode", "");
    return only.isEmpty()
        ? Stream.of(values()).filter(mode -> mode != MISLED).toList()
        : List.of(valueOf(only.toUpperCase(Locale.ROOT)));
  }

  public DatabaseOptions options() {
    return Internals.configure(DatabaseOptions.defaults().withThreads(threads), "_system", tuning);
  }
}
