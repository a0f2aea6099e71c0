package dev.quiver.functions.date;

import static dev.quiver.functions.date.DatePartFunctions.local;
import static dev.quiver.functions.date.DatePartFunctions.timestamp;
import static dev.quiver.functions.date.DatePartFunctions.valid;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.BooleanValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.CivilCalendar;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ScalarFunction.Purity;
import dev.quiver.functions.TypedKernel;
import java.time.ZoneId;
import java.util.EnumSet;
import java.util.Optional;

/** Functions that make, convert, move and compare dates. */
final class DateFunctions implements FunctionFamily {
  /**
   * Parts of a date are capped here, which is past the valid years in any unit and overflows in
   * none.
   */
  private static final long MAX_SECONDS = 1_000_000_000_000L;

  private DateFunctions() {}

  @AqlFunction(
      name = "DATE_NOW",
      summary = "The current timestamp.",
      example = "DATE_YEAR(DATE_NOW()) >= 2025",
      purity = Purity.VOLATILE)
  static long now() {
    return System.currentTimeMillis();
  }

  @AqlFunction(
      name = "DATE_TIMESTAMP",
      kernel = TypedKernel.DATE_TIMESTAMP,
      summary =
          "The timestamp of a date, or of its parts from the year to at least the day. A part that"
              + " is too large spills over.",
      example = "DATE_TIMESTAMP(1970, 1, 2)")
  static long toTimestamp(
      FunctionInvocation call,
      Value dateOrYear,
      Optional<Value> month,
      Optional<Value> day,
      Optional<Value> hour,
      Optional<Value> minute,
      Optional<Value> second,
      Optional<Value> millisecond) {
    if (month.isEmpty()) {
      return timestamp(call, dateOrYear);
    }
    if (day.isEmpty()) {
      throw call.reject("a date needs a year, a month and a day");
    }
    long date =
        CivilCalendar.timestamp(
            part(call, Optional.of(dateOrYear), DateUnit.YEAR),
            part(call, month, DateUnit.MONTH),
            part(call, day, DateUnit.DAY));
    long seconds =
        (part(call, hour, DateUnit.HOUR) * 60 + part(call, minute, DateUnit.MINUTE)) * 60
            + part(call, second, DateUnit.SECOND);
    return valid(
        call, date + seconds * 1000 + Math.min(999, part(call, millisecond, DateUnit.MILLISECOND)));
  }

  @AqlFunction(
      name = "DATE_ISO8601",
      kernel = TypedKernel.DATE_ISO8601,
      summary = "As DATE_TIMESTAMP, but gives ISO 8601 text in UTC.",
      example = "DATE_ISO8601(2024, 2, 30, 12)")
  static String toText(
      FunctionInvocation call,
      Value dateOrYear,
      Optional<Value> month,
      Optional<Value> day,
      Optional<Value> hour,
      Optional<Value> minute,
      Optional<Value> second,
      Optional<Value> millisecond) {
    return IsoDates.format(
        toTimestamp(call, dateOrYear, month, day, hour, minute, second, millisecond));
  }

  @AqlFunction(
      name = "IS_DATESTRING",
      summary = "Whether a value is a string that the date functions can read.",
      example = "IS_DATESTRING('2024-13')")
  static boolean isDateString(Value value) {
    return value instanceof StringValue(String text) && IsoDates.parse(text) != IsoDates.INVALID;
  }

  @AqlFunction(
      name = "DATE_FORMAT",
      kernel = TypedKernel.DATE_FORMAT,
      summary =
          "The date in a format. Numbers: `%y` year, `%m` month, `%d` day, `%h` hour, `%i` minute,"
              + " `%s` second, `%f` millisecond, `%x` day of year, `%k` ISO week, `%w` weekday,"
              + " `%q` quarter, `%a` days in month, `%l` leap year, `%t` timestamp. Padded: `%yy`,"
              + " `%yyyy`, `%yyyyyy`, `%mm`, `%dd`, `%hh`, `%ii`, `%ss`, `%fff`, `%xxx`, `%kk`."
              + " Names: `%mmm`, `%mmmm`, `%www`, `%wwww`. `%z` is ISO text, `%%` a percent sign,"
              + " `%&` nothing.",
      example = "DATE_FORMAT('2024-05-07', '%www %d %mmmm %yyyy')")
  static String format(
      FunctionInvocation call, Value date, StringValue format, Optional<Value> zone) {
    return DateFormat.format(local(call, date, zone), format.value());
  }

