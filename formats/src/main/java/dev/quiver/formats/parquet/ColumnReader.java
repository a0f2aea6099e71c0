package dev.quiver.formats.parquet;

import static java.util.Objects.requireNonNull;

import dev.quiver.core.table.ScanCounters;
import dev.quiver.core.table.ScanRequest;
import dev.quiver.core.vector.Constant;
import dev.quiver.core.vector.Gather;
import dev.quiver.core.vector.Scratch;
import dev.quiver.core.vector.Vector;
import dev.quiver.core.vector.VectorBuilder;
import dev.quiver.formats.input.RandomAccessInput;
import java.io.IOException;
import java.util.Arrays;
import org.apache.parquet.format.ColumnMetaData;
import org.jspecify.annotations.Nullable;

/** Reads one column chunk forward, by rows. Pages that hold no wanted row stay undecoded. */
final class ColumnReader implements AutoCloseable {
  private final ParquetField.Leaf leaf;
  private final PageReader pages;
  private final ColumnContext context;
  private final ScanCounters counters;

  /** Where values that span pages are put together. */
  private final VectorBuilder joined = new VectorBuilder();

  private long unreadEntries;
  private long row;
  private @Nullable DataPage page;
  private int entry;
  private @Nullable ColumnDictionary dictionary;

  /**
   * The entries of some rows.
   *
   * @param repetitions their repetition levels; null for a column outside any list
   * @param definitions their definition levels; null if every entry has a value
   * @param codes the values as codes of the dictionary, or null if they are {@code stored}
   */
  record Entries(
      int count,
      int @Nullable [] repetitions,
      int @Nullable [] definitions,
      int valueCount,
      int @Nullable [] codes,
      Vector stored) {}

  ColumnReader(
      ParquetField.Leaf leaf,
      ColumnMetaData chunk,
      RandomAccessInput file,
      ColumnContext context,
      ScanRequest request) {
    this.leaf = leaf;
    this.context = context;
    pages = new PageReader(file, chunk, request.buffers());
    counters = request.counters();
    unreadEntries = chunk.num_values;
  }

  /** Reads rows of the row group, which come after any that were read before. */
  Entries read(long first, int rows, Scratch scratch) throws IOException {
    skip(first - row);
    row = first + rows;
    Gathering gathered = new Gathering(rows, scratch);
    for (int left = rows; ; ) {
      DataPage current = page == null || entry == page.entries() ? load(nextPage()) : page;
      int from = entry;
      left -= advance(current, left);
      boolean last = left == 0 && !mayContinue(current);
      gathered.add(current, from, last);
      if (last) {
        return gathered.entries();
      }
    }
  }

  /** Whether the last row may go on in the next page, as a list can. */
  private boolean mayContinue(DataPage current) {
    return current.repetitions() != null && entry == current.entries() && unreadEntries > 0;
  }

  /** Moves past up to so many rows within the page, and gives how many of them began in it. */
  private int advance(DataPage current, int rows) {
    int[] repetitions = current.repetitions();
    if (repetitions == null) {
      int taken = Math.min(rows, current.entries() - entry);
      entry += taken;
      return taken;
    }
    int begun = 0;
    int at = entry;
    for (; at < repetitions.length && (begun < rows || repetitions[at] != 0); at++) {
      begun += repetitions[at] == 0 ? 1 : 0;
    }
    entry = at;
    return begun;
  }

  private void skip(long rows) throws IOException {
    for (long left = rows; left > 0 || (rows > 0 && page != null && mayContinue(page)); ) {
      DataPage current = page;
      if (current == null || entry == current.entries()) {
        PageReader.Page next = nextPage();
        if (leaf.levels().repetition() == 0 && next.entries() <= left) {
          left -= next.entries();
          continue;
        }
        current = load(next);
      }
      int from = entry;
      left -= advance(current, (int) Math.min(left, Integer.MAX_VALUE));
      if (current.codes() != null) {
        current.codes().skip(valuesSince(current, from));
      } else {
        requireNonNull(current.values()).skip(valuesSince(current, from));
      }
    }
  }

  private int valuesSince(DataPage current, int from) {
    return current.definitions() == null
        ? entry - from
        : DataPage.count(current.definitions(), from, entry, leaf.levels().present());
  }

