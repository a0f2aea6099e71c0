package dev.quiver.functions.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ResultSizeLimits;
import dev.quiver.functions.ScalarFunction.Purity;
import dev.quiver.functions.TypedKernel;
import java.text.Normalizer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;

/** Functions that join, cut and search strings. Positions and lengths count code points. */
final class StringFunctions implements FunctionFamily {
  private static final String WHITESPACE = "\r\n\t ";
  private static final String TOKEN_CHARACTERS =
      "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789";
  private static final int MAX_TOKEN_LENGTH = 65_536;
  private static final int MAX_REPEAT_BYTES = 16 << 20;

  private StringFunctions() {}

  @AqlFunction(
      name = "CHAR_LENGTH",
      kernel = TypedKernel.CHAR_LENGTH,
      summary = "The number of characters.",
      example = "CHAR_LENGTH('größe')")
  static long length(String text) {
    return text.codePointCount(0, text.length());
  }

  @AqlFunction(
      name = "CONCAT",
      kernel = TypedKernel.CONCAT,
      summary = "The arguments, or the elements of a sole array, as one string. Nulls are skipped.",
      example = "CONCAT('a', 1, null, [2])")
  static String concat(FunctionContext context, Value first, Value... more) {
    return join(context, "", first, more);
  }

  @AqlFunction(
      name = "CONCAT_SEPARATOR",
      kernel = TypedKernel.CONCAT_SEPARATOR,
      summary = "As CONCAT, with a separator between the parts.",
      example = "CONCAT_SEPARATOR(', ', ['a', null, 'b'])")
  static String join(FunctionContext context, String separator, Value first, Value... more) {
    List<String> parts = new ArrayList<>();
    List<Value> values =
        new ArrayList<>(
            more.length == 0 && first instanceof ArrayValue array
                ? array.elements()
                : List.of(first));
    values.addAll(Arrays.asList(more));
    double size = 0;
    for (Value value : values) {
      if (!value.isNull()) {
        parts.add(Casts.toText(value));
        size += (double) separator.length() + parts.getLast().length();
      }
    }
    ResultSizeLimits.checkString(context, size);
    return String.join(separator, parts);
  }

  @AqlFunction(
      name = "REPEAT",
      summary = "The text `count` times; null and a warning past 16 MB.",
      example = "REPEAT('ab', 3, '-')")
  static String repeat(
      FunctionInvocation call, String text, long count, Optional<String> separator) {
    if (count < 0) {
      throw call.reject("the count must not be negative");
    }
    String unit = separator.orElse("") + text;
    if (count == 0 || unit.isEmpty()) {
      return "";
    }
    double bytes = text.getBytes(UTF_8).length + (double) (count - 1) * unit.getBytes(UTF_8).length;
    if (bytes > MAX_REPEAT_BYTES) {
      throw call.reject(ErrorCode.RESOURCE_LIMIT, "the result would exceed 16 MB");
    }
    ResultSizeLimits.checkString(call.context(), bytes);
    return text + unit.repeat((int) count - 1);
  }

  @AqlFunction(
      name = "LOWER",
      kernel = TypedKernel.LOWER,
      summary = "The text in lower case.",
      example = "LOWER('ÄBC')")
  static String lower(String text) {
    return text.toLowerCase(Locale.ROOT);
  }

  @AqlFunction(
      name = "UPPER",
      kernel = TypedKernel.UPPER,
      summary = "The text in upper case.",
      example = "UPPER('straße')")
  static String upper(String text) {
    return text.toUpperCase(Locale.ROOT);
  }

  @AqlFunction(
      name = "NORMALIZE_STRING",
      summary =
          "The text in a Unicode normal form: `'NFC'` (the default), `'NFD'`, `'NFKC'` or"
              + " `'NFKD'`.",
      example = "NORMALIZE_STRING('ﬁn', 'NFKC')")
  static String normalize(FunctionInvocation call, String text, Optional<StringValue> form) {
    String name = upper(form.map(StringValue::value).orElse("NFC"));
    if (!name.matches("NFK?[CD]")) {
      throw call.reject("the form must be NFC, NFD, NFKC or NFKD");
    }
    return Normalizer.normalize(text, Normalizer.Form.valueOf(name));
  }

  @AqlFunction(
      name = "LEFT",
      kernel = TypedKernel.LEFT,
      summary = "The first characters of a string.",
      example = "LEFT('quiver', 2)")
  static String left(String text, long length) {
    return text.substring(0, move(text, 0, length));
  }

