package dev.quiver.functions.date;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.core.value.CivilCalendar;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.time.temporal.IsoFields;
import java.util.List;
import java.util.Locale;
import org.junit.jupiter.api.Test;

class CivilCalendarTest {
  private static final DateTimeFormatter ISO =
      DateTimeFormatter.ofPattern("uuuu-MM-dd'T'HH:mm:ss.SSS'Z'", Locale.ROOT);

  /**
   * The stride is a little over 97 days, so that it meets all days of the year and times of the
   * day.
   */
  @Test
  void agreesWithTheJdkOverAllValidYears() {
    for (long millis = -62_167_219_200_000L; IsoDates.isValid(millis); millis += 8_388_608_123L) {
      LocalDateTime time = LocalDateTime.ofInstant(Instant.ofEpochMilli(millis), ZoneOffset.UTC);
      assertThat(IsoDates.format(millis)).isEqualTo(ISO.format(time));
      assertThat(IsoDates.parse(ISO.format(time))).isEqualTo(millis);
      assertThat(
              List.of(
                  CivilCalendar.dayOfWeek(millis),
                  CivilCalendar.dayOfYear(millis),
                  CivilCalendar.daysInMonth(millis),
                  CivilCalendar.isoWeek(millis),
                  CivilCalendar.isoWeekYear(millis)))
          .isEqualTo(
              List.of(
                  time.getDayOfWeek().getValue() % 7,
                  time.getDayOfYear(),
                  time.toLocalDate().lengthOfMonth(),
                  time.get(IsoFields.WEEK_OF_WEEK_BASED_YEAR),
                  time.get(IsoFields.WEEK_BASED_YEAR)));
    }
  }

  @Test
  void parsingStaysWithinItsRange() {
    String text = "2024-02-29T23:59:58.125+01:30";
    byte[] bytes = ("9" + text + "9").getBytes(java.nio.charset.StandardCharsets.UTF_8);
    for (int length = 0; length <= text.length(); length++) {
      assertThat(IsoDates.parse(bytes, 1, 1 + length))
          .isEqualTo(IsoDates.parse(text.substring(0, length)));
    }
  }
}