  @AqlFunction(
      name = "DATE_TRUNC",
      kernel = TypedKernel.DATE_TRUNC,
      summary = "The start of the unit, other than a week, in which the date lies.",
      example = "DATE_TRUNC('2024-05-17T08:15', 'month')")
  static String truncate(
      FunctionInvocation call, Value date, StringValue unit, Optional<Value> zone) {
    long local = local(call, date, zone);
    DateUnit parsed = unit(call, unit, ErrorCode.INVALID_DATE_VALUE);
    if (parsed == DateUnit.WEEK) {
      throw call.reject(ErrorCode.INVALID_DATE_VALUE, "cannot truncate to weeks");
    }
    return utcText(call, parsed.truncate(local), zone);
  }

  @AqlFunction(
      name = "DATE_ROUND",
      kernel = TypedKernel.DATE_ROUND,
      summary =
          "The start of the date's bucket of `amount` units, a day or smaller, counted from 1970.",
      example = "DATE_ROUND('2024-05-17T08:44', 15, 'minutes')")
  static String round(
      FunctionInvocation call,
      Value date,
      NumberValue amount,
      StringValue unit,
      Optional<Value> zone) {
    long local = local(call, date, zone);
    DateUnit parsed = unit(call, unit, ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH);
    if (amount.asLong() <= 0 || parsed.compareTo(DateUnit.DAY) < 0) {
      throw call.reject("expected a positive number of days or of a smaller unit");
    }
    long bucket = Math.min(amount.asLong(), Long.MAX_VALUE / parsed.millis()) * parsed.millis();
    return utcText(call, local - local % bucket, zone);
  }

  @AqlFunction(
      name = "DATE_ADD",
      kernel = TypedKernel.DATE_ADD,
      summary =
          "The date later by an amount and a unit, or by an ISO 8601 duration, on the clocks of a"
              + " zone if one follows. A day that the month lacks spills into the next.",
      example = "DATE_ADD('2024-01-31', 'P1M')")
  static String add(
      FunctionInvocation call,
      Value date,
      Value amountOrDuration,
      Optional<Value> unit,
      Optional<Value> zone) {
    return shift(call, date, amountOrDuration, unit, zone, 1);
  }

  @AqlFunction(
      name = "DATE_SUBTRACT",
      kernel = TypedKernel.DATE_SUBTRACT,
      summary = "As DATE_ADD, but earlier.",
      example = "DATE_SUBTRACT('2024-03-01', 1, 'day')")
  static String subtract(
      FunctionInvocation call,
      Value date,
      Value amountOrDuration,
      Optional<Value> unit,
      Optional<Value> zone) {
    return shift(call, date, amountOrDuration, unit, zone, -1);
  }

  @AqlFunction(
      name = "DATE_DIFF",
      kernel = TypedKernel.DATE_DIFF,
      summary =
          "The units from the first date to the second, rounded unless `asFloat`, which may be left"
              + " out before the zones. Years and months have their mean lengths.",
      example = "DATE_DIFF('2024-01-01', '2024-01-02T12:00', 'days', true)")
  static double difference(
      FunctionInvocation call,
      Value first,
      Value second,
      StringValue unit,
      Optional<Value> asFloat,
      Optional<Value> firstZone,
      Optional<Value> secondZone) {
    boolean zonesFollowUnit = asFloat.orElse(Value.NULL) instanceof StringValue;
    Optional<Value> zone = zonesFollowUnit ? asFloat : firstZone;
    long start = local(call, first, zone);
    long end = local(call, second, (zonesFollowUnit ? firstZone : secondZone).or(() -> zone));
    boolean exact =
        !zonesFollowUnit
            && call.expect(BooleanValue.class, asFloat.orElse(BooleanValue.FALSE)).value();
    return unit(call, unit, ErrorCode.INVALID_DATE_VALUE).count(end - start, exact);
  }

  @AqlFunction(
      name = "DATE_COMPARE",
      summary =
          "Whether two dates agree in all parts from `largestUnit` to `smallestUnit`, which may be"
              + " left out before the zones.",
      example = "DATE_COMPARE('1990-05-17', '2024-05-17', 'month', 'day')")
  static boolean compare(
      FunctionInvocation call,
      Value first,
      Value second,
      StringValue largestUnit,
      Optional<Value> smallestUnit,
      Optional<Value> firstZone,
      Optional<Value> secondZone) {
    DateUnit largest = unit(call, largestUnit, ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH);
    DateUnit smallest = DateUnit.parse(Casts.toText(smallestUnit.orElse(largestUnit)));
    if (largest == DateUnit.WEEK || (smallest == null && secondZone.isPresent())) {
      throw call.reject("expected units from years to milliseconds, other than weeks");
    }
    Optional<Value> zone = smallest == null ? smallestUnit : firstZone;
    long left = local(call, first, zone);
    long right = local(call, second, (smallest == null ? firstZone : secondZone).or(() -> zone));
    DateUnit last = smallest == null || smallest.compareTo(largest) < 0 ? largest : smallest;
    return EnumSet.range(largest, last).stream()
        .allMatch(unit -> unit == DateUnit.WEEK || unit.part(left) == unit.part(right));
  }

