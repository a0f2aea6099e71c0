package dev.quiver.formats.json;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonFactory;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import com.fasterxml.jackson.core.JsonToken;
import com.fasterxml.jackson.core.JsonTokenId;
import com.fasterxml.jackson.core.StreamReadFeature;
import com.fasterxml.jackson.core.json.JsonReadFeature;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.DocumentWriter;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.SwarBytes;
import dev.quiver.formats.input.ChunkOutput;
import dev.quiver.formats.tape.TapeWriter;
import dev.quiver.formats.text.TextChunk;
import dev.quiver.formats.text.TextFile;
import java.io.IOException;
import java.util.regex.Pattern;

/**
 * Copies the documents of one chunk from Jackson's tokens to a writer. A tape gets them from a
 * {@link JsonScanner} instead, as far as that takes them.
 */
final class JsonDocuments {
  static final JsonFactory FACTORY =
      Json.FACTORY
          .rebuild()
          .enable(JsonReadFeature.ALLOW_NON_NUMERIC_NUMBERS)
          .enable(StreamReadFeature.USE_FAST_DOUBLE_PARSER)
          .disable(JsonFactory.Feature.CHARSET_DETECTION)
          .disable(JsonFactory.Feature.FAIL_ON_SYMBOL_HASH_OVERFLOW)
          .build();

  /** The parts of Jackson's messages that speak of its own settings. */
  private static final Pattern JARGON =
      Pattern.compile(
          "(?s)(: enable `| \\(start marker at| \\(for \\w+ starting at| \\(not recognized as one|,"
              + " from `).*");

  private final TextFile text;
  private final TextChunk chunk;
  private final boolean oneToALine;
  private final ChunkOutput output;
  private final DocumentWriter writer;
  private byte[] utf8 = new byte[256];
  private boolean sawNonNumber;
  private int countedTo;
  private long countedLines;

  JsonDocuments(TextFile text, TextChunk chunk, boolean oneToALine, ChunkOutput output) {
    this.text = text;
    this.chunk = chunk;
    this.oneToALine = oneToALine;
    this.output = output;
    this.writer = output.writer();
    this.countedLines = chunk.firstLine();
  }

  void read() throws IOException {
    JsonScanner scanner =
        writer instanceof TapeWriter direct ? new JsonScanner(chunk, direct.tape()) : null;
    for (int start = 0; start < chunk.end(); ) {
      start = scanner == null ? start : scanner.readFrom(start);
      start = start < chunk.end() ? readFrom(start, scanner != null) : start;
    }
  }

  /**
   * Reads to the chunk's end, the first syntax error or the end of a {@code single} document, and
   * says where to go on.
   */
  private int readFrom(int start, boolean single) throws IOException {
    try (JsonParser parser = FACTORY.createParser(chunk.bytes(), start, chunk.end() - start)) {
      int previousEnd = start;
      try {
        while (parser.nextToken() != null) {
          copyDocument(parser, previousEnd);
          previousEnd = start + (int) parser.currentLocation().getByteOffset();
          if (single) {
            return previousEnd;
          }
        }
        return chunk.end();
      } catch (JsonProcessingException e) {
        // A line that was cut short is noticed only on the next one.
        int fault =
            oneToALine
                ? skipSpace(previousEnd)
                : Math.min(chunk.end(), start + (int) parser.currentLocation().getByteOffset());
        String message =
            "malformed JSON: " + JARGON.matcher(e.getOriginalMessage()).replaceFirst("");
        if (!oneToALine) {
          throw new AqlException(ErrorCode.MALFORMED_JSON, place(fault) + ": " + message, null, e);
        }
        output.reject(place(fault), new AqlException(ErrorCode.MALFORMED_JSON, message, null, e));
        long lineEnds = SwarBytes.pattern(text.lineEnd());
        return SwarBytes.find(chunk.bytes(), fault, chunk.end(), lineEnds, lineEnds) + 1;
      }
    }
  }

