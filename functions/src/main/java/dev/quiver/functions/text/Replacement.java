package dev.quiver.functions.text;

import static java.util.Objects.requireNonNullElse;

import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.ResultSizeLimits;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/**
 * What takes the place of each match of a {@link Regex}: pieces of text, with groups between them.
 */
public final class Replacement {
  /** An escape or a reference to a group. */
  private static final Pattern REFERENCE =
      Pattern.compile(
          "(?s)\\\\(?:u(?<code>\\p{XDigit}{4})|(?<literal>.?))|\\$(?:(?<number>\\d{1,9})|\\{(?<name>\\w+)})?");

  private final Regex regex;

  /** One more than there are groups. */
  private final List<String> texts = new ArrayList<>();

  private final List<Integer> groups = new ArrayList<>();

  Replacement(Regex regex, String template) {
    this.regex = regex;
    StringBuilder text = new StringBuilder();
    int copied = 0;
    for (Matcher reference = REFERENCE.matcher(template);
        reference.find();
        copied = reference.end()) {
      text.append(template, copied, reference.start());
      if (reference.group("code") != null) {
        text.appendCodePoint(Integer.parseInt(reference.group("code"), 16));
      } else if (reference.group("literal") != null) {
        text.append(reference.group("literal"));
      } else {
        texts.add(text.toString());
        text = new StringBuilder(addGroup(reference));
      }
    }
    texts.add(text.append(template, copied, template.length()).toString());
  }

  /** Adds the group that is meant, and gives the digits after its number, which are text. */
  private String addGroup(Matcher reference) {
    String digits = requireNonNullElse(reference.group("number"), "");
    // The longest run of digits that numbers a group is meant.
    for (int length = digits.length(); length > 0; length--) {
      int group = Integer.parseInt(digits, 0, length, 10);
      if (group <= regex.groupCount()) {
        groups.add(group);
        return digits.substring(length);
      }
    }
    Integer named = regex.namedGroups().get(requireNonNullElse(reference.group("name"), ""));
    if (named == null) {
      throw new IllegalArgumentException(
          "'" + reference.group() + "' in the replacement names no group");
    }
    groups.add(named);
    return "";
  }

  /** The text with every match replaced. */
  public String applyTo(String text, FunctionContext context) {
    // Each character may be a match, which takes the room of an element.
    ResultSizeLimits.checkArray(context, text.length());
    StringBuilder result = new StringBuilder();
    int done = 0;
    for (Regex.Match match : regex.find(text, Long.MAX_VALUE, context::checkCancelled)) {
      result.append(text, done, match.start()).append(texts.getFirst());
      for (int index = 0; index < groups.size(); index++) {
        result.append(match.group(groups.get(index))).append(texts.get(index + 1));
        ResultSizeLimits.checkString(context, result.length());
      }
      ResultSizeLimits.checkString(context, result.length());
      done = match.end();
    }
    return result.append(text, done, text.length()).toString();
  }
}
