package dev.quiver.frontend.parser;

import dev.quiver.core.error.Span;
import dev.quiver.core.value.LongValue;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.Value;
import dev.quiver.frontend.syntax.AstExpression;
import dev.quiver.frontend.syntax.BinaryOperator;
import dev.quiver.frontend.syntax.Quantifier;
import dev.quiver.frontend.syntax.UnaryOperator;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** The values that tokens spell. */
final class Literals {
  private static final long LARGEST_BIT_PATTERN = 0xffff_ffffL;
  private static final Pattern NOT_ZERO = Pattern.compile("[0.]*+[1-9]");

  private Literals() {}

  static AstExpression.Name name(Token token) {
    return new AstExpression.Name(text(token), Tokens.span(token));
  }

  static AstExpression string(Token token) {
    return new AstExpression.Literal(Value.of(text(token)), Tokens.span(token));
  }

  /** What a word or a quoted token says, with its escapes read. */
  static String text(Token token) {
    String image = token.image;
    if (token.kind == GrammarConstants.WORD
        || token.kind == GrammarConstants.ATTRIBUTE_WORD
        || Tokens.isKeyword(token)) {
      return image;
    }
    int end = image.length() - 1;
    StringBuilder text = new StringBuilder(end);
    int position = 1;
    for (int escape = image.indexOf('\\'); escape >= 0; escape = image.indexOf('\\', position)) {
      text.append(image, position, escape);
      char code = image.charAt(escape + 1);
      position = escape + 2;
      if (code == 'u'
          && position + 4 <= end
          && image.substring(position, position + 4).chars().allMatch(HexFormat::isHexDigit)) {
        text.append((char) HexFormat.fromHexDigits(image, position, position + 4));
        position += 4;
      } else {
        text.append(
            switch (code) {
              case 'b' -> '\b';
              case 'f' -> '\f';
              case 'n' -> '\n';
              case 'r' -> '\r';
              case 't' -> '\t';
              default -> code;
            });
      }
    }
    return withoutLoneSurrogates(text.append(image, position, end));
  }

  /** Strings are stored as UTF-8, which has no form for half a surrogate pair. */
  private static String withoutLoneSurrogates(StringBuilder text) {
    int position = 0;
    while (position < text.length()) {
      int codePoint = text.codePointAt(position);
      if (codePoint >= Character.MIN_SURROGATE && codePoint <= Character.MAX_SURROGATE) {
        text.setCharAt(position, '\ufffd');
      }
      position += Character.charCount(codePoint);
    }
    return text.toString();
  }

  static AstExpression number(Token token) {
    String image = token.image;
    Value value =
        switch (image.length() > 2 ? image.charAt(1) : '0') {
          case 'x', 'X' -> bitPattern(token, 16);
          case 'b', 'B' -> bitPattern(token, 2);
          default -> decimal(image);
        };
    return new AstExpression.Literal(value, Tokens.span(token));
  }

  /** Null if the number is too large or too near to zero for a double. */
  private static Value decimal(String image) {
    String largest = "9223372036854775807";
    boolean fits =
        image.length() < largest.length()
            || (image.length() == largest.length() && image.compareTo(largest) <= 0);
    boolean whole = image.indexOf('.') < 0 && image.indexOf('e') < 0 && image.indexOf('E') < 0;
    if (whole && fits) {
      return Value.of(Long.parseLong(image));
    }
    double number = Double.parseDouble(image);
    return number == 0 && NOT_ZERO.matcher(image).lookingAt() ? Value.NULL : Value.of(number);
  }

  private static Value bitPattern(Token token, int radix) {
    long value = 0;
    for (int position = 2; position < token.image.length(); position++) {
      value = value * radix + Character.digit(token.image.charAt(position), radix);
      if (value > LARGEST_BIT_PATTERN) {
        throw SyntaxErrors.invalid(
            "a binary or hexadecimal number has at most 32 bits", Tokens.span(token));
      }
    }
    return Value.of(value);
  }

  /** A sign before a number is part of the literal, which keeps 64-bit integers exact. */
  static AstExpression signed(UnaryOperator operator, AstExpression operand, Span span) {
    if (operator == UnaryOperator.NOT
        || !(operand instanceof AstExpression.Literal(NumberValue number, _))) {
      return new AstExpression.Unary(operator, operand, span);
    }
    if (operator == UnaryOperator.PLUS) {
      return new AstExpression.Literal(number, span);
    }
    return new AstExpression.Literal(
        number instanceof LongValue(long value) ? Value.of(-value) : Value.of(-number.asDouble()),
        span);
  }

  /** The quantifier that a term stands for in {@code [? term]}. */
  static Quantifier quantity(AstExpression count) {
    return count instanceof AstExpression.Binary range && range.operator() == BinaryOperator.RANGE
        ? new Quantifier.Between(range.left(), range.right())
        : new Quantifier.Exactly(count);
  }
}