  @AqlFunction(
      name = "RIGHT",
      kernel = TypedKernel.RIGHT,
      summary = "The last characters of a string.",
      example = "RIGHT('quiver', 2)")
  static String right(String text, long length) {
    return text.substring(move(text, text.length(), -Math.max(0, length)));
  }

  @AqlFunction(
      name = "SUBSTRING",
      kernel = TypedKernel.SUBSTRING,
      summary = "Up to `length` characters from `offset`. A negative offset counts from the end.",
      example = "SUBSTRING('quiver', -4, 2)")
  static String substring(String text, long offset, Optional<Long> length) {
    int start = move(text, offset < 0 ? text.length() : 0, offset);
    return text.substring(
        start, length.isEmpty() ? text.length() : move(text, start, Math.max(0, length.get())));
  }

  @AqlFunction(
      name = "SUBSTRING_BYTES",
      summary =
          "As SUBSTRING, in UTF-8 bytes, then widened by `left` and `right` characters. Null and a"
              + " warning if it would split a character.",
      example = "SUBSTRING_BYTES('größe', 2, 4)",
      wrongType = ErrorCode.BAD_PARAMETER)
  static String substringBytes(
      FunctionInvocation call,
      StringValue text,
      long offset,
      Optional<Long> length,
      Optional<Long> left,
      Optional<Long> right) {
    String whole = text.value();
    byte[] bytes = whole.getBytes(UTF_8);
    int start = Math.clamp(offset < 0 ? bytes.length + offset : offset, 0, bytes.length);
    int end = start + Math.clamp(length.orElse(Long.MAX_VALUE), 0, bytes.length - start);
    long before = Math.max(0, left.orElse(0L));
    return whole.substring(
        move(whole, offsetOfByte(call, bytes, start), -before),
        move(whole, offsetOfByte(call, bytes, end), Math.max(0, right.orElse(before))));
  }

  @AqlFunction(
      name = "TRIM",
      kernel = TypedKernel.TRIM,
      summary =
          "The text without white space, or without the given characters, at both ends. A number"
              + " instead picks the ends: 0 both, 1 the start, 2 the end.",
      example = "TRIM('--a-b--', '-')")
  static String trim(String text, Optional<Value> charactersOrEnds) {
    Value option = charactersOrEnds.orElse(Value.NULL);
    long ends = option instanceof NumberValue number ? number.asLong() : 0;
    return strip(
        text,
        option instanceof StringValue(String characters) ? characters : WHITESPACE,
        ends != 2,
        ends != 1);
  }

  @AqlFunction(
      name = "LTRIM",
      kernel = TypedKernel.LTRIM,
      summary = "The text without white space, or without the given characters, at its start.",
      example = "LTRIM('  a ')")
  static String trimStart(String text, Optional<String> characters) {
    return strip(text, characters.orElse(WHITESPACE), true, false);
  }

  @AqlFunction(
      name = "RTRIM",
      kernel = TypedKernel.RTRIM,
      summary = "The text without white space, or without the given characters, at its end.",
      example = "RTRIM('  a ')")
  static String trimEnd(String text, Optional<String> characters) {
    return strip(text, characters.orElse(WHITESPACE), false, true);
  }

  @AqlFunction(
      name = "CONTAINS",
      kernel = TypedKernel.CONTAINS,
      summary =
          "Whether the text holds `search`; with `returnIndex`, its first position or -1. An empty"
              + " `search` is never found.",
      example = "CONTAINS('quiver', 'iv', true)")
  static Value contains(String text, String search, Optional<Boolean> returnIndex) {
    int offset = search.isEmpty() ? -1 : new SubstringFinder(search).find(text, 0);
    return returnIndex.orElse(false) ? Value.of(position(text, offset)) : Value.of(offset >= 0);
  }

  @AqlFunction(
      name = "STARTS_WITH",
      kernel = TypedKernel.STARTS_WITH,
      summary =
          "Whether the text starts with a prefix, or with at least `count` (1 by default) of an"
              + " array of them.",
      example = "STARTS_WITH('quiver', ['x', 'qu'])")
  static boolean startsWith(
      FunctionInvocation call, StringValue text, Value prefix, Optional<Value> count) {
    if (!(prefix instanceof ArrayValue prefixes)) {
      return text.value().startsWith(call.expect(StringValue.class, prefix).value());
    }
    long missing = call.expect(NumberValue.class, count.orElse(Value.of(1))).asLong();
    if (missing < 0) {
      throw call.reject("the count must not be negative");
    }
    for (int index = 0; index < prefixes.size() && missing > 0; index++) {
      missing -=
          text.value().startsWith(call.expect(StringValue.class, prefixes.get(index)).value())
              ? 1
              : 0;
    }
    return missing == 0;
  }

