package dev.quiver.frontend.parser;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.error.Span;
import java.util.BitSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/** Words the parser's errors: what was found, what could have stood there, and what to try. */
final class SyntaxErrors implements GrammarConstants {
  private static final int LONGEST_QUOTE = 30;
  private static final List<Integer> TERM_STARTS =
      List.of(
          NOT,
          BANG,
          PLUS,
          MINUS,
          NULL,
          TRUE,
          FALSE,
          NUMBER,
          STRING,
          WORD,
          QUOTED_NAME,
          LIKE,
          PARAMETER,
          OPEN,
          OPEN_ARRAY,
          OPEN_OBJECT);
  private static final List<Integer> MEMBER_KEYWORDS =
      List.of(ALL, ANY, NONE, INBOUND, OUTBOUND, INTO, LIKE, LIMIT, WINDOW, WITH);
  private static final Map<String, String> SQL_HABITS =
      Map.of(
          "SELECT", "an AQL query reads FOR d IN collection RETURN d",
          "WHERE", "AQL says FILTER",
          "HAVING", "AQL says FILTER",
          "ORDER", "AQL says SORT",
          "GROUP", "AQL says COLLECT",
          "DELETE", "AQL says REMOVE");

  private SyntaxErrors() {}

  static AqlException invalid(String rule, Span span) {
    return new AqlException(ErrorCode.PARSE, "syntax error: " + rule, span);
  }

  static AqlException tooDeep(Span span) {
    return new AqlException(
        ErrorCode.TOO_MUCH_NESTING,
        "too much nesting: a query may be at most " + Parser.MAX_DEPTH + " levels deep",
        span);
  }

  static AqlException of(ParseException failure, String text) {
    BitSet expected = new BitSet();
    for (int[] sequence : failure.expectedTokenSequences) {
      expected.set(sequence[0]);
    }
    Token previous = failure.currentToken;
    Token found = previous.next;
    if (found.kind == STRAY && found.beginColumn < text.length()) {
      // The lexer reads UTF-16 units, and would name half of an emoji.
      found.image = Character.toString(text.codePointAt(found.beginColumn));
    }
    return unexpected(previous, found, describe(expected), hint(previous, found, expected));
  }

  static AqlException unexpected(Token previous, Token found, String expected) {
    return unexpected(previous, found, expected, null);
  }

  private static AqlException unexpected(
      Token previous, Token found, String expected, @Nullable String hint) {
    // Pointing past trailing blank lines would show an empty line.
    Span span =
        found.kind == EOF ? new Span(previous.endColumn, previous.endColumn) : Tokens.span(found);
    if (found.kind == UNCLOSED_COMMENT) {
      return invalid("this comment is never closed with */", span);
    }
    if (found.kind == STRAY && "\"'`\u00b4".contains(found.image)) {
      return invalid("this quote is never closed", span);
    }
    return invalid(
        "unexpected "
            + describe(found)
            + ", expected "
            + expected
            + (hint == null ? "" : "; " + hint),
        span);
  }

  private static String describe(Token token) {
    String image = token.image;
    if (image.codePointCount(0, image.length()) > LONGEST_QUOTE) {
      image = image.substring(0, image.offsetByCodePoints(0, LONGEST_QUOTE)) + "...";
    }
    image = image.replaceAll("\\p{Cc}", " ");
    return switch (token.kind) {
      case EOF -> "end of query";
      case WORD, QUOTED_NAME -> "name " + image;
      case ATTRIBUTE_WORD -> "attribute name " + image;
      case STRING -> "string " + image;
      case NUMBER -> "number " + image;
      case PARAMETER -> "bind parameter " + image;
      case STRAY ->
          token.image.matches("\\p{Graph}")
              ? "character " + image
              : "character U+%04X".formatted(token.image.codePointAt(0));
      default -> Tokens.isKeyword(token) ? "keyword " + image : "'" + image + "'";
    };
  }

  private static String describe(BitSet kinds) {
    BitSet rest = (BitSet) kinds.clone();
    Set<String> choices = new LinkedHashSet<>();
    if (kinds.get(NUMBER)) {
      choices.add("an expression");
      TERM_STARTS.forEach(rest::clear);
    } else if (kinds.get(QUESTION)) {
      // A term may end here. What else could continue it is not worth listing.
      choices.add("an operator");
      List.of(QUESTION, SCOPE, OPEN, DOT, OPEN_ARRAY, PARAMETER).forEach(rest::clear);
    }
    if (MEMBER_KEYWORDS.stream().allMatch(kinds::get)) {
      MEMBER_KEYWORDS.forEach(rest::clear);
    }
    if (kinds.get(FOR)) {
      choices.add("a clause such as FOR, FILTER or RETURN");
      kinds.stream().filter(Tokens::startsClause).forEach(rest::clear);
      rest.clear(WITH);
    }
    rest.stream()
        .filter(kind -> kind != EOF)
        .mapToObj(SyntaxErrors::describe)
        .forEach(choices::add);
    if (kinds.get(EOF)) {
      choices.add("the end of the query");
    }
    List<String> all = List.copyOf(choices);
    return all.size() == 1
        ? all.getFirst()
        : String.join(", ", all.subList(0, all.size() - 1)) + " or " + all.getLast();
  }

  private static String describe(int kind) {
    return switch (kind) {
      case WORD, QUOTED_NAME, ATTRIBUTE_WORD -> "a name";
      case STRING -> "a string";
      case PARAMETER -> "a bind parameter";
      default -> tokenImage[kind].replace("\"", kind <= FALSE ? "" : "'");
    };
  }

  private static @Nullable String hint(Token previous, Token found, BitSet expected) {
    if (Tokens.isKeyword(found)
        && expected.get(WORD)
        && !expected.get(NUMBER)
        && !expected.get(FOR)) {
      return "to use a keyword as a name, write `" + found.image + "`";
    }
    if (previous.kind == NUMBER
        && previous.endColumn == found.beginColumn
        && (found.kind == NUMBER || found.kind == DOT)) {
      return "a number has no leading zeros, and digits after its point";
    }
    return switch (found.kind) {
      case ASSIGN -> expected.get(QUESTION) ? "to compare, write ==" : null;
      case EOF ->
          expected.get(RETURN) && expected.get(FOR) ? "a query ends with RETURN or a write" : null;
      case STRAY ->
          switch (found.image) {
            case ";" -> "a query takes no semicolon";
            case "\u2018", "\u2019", "\u201c", "\u201d", "\u201e" -> "strings take straight quotes";
            default -> null;
          };
      case ATTRIBUTE_WORD -> "as the name of a variable or a collection it needs backticks";
      case WORD -> SQL_HABITS.get(found.image.toUpperCase(Locale.ROOT));
      default ->
          expected.get(EOF) && Tokens.startsClause(found) ? "nothing can follow RETURN" : null;
    };
  }
}
