package dev.quiver.core.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.ArrayList;
import java.util.List;
import java.util.Locale;
import java.util.Random;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.MethodSource;

class TimeFormatTest {
  private final Random random = new Random(1);

  static List<TimeFormat> formats() {
    List<TimeFormat> formats = new ArrayList<>(List.of(TimeFormat.DATE));
    for (int digits = 0; digits <= 9; digits += 3) {
      for (TimeFormat.Ending ending : TimeFormat.Ending.values()) {
        if (ending != TimeFormat.Ending.TRIMMED || digits > 3) {
          formats.add(new TimeFormat('T', digits, ending));
          formats.add(new TimeFormat(' ', digits, ending));
        }
      }
    }
    return formats;
  }

  private long tick(TimeFormat format) {
    long tick = random.nextLong(format.first(), format.last());
    return switch (random.nextInt(20)) {
      case 0 -> format.first();
      case 1 -> format.last();
      default -> tick - tick % Math.powExact(10L, random.nextInt(format.digits() + 1));
    };
  }

  private static String byJavaTime(TimeFormat format, long tick) {
    if (format.isDate()) {
      return LocalDate.ofEpochDay(tick).toString();
    }
    long perSecond = format.ticksPerSecond();
    int nanos = (int) (Math.floorMod(tick, perSecond) * (1_000_000_000 / perSecond));
    String fraction = format.digits() == 0 ? "" : "." + "S".repeat(format.digits());
    String text =
        LocalDateTime.ofEpochSecond(Math.floorDiv(tick, perSecond), nanos, ZoneOffset.UTC)
            .format(
                DateTimeFormatter.ofPattern(
                    "uuuu-MM-dd'" + format.separator() + "'HH:mm:ss" + fraction, Locale.ROOT));
    return switch (format.ending()) {
      case PLAIN -> text;
      case UTC -> text + "Z";
      case TRIMMED -> text.replaceFirst("(\\.\\d{3}\\d*?)0*$", "$1");
    };
  }

  @ParameterizedTest
  @MethodSource("formats")
  void printsAsJavaTimeDoesInOrderAndParsesBack(TimeFormat format) {
    assertThat(TimeFormat.ofCode(format.code())).isEqualTo(format);
    for (int run = 0; run < 500; run++) {
      long tick = tick(format);
      String text = format.print(tick);
      assertThat(text).isEqualTo(byJavaTime(format, tick));
      assertThat(format.parse(text)).isEqualTo(tick);
      long other = run % 2 == 0 ? tick(format) : Math.min(format.last(), tick + 1);
      assertThat(Integer.signum(Collation.compareWithIcu(text, format.print(other))))
          .isEqualTo(Long.compare(tick, other));
    }
  }

  @ParameterizedTest
  @MethodSource("formats")
  void placesAnyTextAndParsesOnlyWhatItPrints(TimeFormat format) {
    String characters = "0123456789-:. TtZz+/é\u0301\u0663\0";
    for (int run = 0; run < 1000; run++) {
      StringBuilder changed = new StringBuilder(format.print(tick(format)));
      int at = random.nextInt(changed.length());
      char character = characters.charAt(random.nextInt(characters.length()));
      switch (random.nextInt(4)) {
        case 0 -> changed.setLength(at);
        case 1 -> changed.append(character);
        default -> changed.setCharAt(at, character);
      }
      String text = changed.toString();
      long place = format.firstFrom(text);
      if (place > format.first()) {
        assertThat(Collation.compare(format.print(place - 1), text)).isNegative();
      }
      boolean printed = place <= format.last() && format.print(place).equals(text);
      if (place <= format.last() && !printed) {
        assertThat(Collation.compare(format.print(place), text)).isPositive();
      }
      byte[] bytes = text.getBytes(UTF_8);
      assertThat(format.parse(bytes, 0, bytes.length))
          .as(text)
          .isEqualTo(printed ? place : TimeFormat.NOT_PRINTED);
      if (printed) {
        TimeFormat suggested = TimeFormat.suggestedBy(bytes, 0, bytes.length);
        assertThat(suggested.print(suggested.parse(text))).isEqualTo(text);
      }
    }
  }
}