  @AqlFunction(
      name = "DATE_UTCTOLOCAL",
      summary =
          "The date on the clocks of a zone. With `details`, an object that also describes the zone"
              + " at that time.",
      example = "DATE_UTCTOLOCAL('2024-07-01T12:00Z', 'Asia/Tokyo')")
  static Value toLocal(
      FunctionInvocation call, Value date, Value zone, Optional<BooleanValue> details) {
    long utc = timestamp(call, date);
    Zone parsed = Zone.of(call, zone);
    long local = valid(call, parsed.toLocal(utc));
    String text = IsoDates.format(local);
    return describe(
        "local",
        local == utc ? text : text.substring(0, IsoDates.LENGTH - 1),
        parsed,
        utc,
        details);
  }

  @AqlFunction(
      name = "DATE_LOCALTOUTC",
      summary =
          "The UTC date at which a zone's clocks show this one; `details` is as for"
              + " DATE_UTCTOLOCAL.",
      example = "DATE_LOCALTOUTC('2024-07-01T21:00', 'Asia/Tokyo')")
  static Value toUtc(
      FunctionInvocation call, Value date, Value zone, Optional<BooleanValue> details) {
    long local = timestamp(call, date);
    Zone parsed = Zone.of(call, zone);
    long utc = valid(call, parsed.toUtc(local));
    return describe("utc", IsoDates.format(utc), parsed, utc, details);
  }

  @AqlFunction(
      name = "DATE_TIMEZONE",
      summary = "The name of the machine's time zone.",
      example = "IS_STRING(DATE_TIMEZONE())",
      purity = Purity.STABLE)
  static String systemZone() {
    return ZoneId.systemDefault().getId();
  }

  @AqlFunction(
      name = "DATE_TIMEZONES",
      summary = "The names of all time zones.",
      example = "'Europe/Paris' IN DATE_TIMEZONES()",
      purity = Purity.STABLE)
  static Value zones() {
    return new ArrayValue(Zone.names().stream().<Value>map(Value::of).toList());
  }

  private static Value describe(
      String name, String text, Zone zone, long utc, Optional<BooleanValue> details) {
    return details.orElse(BooleanValue.FALSE).value()
        ? ObjectValue.of(
            Shape.of(name, "tzdb", "zoneInfo"),
            Value.of(text),
            Value.of(Zone.databaseVersion()),
            zone.period(utc))
        : Value.of(text);
  }

  private static String shift(
      FunctionInvocation call,
      Value date,
      Value amount,
      Optional<Value> third,
      Optional<Value> fourth,
      int sign) {
    boolean hasUnit = fourth.isPresent() || (third.isPresent() && !(amount instanceof StringValue));
    Optional<Value> zone = hasUnit ? fourth : third;
    long local = local(call, date, zone);
    IsoDuration duration =
        hasUnit
            ? IsoDuration.of(
                call.expect(NumberValue.class, amount).asDouble(),
                unit(
                    call,
                    call.expect(StringValue.class, third.orElseThrow()),
                    ErrorCode.INVALID_DATE_VALUE))
            : IsoDuration.parse(call.expect(StringValue.class, amount).value())
                .orElseThrow(
                    () ->
                        call.reject(
                            ErrorCode.INVALID_DATE_VALUE, amount + " is no ISO 8601 duration"));
    return utcText(call, duration.shift(local, sign), zone);
  }

  private static String utcText(FunctionInvocation call, long local, Optional<Value> zone) {
    return IsoDates.format(
        valid(call, zone.isPresent() ? Zone.of(call, zone.get()).toUtc(local) : local));
  }

  private static DateUnit unit(FunctionInvocation call, StringValue name, ErrorCode unknown) {
    DateUnit unit = DateUnit.parse(name.value());
    if (unit == null) {
      throw call.reject(unknown, name + " is no unit of time");
    }
    return unit;
  }

  private static long part(FunctionInvocation call, Optional<Value> given, DateUnit unit) {
    Value value = given.orElse(Value.of(0));
    if (!(value instanceof NumberValue || value instanceof StringValue)) {
      throw call.reject("a part of a date must be a number or a string");
    }
    long number = Casts.toLong(value);
    if (number < 0) {
      throw call.reject(ErrorCode.INVALID_DATE_VALUE, "a part of a date must not be negative");
    }
    return Math.min(number, MAX_SECONDS * 1000 / unit.millis());
  }
}
