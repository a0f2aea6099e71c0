package dev.quiver.functions.date;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.CivilCalendar;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.TypedKernel;
import java.util.Optional;

/** Functions that read one part of a date, in UTC or in a time zone. */
final class DatePartFunctions implements FunctionFamily {
  private static final Shape WEEK_AND_YEAR = Shape.of("week", "year");

  private DatePartFunctions() {}

  @AqlFunction(
      name = "DATE_YEAR",
      kernel = TypedKernel.DATE_YEAR,
      summary = "The year.",
      example = "DATE_YEAR('2023-12-31T23:30Z', 'Europe/Paris')")
  static long year(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.year(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_QUARTER",
      kernel = TypedKernel.DATE_QUARTER,
      summary = "The quarter, from 1 to 4.",
      example = "DATE_QUARTER('2024-05-17')")
  static long quarter(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.quarter(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_MONTH",
      kernel = TypedKernel.DATE_MONTH,
      summary = "The month, from 1 to 12.",
      example = "DATE_MONTH('2024-05-17')")
  static long month(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.month(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_DAY",
      kernel = TypedKernel.DATE_DAY,
      summary = "The day of the month.",
      example = "DATE_DAY('2024-05-17')")
  static long day(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.day(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_HOUR",
      kernel = TypedKernel.DATE_HOUR,
      summary = "The hour.",
      example = "DATE_HOUR('2024-05-17T08:15+02:00')")
  static long hour(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.hour(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_MINUTE",
      kernel = TypedKernel.DATE_MINUTE,
      summary = "The minute.",
      example = "DATE_MINUTE('2024-05-17T08:15')")
  static long minute(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.minute(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_SECOND",
      kernel = TypedKernel.DATE_SECOND,
      summary = "The second.",
      example = "DATE_SECOND(61500)")
  static long second(FunctionInvocation call, Value date) {
    return CivilCalendar.second(timestamp(call, date));
  }

  @AqlFunction(
      name = "DATE_MILLISECOND",
      kernel = TypedKernel.DATE_MILLISECOND,
      summary = "The millisecond.",
      example = "DATE_MILLISECOND(61500)")
  static long millisecond(FunctionInvocation call, Value date) {
    return CivilCalendar.millisecond(timestamp(call, date));
  }

  @AqlFunction(
      name = "DATE_DAYOFWEEK",
      kernel = TypedKernel.DATE_DAYOFWEEK,
      summary = "The day of the week, from 0 for Sunday.",
      example = "DATE_DAYOFWEEK('2024-05-17')")
  static long dayOfWeek(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.dayOfWeek(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_DAYOFYEAR",
      kernel = TypedKernel.DATE_DAYOFYEAR,
      summary = "The day of the year, from 1.",
      example = "DATE_DAYOFYEAR('2024-03-01')")
  static long dayOfYear(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.dayOfYear(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_DAYS_IN_MONTH",
      kernel = TypedKernel.DATE_DAYS_IN_MONTH,
      summary = "The number of days in the month.",
      example = "DATE_DAYS_IN_MONTH('2024-02')")
  static long daysInMonth(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.daysInMonth(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_LEAPYEAR",
      summary = "Whether the year is a leap year.",
      example = "DATE_LEAPYEAR('1900')")
  static boolean isLeapYear(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.isLeapYear(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_ISOWEEK",
      kernel = TypedKernel.DATE_ISOWEEK,
      summary = "The ISO 8601 week, from 1 to 53.",
      example = "DATE_ISOWEEK('2021-01-01')")
  static long isoWeek(FunctionInvocation call, Value date, Optional<Value> zone) {
    return CivilCalendar.isoWeek(local(call, date, zone));
  }

  @AqlFunction(
      name = "DATE_ISOWEEKYEAR",
      summary = "The ISO 8601 week and the year to which it belongs.",
      example = "DATE_ISOWEEKYEAR('2021-01-01')")
  static Value isoWeekYear(FunctionInvocation call, Value date, Optional<Value> zone) {
    long local = local(call, date, zone);
    return ObjectValue.of(
        WEEK_AND_YEAR,
        Value.of(CivilCalendar.isoWeek(local)),
        Value.of(CivilCalendar.isoWeekYear(local)));
  }

  static long local(FunctionInvocation call, Value date, Optional<Value> zone) {
    long utc = timestamp(call, date);
    return zone.isPresent() ? Zone.of(call, zone.get()).toLocal(utc) : utc;
  }

  /** The timestamp that a date argument stands for. */
  static long timestamp(FunctionInvocation call, Value date) {
    long millis =
        switch (date) {
          case NumberValue number -> number.asLong();
          case StringValue(String text) -> IsoDates.parse(text);
          default -> throw call.reject("a date must be a number or a string");
        };
    return valid(call, millis);
  }

  static long valid(FunctionInvocation call, long millis) {
    if (!IsoDates.isValid(millis)) {
      throw call.reject(
          ErrorCode.INVALID_DATE_VALUE,
          "invalid date value: expected an ISO 8601 date or a timestamp in the years 0 to 9999");
    }
    return millis;
  }
}
