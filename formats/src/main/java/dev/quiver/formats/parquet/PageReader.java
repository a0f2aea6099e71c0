package dev.quiver.formats.parquet;

import dev.quiver.core.table.BufferPool;
import dev.quiver.formats.input.RandomAccessInput;
import java.io.IOException;
import java.util.zip.CRC32;
import org.apache.parquet.format.ColumnMetaData;
import org.apache.parquet.format.CompressionCodec;
import org.apache.parquet.format.DataPageHeaderV2;
import org.apache.parquet.format.PageHeader;
import org.apache.parquet.format.PageType;
import org.apache.parquet.format.Util;
import org.jspecify.annotations.Nullable;

/**
 * Walks the pages of one column chunk by their headers, and reads only those that are asked for.
 */
final class PageReader implements AutoCloseable {
  /** No codec packs more tightly, so a header that says more is damaged. */
  private static final long LARGEST_RATIO = 1 << 16;

  private final RandomAccessInput file;
  private final CompressionCodec codec;
  private final BufferPool buffers;
  private long position;
  private long end;
  private @Nullable Page dictionary;
  private byte @Nullable [] held;

  /** A page's header, and where its body starts in the file. */
  record Page(PageHeader header, long body) {
    /** The number of a data page's values, nulls included. */
    int entries() {
      return header.isSetData_page_header()
          ? header.data_page_header.num_values
          : header.data_page_header_v2.num_values;
    }
  }

  PageReader(RandomAccessInput file, ColumnMetaData chunk, BufferPool buffers) {
    this.file = file;
    this.codec = chunk.codec;
    this.buffers = buffers;
    long first = chunk.dictionary_page_offset;
    position =
        first > 0 && (first < chunk.data_page_offset || chunk.data_page_offset == 0)
            ? first
            : chunk.data_page_offset;
    end = position + chunk.total_compressed_size;
  }

  /** The next data page. */
  Page next() throws IOException {
    while (true) {
      RandomAccessInput.Stream stream = file.stream(position);
      PageHeader header;
      try {
        header = Util.readPageHeader(stream);
      } catch (IOException e) {
        throw new IOException("the header of the page at byte " + position + " is damaged", e);
      }
      Page page = new Page(header, stream.position());
      boolean data = header.type == PageType.DATA_PAGE || header.type == PageType.DATA_PAGE_V2;
      // Early writers left the dictionary's header out of the column's length.
      end += data ? 0 : page.body() - position;
      if (header.compressed_page_size < 0
          || header.compressed_page_size > Math.min(end, file.size()) - page.body()
          || header.uncompressed_page_size < 0
          || header.uncompressed_page_size > LARGEST_RATIO * header.compressed_page_size
          || (data && page.entries() < 0)) {
        throw new IOException("its stated lengths do not fit its data at byte " + position);
      }
      position = page.body() + header.compressed_page_size;
      if (data) {
        return page;
      }
      dictionary = header.type == PageType.DICTIONARY_PAGE ? page : dictionary;
    }
  }

  /** The dictionary page, which comes before the first data page. */
  Page dictionary() throws IOException {
    if (dictionary == null) {
      throw new IOException("a column has codes but no dictionary");
    }
    return dictionary;
  }

  /** A page's content, which is valid until the next is read. */
  PageBytes read(Page page) throws IOException {
    close();
    PageHeader header = page.header();
    int length = header.compressed_page_size;
    byte[] stored = buffers.take(length);
    held = stored;
    file.read(page.body(), stored, length);
    if (header.isSetCrc()) {
      CRC32 checksum = new CRC32();
      checksum.update(stored, 0, length);
      if ((int) checksum.getValue() != header.crc) {
        throw new IOException("the page at byte " + page.body() + " fails its checksum");
      }
    }
    PageBytes content = new PageBytes(stored, 0, length);
    DataPageHeaderV2 second = header.data_page_header_v2;
    int levels =
        second == null
            ? 0
            : second.repetition_levels_byte_length + second.definition_levels_byte_length;
    int size = header.uncompressed_page_size;
    if (codec == CompressionCodec.UNCOMPRESSED
        || (second != null && !second.is_compressed)
        || length == levels) {
      return content;
    }
    // In a page of the second version, the levels come first and are not compressed.
    byte[] plain = buffers.take(size);
    held = plain;
    try {
      System.arraycopy(stored, content.take(levels), plain, 0, levels);
      PageCodecs.decompress(codec, content, plain, levels, size - levels);
    } catch (IOException e) {
      throw new IOException("the page at byte " + page.body() + " is damaged", e);
    } finally {
      buffers.give(stored);
    }
    return new PageBytes(plain, 0, size);
  }

  @Override
  public void close() {
    if (held != null) {
      buffers.give(held);
      held = null;
    }
  }
}
