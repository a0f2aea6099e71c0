package dev.quiver.search.fulltext;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Collation;
import dev.quiver.core.vector.Vector;
import dev.quiver.store.index.BuildBudget;
import dev.quiver.store.index.IndexDefinition;
import dev.quiver.store.index.IndexSegment;
import dev.quiver.store.index.IndexSegments;
import dev.quiver.store.index.IndexedField;
import java.lang.foreign.MemorySegment;
import java.lang.foreign.ValueLayout;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IntsRefBuilder;
import org.roaringbitmap.RoaringBitmap;

/**
 * The words of a segment in bytewise order, each with its rows. The data is the number of words,
 * then for each and for their end where its rows and its bytes start, the rows, and the bytes.
 */
record WordTable(IndexSegment segment) {
  /** What a distinct word takes while it is gathered and sorted. */
  private static final long BYTES_PER_WORD = 256;

  /** A word's row in a list that has room to grow, and again in the data. */
  private static final long BYTES_PER_POSTING = 10;

  static IndexSegments segments(IndexDefinition index) {
    IndexedField field = index.fields().getFirst();
    int minLength = (int) Casts.toLong(index.options().attribute("minLength"));
    return new IndexSegments(
        "words 1 " + minLength + " " + Collation.version() + " " + field,
        (documents, firstRow, size, _, budget) ->
            build(
                budget.read(field, documents, firstRow, size),
                new WordSplitter(minLength),
                budget));
  }

  private static MemorySegment build(Vector texts, WordSplitter words, BuildBudget budget) {
    Map<String, IntsRefBuilder> rows = new HashMap<>();
    for (int index = 0; index < texts.size(); index++) {
      budget.checkCancelled();
      int row = index;
      int known = rows.size();
      int[] added = {0};
      words.forEach(
          texts.get(row),
          word -> {
            IntsRefBuilder list = rows.computeIfAbsent(word, _ -> new IntsRefBuilder());
            if (list.length() == 0 || list.intAt(list.length() - 1) != row) {
              list.append(row);
              added[0]++;
            }
          });
      budget.reserve(BYTES_PER_WORD * (rows.size() - known) + BYTES_PER_POSTING * added[0]);
    }
    List<Map.Entry<BytesRef, IntsRefBuilder>> sorted =
        rows.entrySet().stream()
            .map(entry -> Map.entry(new BytesRef(entry.getKey()), entry.getValue()))
            .sorted(Map.Entry.comparingByKey())
            .toList();
    int next = 3 + 2 * sorted.size();
    int nextByte =
        Math.toIntExact(
            Integer.BYTES
                * (next + sorted.stream().mapToLong(entry -> entry.getValue().length()).sum()));
    int[] ints =
        new int
            [Math.toIntExact(
                (nextByte + sorted.stream().mapToLong(entry -> entry.getKey().length).sum())
                        / Integer.BYTES
                    + 1)];
    MemorySegment data = MemorySegment.ofArray(ints);
    ints[0] = sorted.size();
    for (int word = 0; word <= sorted.size(); word++) {
      ints[1 + 2 * word] = next;
      ints[2 + 2 * word] = nextByte;
      if (word < sorted.size()) {
        BytesRef bytes = sorted.get(word).getKey();
        IntsRefBuilder list = sorted.get(word).getValue();
        System.arraycopy(list.ints(), 0, ints, next, list.length());
        MemorySegment.copy(
            bytes.bytes, bytes.offset, data, ValueLayout.JAVA_BYTE, nextByte, bytes.length);
        next += list.length();
        nextByte += bytes.length;
      }
    }
    return data;
  }

  private int at(int index) {
    return segment.data().getAtIndex(ValueLayout.JAVA_INT, index);
  }

  /** Compares a word of the table, or with {@code prefix} only its start, to the sought one. */
  private int compare(int word, BytesRef sought, boolean prefix) {
    int start = at(2 + 2 * word);
    int length = at(4 + 2 * word) - start;
    byte[] bytes =
        segment
            .data()
            .asSlice(start, prefix ? Math.min(length, sought.length) : length)
            .toArray(ValueLayout.JAVA_BYTE);
    return new BytesRef(bytes).compareTo(sought);
  }

  /** Adds the rows that have the word, or with {@code prefix} one that starts with it. */
  void find(String text, boolean prefix, RoaringBitmap rows) {
    BytesRef sought = new BytesRef(text);
    int word = 0;
    for (int high = at(0); word < high; ) {
      int middle = (word + high) >>> 1;
      if (compare(middle, sought, prefix) < 0) {
        word = middle + 1;
      } else {
        high = middle;
      }
    }
    for (; word < at(0) && compare(word, sought, prefix) == 0; word++) {
      for (int position = at(1 + 2 * word); position < at(3 + 2 * word); position++) {
        rows.add(segment.firstRow() + at(position));
      }
    }
  }
}
