package pcss.client.peer;

import static java.util.Objects.requireNonNullElse;

import com.sun.net.httpserver.Headers;
import com.sun.net.httpserver.HttpExchange;
import java.io.IOException;
import java.io.OutputStream;
import java.time.DateTimeException;
import java.time.Instant;
import java.time.ZoneOffset;
import java.time.format.DateTimeFormatter;
import java.util.Arrays;
import java.util.Collections;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import pcss.caching.ranges.ByteRange;

/** Answers a request for a file as a node does: with its ETag, conditions and one range. */
record FileAnswer(HttpExchange exchange, Reader reader) {
  private static final DateTimeFormatter DATE =
      DateTimeFormatter.ofPattern("EEE, dd MMM yyyy HH:mm:ss 'GMT'", Locale.ENGLISH)
          .withZone(ZoneOffset.UTC);

  /** Lists only the chunks that the request is likely to need. */
  Listing list(Origin origin, String path) throws IOException {
    ByteRange guess = range(Long.MAX_VALUE).orElse(new ByteRange(0, Long.MAX_VALUE));
    return origin.chunks(path, guess.start(), isHead() ? 0 : guess.length());
  }

  private boolean isHead() {
    return exchange.getRequestMethod().equals("HEAD");
  }

  private @Nullable String header(String name) {
    return exchange.getRequestHeaders().getFirst(name);
  }

  private Optional<ByteRange> range(long size) {
    return ByteRange.parse(requireNonNullElse(header("Range"), "").strip(), size);
  }

  /** Whether a file is newer than the date in a header; empty if there is no valid one. */
  private Optional<Boolean> isNewer(Listing file, String name) {
    try {
      return Optional.ofNullable(header(name))
          .map(date -> DATE.parse(date, Instant::from).getEpochSecond())
          .map(date -> file.modified().getEpochSecond() > date);
    } catch (DateTimeException e) {
      return Optional.empty();
    }
  }

  private static boolean names(String tags, String etag) {
    return Arrays.stream(tags.split(",")).map(String::strip).anyMatch(Set.of("*", etag)::contains);
  }

  void send(Reader.Source source) throws IOException {
    Listing file = source.file();
    Headers headers = exchange.getResponseHeaders();
    String match = header("If-Match");
    if (match != null
        ? !names(match, file.etag())
        : isNewer(file, "If-Unmodified-Since").orElse(false)) {
      throw new Refusal(412, source.path() + " has changed.");
    }
    headers.set("ETag", file.etag());
    String cached = header("If-None-Match");
    if (cached != null
        ? names(cached.replace("W/", ""), file.etag())
        : !isNewer(file, "If-Modified-Since").orElse(true)) {
      exchange.sendResponseHeaders(304, -1);
      return;
    }
    boolean same = requireNonNullElse(header("If-Range"), file.etag()).equals(file.etag());
    Optional<ByteRange> part = same && !isHead() ? range(file.size()) : Optional.empty();
    ByteRange span = part.orElse(new ByteRange(0, file.size()));
    if (part.isPresent() && span.length() == 0) {
      headers.set("Content-Range", span.contentRange(file.size()));
      throw new Refusal(
          416, "The range lies outside the file, which has " + file.size() + " bytes.");
    }
    Body body = new Body(file, span, part.isPresent());
    if (isHead() || span.length() == 0) {
      body.describe();
      headers.set("Content-Length", Long.toString(span.length()));
      exchange.sendResponseHeaders(200, -1);
    } else {
      reader.copy(source, span.start(), span.end(), body);
    }
  }

  /** Sends the head with the first bytes, so that a failure before them gets its own status. */
  private final class Body extends OutputStream {
    private final Listing file;
    private final ByteRange span;
    private final boolean partial;

    Body(Listing file, ByteRange span, boolean partial) {
      this.file = file;
      this.span = span;
      this.partial = partial;
    }

    void describe() {
      Headers headers = exchange.getResponseHeaders();
      headers.set("Content-Type", file.type());
      headers.set("Content-Disposition", file.disposition());
      headers.set("Accept-Ranges", "bytes");
      headers.set(
          "Last-Modified", DATE.format(Collections.min(List.of(file.modified(), Instant.now()))));
      if (partial) {
        headers.set("Content-Range", span.contentRange(file.size()));
      }
    }

    @Override
    public void write(int b) throws IOException {
      write(new byte[] {(byte) b}, 0, 1);
    }

    @Override
    public void write(byte[] bytes, int offset, int length) throws IOException {
      if (exchange.getResponseCode() < 0) {
        describe();
        exchange.sendResponseHeaders(partial ? 206 : 200, span.length());
      }
      exchange.getResponseBody().write(bytes, offset, length);
    }
  }
}
