package pcss.supernode.rest;

import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.time.format.DateTimeParseException;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;

/** Numbers, ids and times as they come in a query, a header or a route. */
final class Values {
  private static final Pattern DIGITS = Pattern.compile("[0-9]{1,19}");

  private Values() {}

  static long count(String name, @Nullable String text) {
    return digits(text)
        .orElseThrow(() -> Problem.badRequest(name + " must be a whole number, 0 or more."));
  }

  /** Ids are opaque to callers, so one that we could not have issued names nothing. */
  static long id(String what, String text) throws VfsException {
    return digits(text).orElseThrow(() -> VfsException.notFound(what + " " + text));
  }

  /** An RFC 3339 time, or a date for its first moment in UTC. */
  static Instant time(String name, String text) {
    try {
      // A plus that was not percent-encoded arrives as a space.
      OffsetDateTime time =
          text.length() == "2000-01-01".length()
              ? LocalDate.parse(text).atStartOfDay().atOffset(ZoneOffset.UTC)
              : OffsetDateTime.parse(text.replace(' ', '+'));
      if (time.getYear() >= 0 && time.getYear() <= 9999) {
        return time.toInstant();
      }
      throw Problem.badRequest(name + " must lie in the years 0 to 9999.");
    } catch (DateTimeParseException e) {
      throw Problem.badRequest(name + " must be like 2024-05-31 or 2024-05-31T12:00:00Z.");
    }
  }

  private static OptionalLong digits(@Nullable String text) {
    if (text == null || !DIGITS.matcher(text).matches()) {
      return OptionalLong.empty();
    }
    long value = Long.parseUnsignedLong(text);
    return value < 0 ? OptionalLong.empty() : OptionalLong.of(value);
  }
}
