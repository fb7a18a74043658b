package pcss.client.cli;

import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.LocalDateTime;
import java.time.LocalTime;
import java.time.OffsetDateTime;
import java.time.ZoneId;
import java.util.Locale;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import picocli.CommandLine.ITypeConverter;
import picocli.CommandLine.TypeConversionException;

/** Times, as people read and type them, in this machine's zone. */
class Times implements ITypeConverter<Instant> {
  private static final Pattern SPAN = Pattern.compile("(\\d{1,5})([smhdw])");

  /** Also takes a span from now, such as {@code 7d}. */
  static final class Ahead extends Times {
    @Override
    public Instant convert(String text) {
      Matcher span = SPAN.matcher(text);
      if (!span.matches()) {
        return super.convert(text);
      }
      long[] seconds = {1, 60, 3600, 86_400, 604_800};
      long unit = seconds["smhdw".indexOf(span.group(2))];
      return Instant.now().plusSeconds(Long.parseLong(span.group(1)) * unit);
    }
  }

  static String text(Instant time) {
    LocalDateTime local = LocalDateTime.ofInstant(time, ZoneId.systemDefault());
    return local.toLocalDate() + " " + LocalTime.of(local.getHour(), local.getMinute());
  }

  /** A length such as {@code 1:02:03}. */
  static String span(long seconds) {
    return String.format(
        Locale.ROOT, "%d:%02d:%02d", seconds / 3600, seconds / 60 % 60, seconds % 60);
  }

  @Override
  public Instant convert(String text) {
    try {
      return text.contains("T")
          ? OffsetDateTime.parse(text).toInstant()
          : LocalDate.parse(text).atStartOfDay(ZoneId.systemDefault()).toInstant();
    } catch (DateTimeException e) {
      throw new TypeConversionException(
          "'" + text + "' is not a time such as 2024-05-31 or 2024-05-31T12:00:00Z");
    }
  }
}
