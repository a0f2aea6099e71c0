package dev.quiver.search.analysis;

import dev.quiver.search.definition.Settings;
import java.nio.charset.StandardCharsets;
import java.util.ArrayList;
import java.util.List;
import org.jspecify.annotations.Nullable;

/** The {@code ngram} analyzer. The n-grams that start at one place share a position. */
public final class NgramTokenizer implements Tokenizer {
  /** An n-gram of bytes that is not UTF-8 has a private character from here for each byte. */
  private static final int FIRST_BYTE = 0x10FE00;

  private final int least;
  private final int most;
  private final boolean preserveOriginal;
  private final boolean binary;
  private final String startMarker;
  private final String endMarker;

  NgramTokenizer(Settings properties) {
    least = Math.max(1, properties.integer("min", null, 0, Integer.MAX_VALUE));
    most = Math.max(least, properties.integer("max", null, 0, Integer.MAX_VALUE));
    preserveOriginal = properties.flag("preserveOriginal", null);
    binary = properties.choice("streamType", "binary", "utf8").equals("binary");
    startMarker = properties.text("startMarker", "");
    endMarker = properties.text("endMarker", "");
  }

  /** Whether the term is an n-gram of bytes that cuts a character apart. */
  public static boolean isBroken(String term) {
    return term.codePoints().anyMatch(point -> point >> 8 == FIRST_BYTE >> 8);
  }

  @Override
  public List<AnalyzedToken> tokens(String text) {
    byte[] bytes =
        binary && !Normalization.isAscii(text) ? text.getBytes(StandardCharsets.UTF_8) : null;
    int[] starts = starts(text, bytes);
    int length = starts.length - 1;
    List<AnalyzedToken> tokens = new ArrayList<>();
    for (int from = 0; from < length; from++) {
      for (int size = least; size <= Math.min(most, length - from); size++) {
        AnalyzedToken.checkSize(tokens.size(), Math.min(most, length));
        int to = from + size;
        String gram =
            bytes == null ? text.substring(starts[from], starts[to]) : gram(bytes, from, to);
        mark(
            new AnalyzedToken(gram, from, starts[from], starts[to]),
            from == 0,
            to == length,
            tokens);
      }
      if (from == 0 && preserveOriginal && (length < least || length > most)) {
        mark(new AnalyzedToken(text, 0, 0, text.length()), true, true, tokens);
      }
    }
    return tokens;
  }

  /** For each unit and for the end, the index of the character in which it lies. */
  private static int[] starts(String text, byte @Nullable [] bytes) {
    int[] starts =
        new int[(bytes == null ? text.codePointCount(0, text.length()) : bytes.length) + 1];
    for (int unit = 1; unit < starts.length; unit++) {
      boolean continues = bytes != null && continues(bytes, unit);
      starts[unit] = continues ? starts[unit - 1] : text.offsetByCodePoints(starts[unit - 1], 1);
    }
    return starts;
  }

  private static boolean continues(byte[] bytes, int index) {
    return index < bytes.length && (bytes[index] & 0xC0) == 0x80;
  }

  private static String gram(byte[] bytes, int from, int to) {
    if (!continues(bytes, from) && !continues(bytes, to)) {
      return new String(bytes, from, to - from, StandardCharsets.UTF_8);
    }
    StringBuilder gram = new StringBuilder();
    for (int index = from; index < to; index++) {
      gram.appendCodePoint(FIRST_BYTE + (bytes[index] & 0xFF));
    }
    return gram.toString();
  }

  private void mark(AnalyzedToken gram, boolean first, boolean last, List<AnalyzedToken> tokens) {
    boolean opens = first && !startMarker.isEmpty();
    boolean closes = last && !endMarker.isEmpty();
    if (opens) {
      tokens.add(
          new AnalyzedToken(startMarker + gram.text(), gram.position(), gram.start(), gram.end()));
    }
    if (closes) {
      tokens.add(
          new AnalyzedToken(gram.text() + endMarker, gram.position(), gram.start(), gram.end()));
    }
    if (!opens && !closes) {
      tokens.add(gram);
    }
  }
}
