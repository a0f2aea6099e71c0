package dev.quiver.functions.text;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ResultSizeLimits;
import java.util.Arrays;
import java.util.Base64;
import java.util.HexFormat;
import java.util.regex.Pattern;

/** Functions that spell values in other notations. */
final class EncodingFunctions implements FunctionFamily {
  private static final String OCTET = "(?:25[0-5]|2[0-4]\\d|1\\d\\d|[1-9]?\\d)";
  private static final Pattern IPV4 = Pattern.compile(OCTET + "(?:\\." + OCTET + "){3}");
  private static final long MAX_IPV4 = 0xFFFF_FFFFL;

  private EncodingFunctions() {}

  @AqlFunction(
      name = "JSON_STRINGIFY",
      summary = "A value as JSON text.",
      example = "JSON_STRINGIFY({a: [1, 'b']})")
  static String stringify(FunctionContext context, Value value) {
    String text = Json.stringify(value);
    ResultSizeLimits.checkString(context, text.length());
    return text;
  }

  @AqlFunction(
      name = "JSON_PARSE",
      summary = "The value that JSON text spells; null and a warning if it is malformed.",
      example = "JSON_PARSE('[1, true]')")
  static Value parse(FunctionInvocation call, StringValue text) {
    try {
      return Json.parse(text.value());
    } catch (AqlException e) {
      throw call.reject(e.getMessage());
    }
  }

  @AqlFunction(
      name = "TO_BASE64",
      summary = "The text's UTF-8 bytes in Base64.",
      example = "TO_BASE64('abc')")
  static String toBase64(FunctionContext context, String text) {
    return Base64.getEncoder().encodeToString(bytes(context, text));
  }

  @AqlFunction(
      name = "TO_HEX",
      summary = "The text's UTF-8 bytes in hexadecimal.",
      example = "TO_HEX('aü')")
  static String toHex(FunctionContext context, String text) {
    return HexFormat.of().formatHex(bytes(context, text));
  }

  @AqlFunction(
      name = "ENCODE_URI_COMPONENT",
      summary = "The text with percent escapes, for use within a URI.",
      example = "ENCODE_URI_COMPONENT('a b/ü')")
  static String encodeUriComponent(FunctionContext context, String text) {
    HexFormat hex = HexFormat.of().withUpperCase();
    StringBuilder encoded = new StringBuilder();
    for (byte next : bytes(context, text)) {
      if (next > 0 && (Character.isLetterOrDigit(next) || "-_.!~*'()".indexOf(next) >= 0)) {
        encoded.append((char) next);
      } else {
        encoded.append('%').append(hex.toHexDigits(next));
      }
    }
    return encoded.toString();
  }

  @AqlFunction(
      name = "TO_CHAR",
      summary = "The character with a Unicode code point.",
      example = "TO_CHAR(955)")
  static String toCharacter(FunctionInvocation call, NumberValue codePoint) {
    long code = codePoint.asLong();
    if (code < 0
        || code > Character.MAX_CODE_POINT
        || Character.getType((int) code) == Character.SURROGATE) {
      throw call.reject(codePoint + " is the code of no character");
    }
    return Character.toString((int) code);
  }

  @AqlFunction(
      name = "IS_IPV4",
      summary = "Whether a value is a dotted IPv4 address without leading zeros.",
      example = "IS_IPV4('10.0.0.256')")
  static boolean isIpv4(Value value) {
    return value instanceof StringValue(String text) && IPV4.matcher(text).matches();
  }

  @AqlFunction(
      name = "IPV4_TO_NUMBER",
      summary = "A dotted IPv4 address as a number.",
      example = "IPV4_TO_NUMBER('0.0.1.2')")
  static long ipv4ToNumber(FunctionInvocation call, StringValue address) {
    if (!isIpv4(address)) {
      throw call.reject("not an IPv4 address");
    }
    return Arrays.stream(address.value().split("\\.", -1))
        .mapToLong(Long::parseLong)
        .reduce(0, (high, octet) -> high * 256 + octet);
  }

  @AqlFunction(
      name = "IPV4_FROM_NUMBER",
      summary = "A number as a dotted IPv4 address.",
      example = "IPV4_FROM_NUMBER(258)")
  static String ipv4FromNumber(FunctionInvocation call, NumberValue number) {
    long bits = number.asLong();
    if (bits < 0 || bits > MAX_IPV4) {
      throw call.reject("expected a number from 0 to " + MAX_IPV4);
    }
    return (bits >> 24)
        + "."
        + ((bits >> 16) & 255)
        + "."
        + ((bits >> 8) & 255)
        + "."
        + (bits & 255);
  }

  /** The bytes, if there is room for the three characters that each may become. */
  private static byte[] bytes(FunctionContext context, String text) {
    byte[] bytes = text.getBytes(UTF_8);
    ResultSizeLimits.checkString(context, 3.0 * bytes.length);
    return bytes;
  }
}