  @AqlFunction(
      name = "FIND_FIRST",
      kernel = TypedKernel.FIND_FIRST,
      summary =
          "The position of the first `search` that lies within the positions `start` to `end`, or"
              + " -1.",
      example = "FIND_FIRST('banana', 'an', 2)")
  static long findFirst(String text, String search, Optional<Long> start, Optional<Value> end) {
    return find(text, search, start.orElse(0L), end.orElse(Value.NULL), false);
  }

  @AqlFunction(
      name = "FIND_LAST",
      kernel = TypedKernel.FIND_LAST,
      summary =
          "The position of the last `search` that lies within the positions `start` to `end`, or"
              + " -1.",
      example = "FIND_LAST('banana', 'an')")
  static long findLast(String text, String search, Optional<Long> start, Optional<Value> end) {
    return find(text, search, start.orElse(0L), end.orElse(Value.NULL), true);
  }

  @AqlFunction(
      name = "SPLIT",
      kernel = TypedKernel.SPLIT,
      summary =
          "The parts between a separator, or any of an array of them; at most `limit`. An empty"
              + " separator gives the characters.",
      example = "SPLIT('a, b; c', [', ', '; '])")
  static Value split(
      FunctionInvocation call, Value text, Optional<Value> separator, Optional<NumberValue> limit) {
    if (separator.isEmpty()) {
      return ArrayValue.of(text);
    }
    if (separator.get() instanceof ObjectValue) {
      throw call.reject("the separator must be a string or an array of strings");
    }
    long most = limit.map(NumberValue::asLong).orElse(Long.MAX_VALUE);
    if (most < 0) {
      return Value.NULL;
    }
    String whole = Casts.toText(text);
    List<String> separators =
        (separator.get() instanceof ArrayValue array ? array.elements() : List.of(separator.get()))
            .stream().map(Casts::toText).toList();
    if (separators.contains("")) {
      return characters(call.context(), whole, most);
    }
    List<Value> parts = new ArrayList<>();
    SubstringOccurrences occurrences = new SubstringOccurrences(whole, separators);
    int done = 0;
    while (parts.size() < most && occurrences.advance()) {
      call.context().checkCancelled();
      ResultSizeLimits.checkArray(call.context(), parts.size());
      parts.add(Value.of(whole.substring(done, occurrences.start())));
      done = occurrences.end();
    }
    if (parts.size() < most) {
      parts.add(Value.of(whole.substring(done)));
    }
    return new ArrayValue(parts);
  }

  @AqlFunction(
      name = "SUBSTITUTE",
      kernel = TypedKernel.SUBSTITUTE,
      summary =
          "The text with `search` replaced, at most `limit` times. Both `search` and `replacement`"
              + " may be arrays, or one object may map the one to the other.",
      example = "SUBSTITUTE('a cat', {a: 'the', cat: 'dog'})")
  static String substitute(
      FunctionInvocation call,
      String text,
      Value search,
      Optional<Value> replacement,
      Optional<Long> limit) {
    if (search instanceof ObjectValue mapping) {
      if (limit.isPresent()) {
        throw call.reject(
            ErrorCode.FUNCTION_ARGUMENT_NUMBER_MISMATCH, "only a limit may follow a mapping");
      }
      return replace(
          call,
          text,
          mapping.shape().names(),
          strings(call, new ArrayValue(mapping.values()), true),
          replacement.map(Casts::toLong).orElse(-1L));
    }
    List<String> needles = strings(call, search, false);
    Value given = replacement.orElse(ArrayValue.EMPTY);
    return replace(
        call,
        text,
        needles,
        given instanceof StringValue(String one)
            ? Collections.nCopies(needles.size(), one)
            : strings(call, given, true),
        limit.orElse(-1L));
  }

