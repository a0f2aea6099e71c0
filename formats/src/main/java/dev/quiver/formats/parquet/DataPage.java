package dev.quiver.formats.parquet;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import org.apache.parquet.format.DataPageHeader;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.Encoding;
import org.jspecify.annotations.Nullable;

/**
 * A data page that is being read.
 *
 * @param repetitions each entry's repetition level; null for a column outside any list
 * @param definitions each entry's definition level; null if every entry has a value
 * @param codes reads the values of a page that uses the dictionary
 * @param values reads those of any other
 */
record DataPage(
    int entries,
    int @Nullable [] repetitions,
    int @Nullable [] definitions,
    @Nullable HybridDecoder codes,
    @Nullable ValueDecoder values) {

  /** Whether the page's values are codes of the column chunk's dictionary. */
  static boolean isCoded(PageReader.Page page) {
    Encoding encoding = encoding(page);
    return encoding == Encoding.PLAIN_DICTIONARY || encoding == Encoding.RLE_DICTIONARY;
  }

  private static Encoding encoding(PageReader.Page page) {
    DataPageHeader first = page.header().data_page_header;
    return requireNonNull(
        first == null
            ? requireNonNull(page.header().data_page_header_v2).encoding
            : first.encoding);
  }

  static DataPage of(PageReader.Page page, PageBytes content, ParquetField.Leaf leaf)
      throws IOException {
    DataPageHeader first = page.header().data_page_header;
    DataPageHeaderV2 second = page.header().data_page_header_v2;
    int count = page.entries();
    int repeated = leaf.levels().repetition();
    int defined = leaf.levels().present();
    HybridDecoder repetitions =
        first == null
            ? new HybridDecoder(
                content.part(requireNonNull(second).repetition_levels_byte_length), width(repeated))
            : levels(first.repetition_level_encoding, content, repeated, count);
    HybridDecoder definitions =
        first == null
            ? new HybridDecoder(
                content.part(requireNonNull(second).definition_levels_byte_length), width(defined))
            : levels(first.definition_level_encoding, content, defined, count);
    int[] levels =
        defined == 0 || definitions.skipRun(defined, count) ? null : read(definitions, count);
    int present = levels == null ? count : count(levels, 0, count, defined);
    boolean coded = isCoded(page) && present > 0;
    return new DataPage(
        count,
        repeated == 0 ? null : read(repetitions, count),
        present == count ? null : levels,
        coded ? new HybridDecoder(content, content.unsignedByte()) : null,
        coded ? null : ValueDecoder.of(encoding(page), content, present, leaf.element()));
  }

  /** How many of the levels in a range are this one. */
  static int count(int[] levels, int from, int end, int level) {
    int count = 0;
    for (int entry = from; entry < end; entry++) {
      count += levels[entry] == level ? 1 : 0;
    }
    return count;
  }

  private static int width(int greatest) {
    return Integer.SIZE - Integer.numberOfLeadingZeros(greatest);
  }

  private static int[] read(HybridDecoder decoder, int count) throws IOException {
    // Walking the runs first keeps a damaged count from claiming memory.
    decoder.require(count);
    int[] levels = new int[count];
    decoder.read(levels, 0, count);
    return levels;
  }

  private static HybridDecoder levels(
      @Nullable Encoding encoding, PageBytes content, int greatest, int count) throws IOException {
    if (greatest > 0 && encoding != Encoding.RLE) {
      return HybridDecoder.ofBitPacked(content, width(greatest), count);
    }
    return new HybridDecoder(
        greatest == 0 ? content.part(0) : content.prefixedPart(), width(greatest));
  }
}
