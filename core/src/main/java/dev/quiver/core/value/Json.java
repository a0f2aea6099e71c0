package dev.quiver.core.value;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.StreamReadConstraints;
import com.fasterxml.jackson.core.io.JsonStringEncoder;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.CancellationScope;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.memory.ValueMeter;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** Values to and from JSON text. */
public final class Json {
  /** Makes parsers that limit only the depth of nesting. */
  public static final JsonFactory FACTORY =
      JsonFactory.builder()
          .streamReadConstraints(
              StreamReadConstraints.builder()
                  .maxStringLength(Integer.MAX_VALUE)
                  .maxNameLength(Integer.MAX_VALUE)
                  .maxNestingDepth(500)
                  .build())
          .build();

  /** A drain hears of text from this length on, and a longer string is quoted in such slices. */
  private static final int DRAIN_CHARACTERS = 1 << 15;

  /** Sees the text of a value while it grows, and may take away what there is so far. */
  public interface Drain<E extends Exception> {
    void accept(StringBuilder text) throws E;
  }

  private Json() {}

  /** Reads exactly one value, or fails with {@link ErrorCode#MALFORMED_JSON}. */
  public static Value parse(String text) {
    try (JsonParser parser = FACTORY.createParser(text)) {
      parser.nextToken();
      Value value = read(parser);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "more text follows the value");
      }
      return value;
    } catch (JsonProcessingException e) {
      throw new AqlException(
          ErrorCode.MALFORMED_JSON, "malformed JSON: " + e.getOriginalMessage(), null, e);
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
  }

  /**
   * Reads the value that starts at the parser's current token. Of two equal names the last wins.
   */
  public static Value read(JsonParser parser) throws IOException {
    return switch (parser.currentToken()) {
      case VALUE_NULL -> Value.NULL;
      case VALUE_TRUE -> BooleanValue.TRUE;
      case VALUE_FALSE -> BooleanValue.FALSE;
      case VALUE_STRING -> Value.of(parser.getText());
      case VALUE_NUMBER_FLOAT -> Value.of(parser.getDoubleValue());
      case VALUE_NUMBER_INT ->
          parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER
              ? Value.of(parser.getDoubleValue())
              : Value.of(parser.getLongValue());
      case START_ARRAY -> {
        List<Value> elements = new ArrayList<>();
        while (parser.nextToken() != JsonToken.END_ARRAY) {
          elements.add(read(parser));
        }
        yield new ArrayValue(elements);
      }
      case START_OBJECT -> {
        Map<String, Value> attributes = new LinkedHashMap<>();
        for (String name = parser.nextFieldName(); name != null; name = parser.nextFieldName()) {
          parser.nextToken();
          attributes.put(name, read(parser));
        }
        yield ObjectValue.of(attributes);
      }
      case null, default -> throw new JsonParseException(parser, "a value is expected");
    };
  }

  public static String write(Value value) {
    return text(value, false);
  }

  public static void write(Value value, StringBuilder text) {
    append(value, text, false);
  }

  /** Appends a value of any size, in little memory if the drain empties the text. */
  public static <E extends Exception> void write(Value value, StringBuilder text, Drain<E> drain)
      throws E {
    write(value, text, false, drain);
  }

  /** The JSON that a query sees, in which numbers are spelt as by {@link Casts#toText}. */
  public static String stringify(Value value) {
    return text(value, true);
  }

  private static String text(Value value, boolean cast) {
    StringBuilder text = new StringBuilder();
    append(value, text, cast);
    return text.toString();
  }

  private static void append(Value value, StringBuilder text, boolean cast) {
    int start = text.length();
    try (ValueMeter meter = new ValueMeter()) {
      write(
          value,
          text,
          cast,
          grown -> meter.reach((long) Character.BYTES * (grown.length() - start)));
    }
  }

  private static <E extends Exception> void write(
      Value value, StringBuilder text, boolean cast, Drain<E> drain) throws E {
    switch (value) {
      case StringValue(String string) -> quote(string, text, drain);
      case ArrayValue array -> {
        CancellationScope.poll(1L + array.size());
        text.append('[');
        for (int index = 0; index < array.size(); index++) {
          write(array.get(index), text.append(index == 0 ? "" : ","), cast, drain);
        }
        text.append(']');
      }
      case ObjectValue object -> {
        CancellationScope.poll(1L + object.size());
        text.append('{');
        for (int index = 0; index < object.size(); index++) {
          quote(object.name(index), text.append(index == 0 ? "" : ","), drain);
          write(object.value(index), text.append(':'), cast, drain);
        }
        text.append('}');
      }
      case DoubleValue number when cast -> text.append(number.castText());
      case NullValue _, BooleanValue _, NumberValue _ -> text.append(value);
    }
    if (text.length() >= DRAIN_CHARACTERS) {
      drain.accept(text);
    }
  }

  private static <E extends Exception> void quote(String string, StringBuilder text, Drain<E> drain)
      throws E {
    text.append('"');
    int start = 0;
    while (string.length() - start > DRAIN_CHARACTERS) {
      int end = start + DRAIN_CHARACTERS;
      // A drain encodes what it takes, so a pair of surrogates stays together.
      end -= Character.isHighSurrogate(string.charAt(end - 1)) ? 1 : 0;
      JsonStringEncoder.getInstance().quoteAsString(string.substring(start, end), text);
      drain.accept(text);
      start = end;
    }
    JsonStringEncoder.getInstance().quoteAsString(string.substring(start), text);
    text.append('"');
  }
}