  private void copyDocument(JsonParser parser, int previousEnd) throws IOException {
    try {
      if (parser.currentToken() != JsonToken.START_OBJECT) {
        throw new AqlException(
            ErrorCode.DOCUMENT_TYPE_INVALID,
            "a document must be a JSON object, not " + kind(parser.currentToken()));
      }
      copyObject(parser);
    } catch (AqlException e) {
      output.reject(place(skipSpace(previousEnd)), e);
      while (!parser.getParsingContext().inRoot()) {
        parser.nextToken();
      }
    }
  }

  private static String kind(JsonToken token) {
    return switch (token) {
      case START_ARRAY -> "an array";
      case VALUE_STRING -> "a string";
      case VALUE_TRUE, VALUE_FALSE -> "a boolean";
      case VALUE_NULL -> "null";
      default -> "a number";
    };
  }

  private void copyObject(JsonParser parser) throws IOException {
    writer.startObject();
    for (int depth = 1; depth > 0; ) {
      switch (parser.nextToken().id()) {
        case JsonTokenId.ID_FIELD_NAME -> writer.name(parser.currentName());
        case JsonTokenId.ID_STRING ->
            copyString(parser.getTextCharacters(), parser.getTextOffset(), parser.getTextLength());
        case JsonTokenId.ID_NUMBER_INT -> copyInteger(parser);
        case JsonTokenId.ID_NUMBER_FLOAT -> copyDouble(parser);
        case JsonTokenId.ID_TRUE -> writer.writeBoolean(true);
        case JsonTokenId.ID_FALSE -> writer.writeBoolean(false);
        case JsonTokenId.ID_START_OBJECT -> {
          depth++;
          writer.startObject();
        }
        case JsonTokenId.ID_END_OBJECT -> {
          depth--;
          writer.endObject();
        }
        case JsonTokenId.ID_START_ARRAY -> writer.startArray();
        case JsonTokenId.ID_END_ARRAY -> writer.endArray();
        default -> writer.writeNull();
      }
    }
  }

  private void copyInteger(JsonParser parser) throws IOException {
    if (parser.getNumberType() == JsonParser.NumberType.BIG_INTEGER) {
      output.note(
          text.file().name()
              + " holds integers past 64 bits, which were rounded; as JSON strings they would keep"
              + " their digits");
      copyDouble(parser);
    } else {
      writer.writeLong(parser.getLongValue());
    }
  }

  private void copyDouble(JsonParser parser) throws IOException {
    double number = parser.getDoubleValue();
    if (Double.isFinite(number)) {
      writer.writeDouble(number);
    } else if (parser.isNaN()) {
      if (!sawNonNumber) {
        output.note(text.file().name() + " holds NaN or Infinity, which were read as null");
        sawNonNumber = true;
      }
      writer.writeNull();
    } else {
      throw new AqlException(
          ErrorCode.NUMBER_OUT_OF_RANGE, "the number " + parser.getText() + " is out of range");
    }
  }

  private void copyString(char[] characters, int start, int length) {
    if (utf8.length < length) {
      utf8 = new byte[2 * length];
    }
    byte[] bytes = utf8;
    int bits = 0;
    for (int index = 0; index < length; index++) {
      char character = characters[start + index];
      bytes[index] = (byte) character;
      bits |= character;
    }
    if (bits < 0x80) {
      writer.writeString(bytes, 0, length);
    } else {
      byte[] encoded = new String(characters, start, length).getBytes(UTF_8);
      writer.writeString(encoded, 0, encoded.length);
    }
  }

  private int skipSpace(int start) {
    int at = start;
    while (at < chunk.end() && JsonReader.isSpace(chunk.bytes()[at])) {
      at++;
    }
    return at;
  }

  private String place(int position) {
    countedLines += text.countLines(chunk.bytes(), countedTo, position);
    countedTo = position;
    return text.file().place(countedLines);
  }
}
