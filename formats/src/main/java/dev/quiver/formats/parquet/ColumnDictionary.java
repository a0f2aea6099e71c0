package dev.quiver.formats.parquet;

import dev.quiver.core.table.BufferPool;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.StringVector;
import dev.quiver.core.vector.TemporalVector;
import dev.quiver.core.vector.Vector;
import dev.quiver.formats.input.BrokenValueException;
import java.io.IOException;
import java.util.Arrays;
import org.jspecify.annotations.Nullable;

/**
 * The dictionary of one column chunk. Its entries become AQL values once, and strings stay codes,
 * but for dates, which are integers already.
 */
final class ColumnDictionary {
  private final ParquetField.Leaf leaf;
  private final ColumnContext context;
  private final Vector stored;

  /** Null where values are converted row by row. */
  private @Nullable Vector converted;

  private boolean prepared;

  ColumnDictionary(PageBytes page, int size, ParquetField.Leaf leaf, ColumnContext context)
      throws IOException {
    if (size < 0 || size > 8L * page.remaining()) {
      throw new IOException("a dictionary is shorter than its entries");
    }
    this.leaf = leaf;
    this.context = context;
    Vector entries = new PlainDecoder(page, leaf.element()).read(size, Scratch.HEAP);
    // The page's array will be used again.
    stored =
        entries instanceof StringVector strings
            ? new StringVector(
                Arrays.copyOf(page.bytes(), page.take(0) + BufferPool.PADDING),
                strings.starts(),
                strings.ends(),
                null,
                size)
            : entries;
  }

  /** The stored values with these codes. */
  Vector stored(int[] codes, int count, Scratch scratch) throws IOException {
    check(codes, count);
    return stored.take(codes, count, scratch);
  }

  /** The AQL values with these codes. */
  Vector values(int[] codes, int count, Scratch scratch) throws IOException {
    if (count == 0) {
      return Constant.NULL.repeat(0);
    }
    check(codes, count);
    if (!prepared) {
      prepared = true;
      converted = convert();
    }
    return converted == null
        ? context.convert(stored.take(codes, count, scratch), leaf, scratch)
        : converted.take(codes, count, scratch);
  }

  private @Nullable Vector convert() {
    try {
      Vector values = context.convert(stored, leaf, Scratch.HEAP);
      return values instanceof StringVector strings
              && !(values instanceof TemporalVector)
              && leaf.type() != ParquetType.RAW
          ? context.dictionaries().encode(strings)
          : values;
    } catch (BrokenValueException _) {
      // An entry that is no legal value must fail only the rows that hold it.
      return null;
    }
  }

  private void check(int[] codes, int count) throws IOException {
    int last = stored.size() - 1;
    int signs = 0;
    for (int row = 0; row < count; row++) {
      signs |= codes[row] | (last - codes[row]);
    }
    if (signs < 0) {
      throw new IOException(
          "the column '" + leaf.path().getFirst() + "' has a code that its dictionary lacks");
    }
  }
}