  private PageReader.Page nextPage() throws IOException {
    PageReader.Page next = unreadEntries > 0 ? pages.next() : null;
    if (next == null || next.entries() > unreadEntries) {
      throw new IOException(
          "the column '" + leaf.path().getFirst() + "' does not have the stated rows");
    }
    unreadEntries -= next.entries();
    counters.addPresent(ParquetScan.PAGES, 1);
    return next;
  }

  private DataPage load(PageReader.Page next) throws IOException {
    if (dictionary == null && DataPage.isCoded(next)) {
      PageReader.Page entries = pages.dictionary();
      dictionary =
          new ColumnDictionary(
              pages.read(entries),
              entries.header().dictionary_page_header.num_values,
              leaf,
              context);
    }
    counters.addRead(ParquetScan.PAGES, 1);
    entry = 0;
    page = DataPage.of(next, pages.read(next), leaf);
    return page;
  }

  /** The AQL values at some of the positions among those that are not null; at all without any. */
  Vector values(Entries entries, int @Nullable [] picked, int count, Scratch scratch)
      throws IOException {
    int[] codes = entries.codes();
    if (codes != null) {
      return requireNonNull(dictionary)
          .values(
              picked == null ? codes : Gather.ints(codes, picked, count, scratch), count, scratch);
    }
    Vector stored =
        picked == null ? entries.stored() : entries.stored().take(picked, count, scratch);
    return count == 0 ? Constant.NULL.repeat(0) : context.convert(stored, leaf, scratch);
  }

  @Override
  public void close() {
    pages.close();
  }

  /** Collects the entries of one read from the pages that it spans. */
  private final class Gathering {
    private final Scratch scratch;
    private final int expected;
    private int count;
    private int @Nullable [] repetitions;
    private int @Nullable [] definitions;
    private int valueCount;

    /** The codes since the last page that had none. */
    private int @Nullable [] codes;

    private int codeCount;
    private @Nullable Vector only;

    Gathering(int expected, Scratch scratch) {
      this.expected = expected;
      this.scratch = scratch;
      joined.clear();
    }

    /** Adds the page's entries from a position up to the reader's. */
    void add(DataPage current, int from, boolean last) throws IOException {
      int added = entry - from;
      int present = valuesSince(current, from);
      if (current.repetitions() != null) {
        repetitions = grown(repetitions, count, added);
        System.arraycopy(current.repetitions(), from, repetitions, count, added);
      }
      if (present < added || definitions != null) {
        boolean first = definitions == null;
        definitions = grown(definitions, count, added);
        Arrays.fill(definitions, first ? 0 : count, count + added, leaf.levels().present());
        if (current.definitions() != null) {
          System.arraycopy(current.definitions(), from, definitions, count, added);
        }
      }
      count += added;
      if (present > 0 && current.codes() != null) {
        codes = grown(codes, codeCount, present);
        current.codes().read(codes, codeCount, present);
        codeCount += present;
      } else if (present > 0) {
        Vector values = requireNonNull(current.values()).read(present, scratch);
        if (last && valueCount == 0) {
          only = values;
        } else {
          decodeCodes();
          joined.append(values);
        }
      }
      valueCount += present;
    }

    private int[] grown(int @Nullable [] array, int used, int more) {
      if (array != null && array.length >= used + more) {
        return array;
      }
      int[] larger = scratch.ints(Math.max(expected, 2 * used + more));
      if (array != null) {
        System.arraycopy(array, 0, larger, 0, used);
      }
      return larger;
    }

    /** A writer gives up its dictionary when that grows too large, and goes on without it. */
    private void decodeCodes() throws IOException {
      if (codes != null && codeCount > 0) {
        joined.append(requireNonNull(dictionary).stored(codes, codeCount, scratch));
        codeCount = 0;
      }
    }

    Entries entries() throws IOException {
      boolean coded = codeCount > 0 && codeCount == valueCount;
      if (!coded) {
        decodeCodes();
      }
      return new Entries(
          count,
          repetitions,
          definitions,
          valueCount,
          coded ? codes : null,
          only == null ? joined.build() : only);
    }
  }
}
