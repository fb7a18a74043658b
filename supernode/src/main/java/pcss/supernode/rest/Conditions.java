package pcss.supernode.rest;

import java.util.Arrays;
import java.util.List;
import java.util.Optional;
import java.util.OptionalLong;
import org.eclipse.jetty.http.HttpDateTime;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import pcss.caching.ranges.ByteRange;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Drive;

/** The conditional headers of one request, judged in the order of RFC 9110, section 13.2.2. */
final class Conditions {
  private final HttpFields headers;

  Conditions(HttpFields headers) {
    this.headers = headers;
  }

  static String quote(String etag) {
    return '"' + etag + '"';
  }

  /** What a PUT or DELETE demands, for the drive to check in the same step as the change. */
  Precondition forChange(Drive drive, DrivePath path) throws VfsException {
    List<String> match = etags(HttpHeader.IF_MATCH);
    if (match.isEmpty() && headers.contains(HttpHeader.IF_UNMODIFIED_SINCE)) {
      try {
        Entry entry = drive.stat(path);
        requireUnchanged(entry);
        match = List.of(entry.etag());
      } catch (VfsException e) {
        if (e.reason() != Reason.NOT_FOUND) {
          throw e;
        }
      }
    }
    return new Precondition(match, etags(HttpHeader.IF_NONE_MATCH));
  }

  /** For a change that loses no content, and so is checked a step before it is made. */
  void requireBeforeChange(Drive drive, DrivePath path) throws VfsException {
    Precondition precondition = forChange(drive, path);
    if (!precondition.equals(Precondition.NONE)) {
      Optional<Entry> entry = drive.statIfAny(path).map(found -> EntryJson.follow(drive, found));
      precondition.require(path, entry.map(Entry::etag).orElse(null));
    }
  }

  /** Throws unless If-Match, or else If-Unmodified-Since, holds. */
  void requireUnchanged(Entry entry) throws VfsException {
    List<String> match = etags(HttpHeader.IF_MATCH);
    if (!match.isEmpty()) {
      new Precondition(match, List.of()).require(entry.path(), entry.etag());
    } else if (seconds(entry) > date(HttpHeader.IF_UNMODIFIED_SINCE).orElse(Long.MAX_VALUE)) {
      throw new Problem(412, entry.path() + " has changed since that date.");
    }
  }

  boolean isCachedByCaller(Entry entry) {
    return headers.contains(HttpHeader.IF_NONE_MATCH)
        ? isCachedByCaller(entry.etag())
        : seconds(entry) <= date(HttpHeader.IF_MODIFIED_SINCE).orElse(Long.MIN_VALUE);
  }

  /** By If-None-Match alone; {@code etag} has no quotes. */
  boolean isCachedByCaller(String etag) {
    List<String> cached = etags(HttpHeader.IF_NONE_MATCH);
    return cached.contains(Precondition.ANY) || cached.contains(etag);
  }

  /**
   * The range to send; empty for the whole file, as when If-Range names other content. A date there
   * names none: clients set a file's time, so two contents can share one.
   *
   * @throws Problem 416, if the range holds none of the file
   */
  Optional<ByteRange> range(Entry entry) {
    String header = headers.get(HttpHeader.RANGE);
    String validator = headers.get(HttpHeader.IF_RANGE);
    if (header == null || (validator != null && !validator.equals(quote(entry.etag())))) {
      return Optional.empty();
    }
    long size = entry.size();
    Optional<ByteRange> range = ByteRange.parse(header, size);
    if (range.isPresent() && range.get().length() == 0) {
      throw new Problem(416, "The range lies outside the file, which has " + size + " bytes.")
          .with("Content-Range", range.get().contentRange(size));
    }
    return range;
  }

  /** Quotes are optional. A weak or empty tag in If-Match stays in the list and matches nothing. */
  private List<String> etags(HttpHeader header) {
    if (!headers.contains(header)) {
      return List.of();
    }
    return Arrays.stream(String.join(",", headers.getValuesList(header)).split(",", -1))
        .map(tag -> tag.strip().replace("\"", ""))
        .map(tag -> header != HttpHeader.IF_MATCH && tag.startsWith("W/") ? tag.substring(2) : tag)
        .toList();
  }

  private OptionalLong date(HttpHeader header) {
    String text = headers.get(header);
    long millis = text == null ? -1 : HttpDateTime.parseToEpoch(text);
    return millis == -1 ? OptionalLong.empty() : OptionalLong.of(millis / 1000);
  }

  private static long seconds(Entry entry) {
    return entry.modified().getEpochSecond();
  }
}
