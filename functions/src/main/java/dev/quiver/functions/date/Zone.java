package dev.quiver.functions.date;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.PreparedArgumentCache;
import java.time.Instant;
import java.time.LocalDateTime;
import java.time.ZoneId;
import java.time.ZoneOffset;
import java.time.zone.ZoneOffsetTransition;
import java.time.zone.ZoneRules;
import java.time.zone.ZoneRulesProvider;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.TimeZone;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/** A time zone. A local time is kept as the timestamp that reads the same in UTC. */
public record Zone(ZoneId id, ZoneRules rules) {
  private static final Shape PERIOD = Shape.of("name", "begin", "end", "dst", "offset");
  private static final PreparedArgumentCache<String, Optional<Zone>> BY_NAME =
      PreparedArgumentCache.ofText(Zone::find);

  /** The zone that an argument names; an unknown name is an error. */
  static Zone of(FunctionInvocation call, Value name) {
    return named(call.expect(StringValue.class, name).value())
        .orElseThrow(
            () ->
                call.fail(
                    ErrorCode.BAD_PARAMETER,
                    "unknown time zone " + name + "; DATE_TIMEZONES() lists the names"));
  }

  public static Optional<Zone> named(String name) {
    return BY_NAME.get(name);
  }

  /** The IANA names. The JDK keeps three of them only as aliases. */
  static List<String> names() {
    return Stream.concat(
            ZoneId.getAvailableZoneIds().stream().filter(name -> !name.startsWith("SystemV/")),
            Stream.of("EST", "HST", "MST"))
        .distinct()
        .sorted()
        .toList();
  }

  static String databaseVersion() {
    return ZoneRulesProvider.getVersions("UTC").lastKey();
  }

  public long toLocal(long utc) {
    return utc + 1000L * rules.getOffset(Instant.ofEpochMilli(utc)).getTotalSeconds();
  }

  /**
   * A time that a change of clocks skips or repeats is read with the offset from before the change.
   */
  public long toUtc(long local) {
    return local
        - 1000L
            * rules
                .getOffset(LocalDateTime.ofInstant(Instant.ofEpochMilli(local), ZoneOffset.UTC))
                .getTotalSeconds();
  }

  /** Describes the stretch between two changes of clocks in which the timestamp lies. */
  Value period(long utc) {
    Instant instant = Instant.ofEpochMilli(utc);
    boolean summer = rules.isDaylightSavings(instant);
    return ObjectValue.of(
        PERIOD,
        Value.of(TimeZone.getTimeZone(id).getDisplayName(summer, TimeZone.SHORT, Locale.US)),
        time(rules.previousTransition(instant.plusMillis(1))),
        time(rules.nextTransition(instant)),
        Value.of(summer),
        Value.of(rules.getOffset(instant).getTotalSeconds()));
  }

  private static Value time(@Nullable ZoneOffsetTransition change) {
    long millis = change == null ? IsoDates.INVALID : change.toEpochSecond() * 1000;
    return IsoDates.isValid(millis) ? Value.of(IsoDates.format(millis)) : Value.NULL;
  }

  private static Optional<Zone> find(String name) {
    return names().contains(name)
        ? Optional.of(ZoneId.of(name, ZoneId.SHORT_IDS)).map(id -> new Zone(id, id.getRules()))
        : Optional.empty();
  }
}
