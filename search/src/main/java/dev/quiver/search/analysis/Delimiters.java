package dev.quiver.search.analysis;

import dev.quiver.search.definition.Settings;
import java.util.ArrayList;
import java.util.List;

/** The analyzers that cut a text at given strings. */
final class Delimiters {
  private Delimiters() {}

  /** One delimiter, which double quotes protect as in CSV. An empty one cuts between characters. */
  static Tokenizer quoting(Settings properties) {
    String delimiter = properties.text("delimiter", null);
    return text -> {
      List<AnalyzedToken> tokens = new ArrayList<>();
      for (int start = 0; start <= text.length() - (delimiter.isEmpty() ? 1 : 0); ) {
        int end = fieldEnd(text, start, delimiter);
        tokens.add(
            new AnalyzedToken(unquote(text.substring(start, end)), tokens.size(), start, end));
        start = end + delimiter.length();
      }
      return tokens;
    };
  }

  private static int fieldEnd(String text, int start, String delimiter) {
    boolean quoted = false;
    for (int at = start; at < text.length(); at += Character.charCount(text.codePointAt(at))) {
      if (!quoted && text.startsWith(delimiter, at) && (at > start || !delimiter.isEmpty())) {
        return at;
      }
      quoted ^= text.charAt(at) == '"';
    }
    return text.length();
  }

  private static String unquote(String field) {
    if (field.length() < 2 || !field.startsWith("\"") || !field.endsWith("\"")) {
      return field;
    }
    String inner = field.substring(1, field.length() - 1);
    return inner.replace("\"\"", "").contains("\"") ? field : inner.replace("\"\"", "\"");
  }

  /** Several delimiters, without quoting. Empty pieces are dropped. */
  static Tokenizer several(Settings properties) {
    properties.require("delimiters");
    List<String> delimiters = properties.texts("delimiters").stream().sorted().toList();
    for (int index = 0; index < delimiters.size(); index++) {
      if (delimiters.get(index).isEmpty()
          || (index > 0 && delimiters.get(index).startsWith(delimiters.get(index - 1)))) {
        throw properties.invalid("no delimiter may be empty or start with another");
      }
    }
    return text -> {
      List<AnalyzedToken> tokens = new ArrayList<>();
      int start = 0;
      for (int at = 0; at <= text.length(); ) {
        int length = at == text.length() ? 1 : lengthAt(text, at, delimiters);
        if (length > 0 && at > start) {
          tokens.add(new AnalyzedToken(text.substring(start, at), tokens.size(), start, at));
        }
        start = length > 0 ? at + length : start;
        at += Math.max(1, length);
      }
      return tokens;
    };
  }

  private static int lengthAt(String text, int at, List<String> delimiters) {
    for (String delimiter : delimiters) {
      if (text.startsWith(delimiter, at)) {
        return delimiter.length();
      }
    }
    return 0;
  }
}
