package dev.quiver.search.inverted;

import dev.quiver.search.analysis.AnalyzedToken;
import dev.quiver.search.analysis.Feature;
import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.Set;
import org.apache.lucene.analysis.TokenStream;
import org.apache.lucene.analysis.tokenattributes.BytesTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;
import org.apache.lucene.analysis.tokenattributes.PositionIncrementAttribute;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.util.BytesRefBuilder;
import org.apache.lucene.util.UnicodeUtil;

/** The tokens of one field of the document being indexed. An array's values follow each other. */
final class FieldTokens extends TokenStream {
  private final BytesTermAttribute term = addAttribute(BytesTermAttribute.class);
  private final PositionIncrementAttribute increment =
      addAttribute(PositionIncrementAttribute.class);
  private final OffsetAttribute offsets = addAttribute(OffsetAttribute.class);
  private final BytesRefBuilder bytes = new BytesRefBuilder();
  private final List<AnalyzedToken> tokens = new ArrayList<>();
  private final boolean keepsOffsets;
  private int textBytes;
  private int next;

  final Field field;

  FieldTokens(String name, Set<Feature> features) {
    keepsOffsets = features.contains(Feature.OFFSET);
    FieldType type = new FieldType();
    type.setOmitNorms(!features.contains(Feature.FREQUENCY));
    type.setIndexOptions(
        keepsOffsets
            ? IndexOptions.DOCS_AND_FREQS_AND_POSITIONS_AND_OFFSETS
            : features.contains(Feature.POSITION)
                ? IndexOptions.DOCS_AND_FREQS_AND_POSITIONS
                : features.contains(Feature.FREQUENCY)
                    ? IndexOptions.DOCS_AND_FREQS
                    : IndexOptions.DOCS);
    type.freeze();
    field = new Field(name, this, type);
  }

  boolean isEmpty() {
    return tokens.isEmpty();
  }

  /** Offsets become counts of bytes, and never fall, as Lucene demands. */
  void add(String text, List<AnalyzedToken> more) {
    if (isEmpty() && !keepsOffsets) {
      tokens.addAll(more);
      return;
    }
    int base = isEmpty() ? 0 : tokens.getLast().position() + 1;
    int chars = 0;
    for (AnalyzedToken token : more) {
      int start = Math.max(chars, token.start());
      textBytes += utf8Length(text, chars, start);
      chars = start;
      tokens.add(
          new AnalyzedToken(
              token.term(),
              base + token.position(),
              textBytes,
              textBytes + utf8Length(text, start, token.end())));
    }
    textBytes += utf8Length(text, chars, text.length());
  }

  private int utf8Length(String text, int from, int to) {
    return keepsOffsets && to > from ? UnicodeUtil.calcUTF16toUTF8Length(text, from, to - from) : 0;
  }

  @Override
  public boolean incrementToken() {
    if (next == tokens.size()) {
      return false;
    }
    clearAttributes();
    AnalyzedToken token = tokens.get(next);
    bytes.copyChars(token.text());
    term.setBytesRef(LuceneFieldNames.term(bytes.get()));
    increment.setPositionIncrement(
        token.position() - (next == 0 ? -1 : tokens.get(next - 1).position()));
    if (keepsOffsets) {
      offsets.setOffset(token.start(), token.end());
    }
    next++;
    return true;
  }

  /** Lucene closes the stream after each document, and it then serves the next. */
  @Override
  public void close() throws IOException {
    super.close();
    tokens.clear();
    textBytes = 0;
    next = 0;
  }
}
