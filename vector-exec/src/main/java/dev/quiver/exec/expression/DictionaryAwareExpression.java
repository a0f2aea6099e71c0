package dev.quiver.exec.expression;

import dev.quiver.core.memory.MemoryBudget;
import dev.quiver.core.value.TimeFormat;
import dev.quiver.core.vector.Bits;
import dev.quiver.core.vector.BooleanVector;
import dev.quiver.core.vector.Column;
import dev.quiver.core.vector.Dictionary;
import dev.quiver.core.vector.DictionaryCache;
import dev.quiver.core.vector.DictionaryVector;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.ReferenceVector;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.VariantVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.exec.kernel.Masks;
import dev.quiver.exec.kernel.function.BooleanCasts;
import dev.quiver.exec.kernel.function.VariantSplit;
import dev.quiver.exec.kernel.function.VectorMerger;
import dev.quiver.functions.Effect;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;

/**
 * A function of one value. Where that comes as dictionary codes or as dates, each entry is computed
 * once in the execution.
 *
 * <p>{@code UPPER(d.country) == "DE"} over a million rows with 200 countries runs 200 times at
 * most; each row then looks its result up by its code.
 */
final class DictionaryAwareExpression extends PhysicalExpression {
  /** A table pays once there has been a row for every so many of the dictionary's entries. */
  private static final int ENTRIES_PER_ROW = 8;

  /** What is known of one dictionary. */
  private static final class Progress {
    final AtomicLong rows = new AtomicLong();
    volatile @Nullable DictionaryResultCache table;
    volatile boolean settled;
    final DictionaryResultBuilder builder;

    Progress(DictionaryResultBuilder builder) {
      this.builder = builder;
    }
  }

  private final MaterializeExpression input;
  private final PhysicalExpression body;
  private final MemoryBudget memory;
  private final DictionaryCache<Progress> progress = new DictionaryCache<>(Progress.class);

  private final DayDictionary days = new DayDictionary();

  DictionaryAwareExpression(
      MaterializeExpression input, PhysicalExpression body, MemoryBudget memory) {
    this.input = input;
    this.body = body;
    this.memory = memory;
    source = input;
    scope = body.scope;
    effect = body.effect;
    isBoolean = body.isBoolean;
  }

  @Override
  Vector evaluate(EvaluationFrame frame) {
    long[] stored = isBoolean ? testStored(frame) : null;
    return stored == null ? evaluateRead(frame) : new BooleanVector(stored, null, frame.size());
  }

  /** A range tests ticks faster than it could look them up. */
  private boolean looksUpDays() {
    return !(body instanceof RangePredicate range && range.operands()[0] == input);
  }

  /** The input, as codes if that helps. */
  private Vector read(EvaluationFrame frame) {
    Vector values = frame.value(input);
    return looksUpDays() ? days.encode(values, frame.scratch()) : values;
  }

  private Vector evaluateRead(EvaluationFrame frame) {
    Vector values = read(frame);
    Scratch scratch = frame.scratch();
    DictionaryResultCache table = table(values, frame);
    if (table != null) {
      DictionaryVector coded = (DictionaryVector) values;
      Vector results =
          isBoolean
              ? new BooleanVector(table.test(coded, scratch), null, coded.size())
              : table.results(coded, scratch);
      return patch(results, table, coded, frame);
    }
    if (values instanceof VariantVector variant
        && variant.children()[0] instanceof DictionaryVector) {
      VectorMerger merger = new VectorMerger(frame.size(), scratch);
      for (VariantSplit.Piece piece :
          effect == Effect.NONE
              ? VariantSplit.overlaid(variant, scratch)
              : VariantSplit.of(variant, scratch)) {
        merger.add(evaluateRead(frame.over(input, piece.values(), frame.context())), piece.rows());
      }
      return merger.build();
    }
    return frame.value(body);
  }

  /** Computes, as if there were no table, the rows whose entries warn or fail. */
  private Vector patch(
      Vector results, DictionaryResultCache table, DictionaryVector coded, EvaluationFrame frame) {
    Scratch scratch = frame.scratch();
    int size = coded.size();
    long[] complaining = table.complaining(coded, scratch);
    if (complaining == null || Bits.count(complaining, size) == 0) {
      return results;
    }
    int[] rows = scratch.ints(size);
    int count = Masks.positions(complaining, size, rows);
    VectorMerger merger = new VectorMerger(size, scratch);
    merger.add(results, Gather.sequence(0, size, scratch));
    merger.add(frame.value(body, rows, count), rows);
    return merger.build();
  }

  @Override
  long[] test(EvaluationFrame frame) {
    long[] stored = testStored(frame);
    if (stored != null) {
      return stored;
    }
    Vector values = read(frame);
    DictionaryResultCache table = table(values, frame);
    if (table != null && table.isComplete()) {
      return table.test((DictionaryVector) values, frame.scratch());
    }
    return table != null || values instanceof VariantVector
        ? BooleanCasts.of(evaluateRead(frame), frame.scratch())
        : frame.test(body);
  }

  @Override
  long @Nullable [] testStored(EvaluationFrame frame) {
    Column.Packed packed = input.packed(frame);
    if (packed instanceof Column.Packed.Codes codes) {
      DictionaryResultCache table = table(codes.dictionary(), frame);
      return table != null && table.isComplete()
          ? table.test(codes.data(), codes.width(), 0, frame.size(), frame.scratch())
          : null;
    }
    if (packed
            instanceof Column.Packed.Times(Column.Packed.Integers stored, long _, TimeFormat format)
        && format.isDate()
        && looksUpDays()
        && input.references(frame) instanceof ReferenceVector rows
        && days.covering(rows.column(), rows.rows()[0]) instanceof DayDictionary.Days known
        && table(known.dictionary(), frame) instanceof DictionaryResultCache table
        && table.isComplete()) {
      return table.test(
          stored.data(), stored.width(), known.code(stored.base()), frame.size(), frame.scratch());
    }
    return body.testStored(frame);
  }

  private @Nullable DictionaryResultCache table(Vector values, EvaluationFrame frame) {
    return values instanceof DictionaryVector coded ? table(coded.dictionary(), frame) : null;
  }

  private @Nullable DictionaryResultCache table(Dictionary dictionary, EvaluationFrame frame) {
    Progress known =
        progress.get(
            dictionary,
            _ -> new Progress(new DictionaryResultBuilder(dictionary, input, body, memory)));
    if (!known.settled
        && known.rows.addAndGet(frame.size()) * ENTRIES_PER_ROW >= dictionary.size()) {
      DictionaryResultCache table = known.builder.help(frame);
      if (table != null) {
        known.table = table;
      }
      known.settled = true;
    }
    return known.table;
  }
}
