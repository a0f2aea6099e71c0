package dev.quiver.cli.terminal;

import java.util.HexFormat;
import org.jline.utils.WCWidth;

/** Text as a terminal shows it, where a character takes no, one or two columns. */
final class TerminalCells {
  private TerminalCells() {}

  /**
   * Spells out control characters, so that data can neither break a row nor command the terminal.
   */
  static String printable(String text) {
    StringBuilder shown = new StringBuilder();
    for (int index = 0; index < text.length(); index++) {
      char character = text.charAt(index);
      switch (character) {
        case '\n' -> shown.append("\\n");
        case '\r' -> shown.append("\\r");
        case '\t' -> shown.append("\\t");
        default ->
            shown.append(
                isControl(character)
                    ? "\\u" + HexFormat.of().toHexDigits(character)
                    : String.valueOf(character));
      }
    }
    return shown.toString();
  }

  static int width(String text) {
    return text.codePoints().map(TerminalCells::width).sum();
  }

  /** The text padded, or cut with an ellipsis, to exactly this many columns. */
  static String fit(String text, int columns, boolean alignRight) {
    int width = width(text);
    if (width <= columns) {
      String padding = " ".repeat(columns - width);
      return alignRight ? padding + text : text + padding;
    }
    int end = 0;
    int used = 0;
    while (used + width(text.codePointAt(end)) < columns) {
      used += width(text.codePointAt(end));
      end = text.offsetByCodePoints(end, 1);
    }
    return text.substring(0, end) + '…' + " ".repeat(columns - used - 1);
  }

  private static int width(int codePoint) {
    return codePoint < 0x80 ? 1 : Math.max(0, WCWidth.wcwidth(codePoint));
  }

  /** The second range overrides the direction of text, and would reorder a row's other cells. */
  private static boolean isControl(char character) {
    return Character.isISOControl(character) || (character >= 0x202A && character <= 0x202E);
  }
}