  @AqlFunction(
      name = "RANDOM_TOKEN",
      summary = "Random letters and digits, up to 65,536. Not fit for secrets.",
      example = "LENGTH(RANDOM_TOKEN(8))",
      purity = Purity.VOLATILE)
  static String randomToken(FunctionInvocation call, long length) {
    if (length < 0 || length > MAX_TOKEN_LENGTH) {
      throw call.fail(
          ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH,
          "the length must be from 0 to " + MAX_TOKEN_LENGTH);
    }
    StringBuilder token = new StringBuilder();
    while (token.length() < length) {
      token.append(
          TOKEN_CHARACTERS.charAt(ThreadLocalRandom.current().nextInt(TOKEN_CHARACTERS.length())));
    }
    return token.toString();
  }

  @AqlFunction(
      name = "UUID",
      summary = "A random UUID.",
      example = "LENGTH(UUID())",
      purity = Purity.VOLATILE)
  static String uuid() {
    return UUID.randomUUID().toString();
  }

  /** The first characters, each as a string. */
  static Value characters(FunctionContext context, String text, long limit) {
    ResultSizeLimits.checkArray(context, (double) Math.min(limit, text.length()));
    return new ArrayValue(
        text.codePoints()
            .limit(limit)
            .<Value>mapToObj(character -> Value.of(Character.toString(character)))
            .toList());
  }

  private static List<String> strings(FunctionInvocation call, Value value, boolean nullIsEmpty) {
    if (!(value instanceof ArrayValue array)) {
      return List.of(call.expect(StringValue.class, value).value());
    }
    return array.elements().stream()
        .map(
            element ->
                nullIsEmpty && element.isNull()
                    ? ""
                    : call.expect(StringValue.class, element).value())
        .toList();
  }

  private static String replace(
      FunctionInvocation call,
      String text,
      List<String> needles,
      List<String> replacements,
      long limit) {
    StringBuilder result = new StringBuilder();
    SubstringOccurrences occurrences = new SubstringOccurrences(text, needles);
    int done = 0;
    for (long count = 0; (limit == -1 || count < limit) && occurrences.advance(); count++) {
      call.context().checkCancelled();
      result
          .append(text, done, occurrences.start())
          .append(
              occurrences.which() < replacements.size()
                  ? replacements.get(occurrences.which())
                  : "");
      ResultSizeLimits.checkString(call.context(), result.length());
      done = occurrences.end();
    }
    return result.append(text, done, text.length()).toString();
  }

  private static long find(String text, String search, long start, Value end, boolean last) {
    long lastPosition =
        end.isNull() ? Integer.MAX_VALUE : Math.min(Integer.MAX_VALUE, Casts.toLong(end));
    if (start < 0 || lastPosition < start) {
      return -1;
    }
    if (search.isEmpty()) {
      return !last ? start : end.isNull() ? length(text) : lastPosition + 1;
    }
    String window = substring(text, start, Optional.of(lastPosition - start + 1));
    String scanned = last ? reverse(window) : window;
    long found =
        position(scanned, new SubstringFinder(last ? reverse(search) : search).find(scanned, 0));
    return found < 0 ? -1 : start + (last ? length(window) - found - length(search) : found);
  }

  private static String reverse(String text) {
    return new StringBuilder(text).reverse().toString();
  }

  private static long position(String text, int offset) {
    return offset < 0 ? -1 : text.codePointCount(0, offset);
  }

  /**
   * The offset that lies this many characters from another, or the end of the text that comes
   * first.
   */
  private static int move(String text, int from, long characters) {
    int offset = from;
    for (long left = characters; left > 0 && offset < text.length(); left--) {
      offset += Character.charCount(text.codePointAt(offset));
    }
    for (long left = characters; left < 0 && offset > 0; left++) {
      offset -= Character.charCount(text.codePointBefore(offset));
    }
    return offset;
  }

  private static int offsetOfByte(FunctionInvocation call, byte[] bytes, int position) {
    if (position < bytes.length && (bytes[position] & 0xC0) == 0x80) {
      throw call.reject(ErrorCode.BAD_PARAMETER, "byte " + position + " is inside a character");
    }
    return new String(bytes, 0, position, UTF_8).length();
  }

  private static String strip(String text, String characters, boolean atStart, boolean atEnd) {
    int[] unwanted = characters.codePoints().toArray();
    Arrays.sort(unwanted);
    int start = 0;
    int end = text.length();
    while (atStart && start < end && Arrays.binarySearch(unwanted, text.codePointAt(start)) >= 0) {
      start = move(text, start, 1);
    }
    while (atEnd && start < end && Arrays.binarySearch(unwanted, text.codePointBefore(end)) >= 0) {
      end = move(text, end, -1);
    }
    return text.substring(start, end);
  }
}
