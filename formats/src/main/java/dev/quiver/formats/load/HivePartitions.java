package dev.quiver.formats.load;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.core.value.Json;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.regex.Pattern;

/**
 * Reads the attributes that folders named as Hive names them, such as {@code year=2024}, give their
 * files.
 */
final class HivePartitions {
  private static final String NULL_MARKER = "__HIVE_DEFAULT_PARTITION__";

  /** Numbers as a writer prints them. With a leading zero, as in a postcode, a value is text. */
  private static final Pattern NUMBER =
      Pattern.compile("-?(0|[1-9]\\d{0,17})|-?(0|[1-9]\\d{0,14})\\.\\d{1,15}");

  private static final Pattern ESCAPES = Pattern.compile("(%\\p{XDigit}{2})+");

  private HivePartitions() {}

  /**
   * The attributes for each path, which is relative to the folder that the user named. As in a CSV
   * column, an attribute holds numbers or booleans only if all its values are such.
   */
  static List<ObjectValue> of(List<Path> files) {
    List<Map<String, String>> texts = files.stream().map(HivePartitions::texts).toList();
    Set<String> textual = new HashSet<>();
    for (Map<String, String> file : texts) {
      file.forEach(
          (name, text) -> {
            if (!text.equals(NULL_MARKER)
                && !text.equals("true")
                && !text.equals("false")
                && !NUMBER.matcher(text).matches()) {
              textual.add(name);
            }
          });
    }
    List<ObjectValue> attributes = new ArrayList<>();
    for (Map<String, String> file : texts) {
      Map<String, Value> values = new LinkedHashMap<>();
      file.forEach(
          (name, text) ->
              values.put(
                  name,
                  text.equals(NULL_MARKER)
                      ? Value.NULL
                      : textual.contains(name) ? Value.of(text) : Json.parse(text)));
      attributes.add(ObjectValue.of(values));
    }
    return attributes;
  }

  private static Map<String, String> texts(Path file) {
    Map<String, String> texts = new LinkedHashMap<>();
    for (int level = 0; level < file.getNameCount() - 1; level++) {
      String folder = file.getName(level).toString();
      int sign = folder.indexOf('=');
      if (sign > 0) {
        texts.put(decode(folder.substring(0, sign)), decode(folder.substring(sign + 1)));
      }
    }
    return texts;
  }

  /** Unlike in a URL's query, a plus is a plus, and a lone percent sign stays. */
  private static String decode(String text) {
    return ESCAPES
        .matcher(text)
        .replaceAll(
            escapes ->
                java.util.regex.Matcher.quoteReplacement(
                    new String(HexFormat.of().parseHex(escapes.group().replace("%", "")), UTF_8)));
  }
}
