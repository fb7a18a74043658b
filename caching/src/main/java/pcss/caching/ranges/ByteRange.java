package pcss.caching.ranges;

import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** The bytes from {@code start} up to, but not including, {@code end}. */
public record ByteRange(long start, long end) {
  private static final Pattern ONE_RANGE =
      Pattern.compile("bytes=[ \\t]*([0-9]*)-([0-9]*)", Pattern.CASE_INSENSITIVE);

  /**
   * Reads a Range header. Empty means "send the whole file", which RFC 9110 allows for a header
   * that is malformed, has another unit or lists several ranges. A range of no length holds none of
   * the file, and calls for a 416.
   */
  public static Optional<ByteRange> parse(String header, long size) {
    Matcher range = ONE_RANGE.matcher(header);
    if (!range.matches() || (range.group(1).isEmpty() && range.group(2).isEmpty())) {
      return Optional.empty();
    }
    if (range.group(1).isEmpty()) {
      long suffix = number(range.group(2));
      return size == 0 && suffix > 0
          ? Optional.empty()
          : Optional.of(new ByteRange(Math.max(0, size - suffix), size));
    }
    long first = number(range.group(1));
    long last = range.group(2).isEmpty() ? Long.MAX_VALUE : number(range.group(2));
    return last < first
        ? Optional.empty()
        : Optional.of(new ByteRange(Math.min(first, size), Math.min(last, size - 1) + 1));
  }

  public long length() {
    return end - start;
  }

  /** The Content-Range of a 206, or of a 416 if the range has no length. */
  public String contentRange(long size) {
    return "bytes " + (length() == 0 ? "*" : start + "-" + (end - 1)) + "/" + size;
  }

  private static long number(String digits) {
    try {
      return Long.parseLong(digits);
    } catch (NumberFormatException tooLarge) {
      return Long.MAX_VALUE;
    }
  }
}
