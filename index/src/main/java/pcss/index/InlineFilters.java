package pcss.index;

import java.math.BigDecimal;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.LocalDate;
import java.time.OffsetDateTime;
import java.time.ZoneOffset;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import java.util.function.Function;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;

/** Reads the values of {@code type:}, {@code in:}, {@code size:} and the date filters. */
final class InlineFilters {
  private static final Pattern SIZE =
      Pattern.compile("(\\d{1,15}(?:\\.\\d{1,6})?) ?(?:([kmgt])(i?))?b?");
  private static final Pattern DATE =
      Pattern.compile("(\\d{4})(?:[-/](\\d\\d?)(?:[-/](\\d\\d?))?)?");
  private static final Pattern COMPARISON = Pattern.compile("([<>]?=?)(.*)", Pattern.DOTALL);

  /** Bytes or milliseconds, with both ends included. */
  private record Range(long first, long last) {
    static final Range ALL = new Range(-(1L << 62), 1L << 62);
  }

  private InlineFilters() {}

  /** Empty if the value makes no sense for that filter. */
  static Optional<SearchFilter> parse(String name, String typed) {
    String value = typed.toLowerCase(Locale.ROOT);
    try {
      return switch (name.toLowerCase(Locale.ROOT)) {
        case "type" -> types(value);
        case "in" ->
            Optional.of(new SearchFilter(Set.of(), DrivePath.parse(typed), null, null, null, null));
        case "size" -> Optional.of(ofSizes(range(value, InlineFilters::size)));
        case "after" -> Optional.of(ofTimes(range(">=" + value, InlineFilters::period)));
        case "before" -> Optional.of(ofTimes(range("<" + value, InlineFilters::period)));
        default -> Optional.of(ofTimes(range(value, InlineFilters::period)));
      };
    } catch (VfsException | DateTimeException | ArithmeticException | NumberFormatException e) {
      return Optional.empty();
    }
  }

  static SearchFilter ofTypes(Set<String> types) {
    return new SearchFilter(types, null, null, null, null, null);
  }

  private static Optional<SearchFilter> types(String list) {
    Set<String> types =
        Stream.of(list.split(",", -1))
            .filter(type -> !Words.of(type).isEmpty())
            .collect(Collectors.toSet());
    return types.isEmpty() ? Optional.empty() : Optional.of(ofTypes(types));
  }

  private static SearchFilter ofSizes(Range bytes) {
    return new SearchFilter(Set.of(), null, bytes.first(), bytes.last(), null, null);
  }

  private static SearchFilter ofTimes(Range millis) {
    Instant after = Instant.ofEpochMilli(millis.first());
    return new SearchFilter(
        Set.of(), null, null, null, after, Instant.ofEpochMilli(millis.last()).plusMillis(1));
  }

  private static Range range(String text, Function<String, Range> value) {
    int dots = text.indexOf("..");
    if (dots >= 0 && text.length() > 2) {
      Range from = dots == 0 ? Range.ALL : value.apply(text.substring(0, dots));
      Range to = dots + 2 == text.length() ? Range.ALL : value.apply(text.substring(dots + 2));
      return new Range(from.first(), to.last());
    }
    Matcher comparison = match(COMPARISON, text);
    Range bound = value.apply(comparison.group(2));
    return switch (comparison.group(1)) {
      case ">" -> new Range(bound.last() + 1, Range.ALL.last());
      case ">=" -> new Range(bound.first(), Range.ALL.last());
      case "<" -> new Range(Range.ALL.first(), bound.first() - 1);
      case "<=" -> new Range(Range.ALL.first(), bound.last());
      default -> bound;
    };
  }

  private static Range size(String text) {
    Matcher size = match(SIZE, text);
    int power = size.group(2) == null ? 0 : "kmgt".indexOf(size.group(2)) + 1;
    BigDecimal unit = BigDecimal.valueOf("i".equals(size.group(3)) ? 1024 : 1000).pow(power);
    long bytes = new BigDecimal(size.group(1)).multiply(unit).toBigInteger().longValueExact();
    return new Range(bytes, bytes);
  }

  /** A year, month or day in UTC, or an RFC 3339 time. */
  private static Range period(String text) {
    Matcher date = DATE.matcher(text);
    if (!date.matches()) {
      long time = OffsetDateTime.parse(text).toInstant().toEpochMilli();
      return new Range(time, time);
    }
    String month = date.group(2);
    String day = date.group(3);
    LocalDate first =
        LocalDate.of(
            Integer.parseInt(date.group(1)),
            month == null ? 1 : Integer.parseInt(month),
            day == null ? 1 : Integer.parseInt(day));
    LocalDate next =
        month == null ? first.plusYears(1) : day == null ? first.plusMonths(1) : first.plusDays(1);
    return new Range(millis(first), millis(next) - 1);
  }

  private static long millis(LocalDate day) {
    return day.atStartOfDay(ZoneOffset.UTC).toInstant().toEpochMilli();
  }

  private static Matcher match(Pattern form, String text) {
    Matcher matcher = form.matcher(text);
    if (!matcher.matches()) {
      throw new NumberFormatException(text);
    }
    return matcher;
  }
}
