package dev.quiver.tests.generated;

import dev.quiver.core.value.Casts;
import dev.quiver.core.value.Value;
import java.time.LocalDateTime;
import java.time.format.DateTimeFormatter;
import java.time.temporal.ChronoUnit;
import java.util.Locale;
import java.util.function.IntFunction;

/**
 * Makes dates and timestamps that lie close together, in the spellings that are held as integers.
 */
final class Moments {
  private final Dice dice;
  private final LocalDateTime centre;
  private final ChronoUnit unit;
  private final int spread;
  private final String usualPattern;

  Moments(Dice dice) {
    this.dice = dice;
    centre =
        LocalDateTime.parse(
            dice.oneOf(
                    "2013-07-31",
                    "2013-07-31",
                    "2000-02-29",
                    "1970-01-01",
                    "1969-12-31",
                    "0000-01-01",
                    "9999-12-31",
                    "2262-04-10")
                + dice.oneOf("T00:00", "T23:59:59.999"));
    unit =
        dice.oneOf(
            ChronoUnit.DAYS,
            ChronoUnit.DAYS,
            ChronoUnit.MONTHS,
            ChronoUnit.HOURS,
            ChronoUnit.SECONDS,
            ChronoUnit.MILLIS,
            ChronoUnit.MICROS,
            ChronoUnit.NANOS);
    spread = dice.oneOf(1, 5, 40, 3000);
    usualPattern = unit.isDateBased() && dice.percent(70) ? "" : pattern();
  }

  /** The pattern of the time of day. A fraction before {@code ~} loses its last zeros. */
  private String pattern() {
    return dice.percent(10)
        ? ""
        : dice.oneOf("'T'", "'T'", " ")
            + "HH:mm:ss"
            + dice.oneOf(
                "",
                "'Z'",
                ".SSS",
                ".SSS'Z'",
                ".SSS'Z'",
                ".SSSSSS",
                ".SSSSSS'Z'",
                ".SSSSSS~",
                ".SSSSSSSSS'Z'",
                ".SSSSSSSSS~");
  }

  private Value print(long offset, String pattern) {
    String text =
        centre
            .plus(offset, unit)
            .format(DateTimeFormatter.ofPattern("uuuu-MM-dd" + pattern, Locale.ROOT));
    return Value.of(text.replaceFirst("(\\.\\d{3}\\d*?)0*~", "$1"));
  }

  /** One in the usual spelling. */
  Value next() {
    return print(dice.below(spread) - spread / 2, usualPattern);
  }

  /** The values of a stretch of rows, which share a spelling. */
  IntFunction<Value> stretch() {
    String pattern = dice.percent(75) ? usualPattern : pattern();
    return dice.percent(25)
        ? row -> print(row / 3, pattern)
        : _ -> print(dice.below(spread) - spread / 2, pattern);
  }

  /** A string that may be one of them, a part of one, or nearly one. */
  Value near() {
    String text = Casts.toText(stretch().apply(dice.below(100)));
    int at = dice.below(text.length());
    String odd = dice.oneOf("0", "9", "Z", "z", "t", " ", "é", "\u0301", "\u200b", "~", "-");
    return Value.of(
        switch (dice.below(8)) {
          case 0, 1 -> text.substring(0, at);
          case 2 -> text + odd;
          case 3 -> text.substring(0, at) + odd + text.substring(at + 1);
          default -> text;
        });
  }
}
