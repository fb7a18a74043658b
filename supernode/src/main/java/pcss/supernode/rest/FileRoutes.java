package pcss.supernode.rest;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.Optional;
import org.eclipse.jetty.http.DateGenerator;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import pcss.caching.ranges.ByteRange;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Download;
import pcss.vfs.drive.Written;

/** {@code /files/{path}}. */
final class FileRoutes {
  /** A file up to this size holds too little memory to count as a transfer. */
  private static final long SMALL_FILE_BYTES = 64 * 1024;

  private final Admission admission;

  FileRoutes(Admission admission) {
    this.admission = admission;
  }

  static void delete(PathRoutes.Call call) throws VfsException {
    if (call.exchange().parameter("version") != null) {
      throw Problem.badRequest("A single version cannot be deleted.");
    }
    call.viewer().home().delete(call.path(), precondition(call));
    call.exchange().sendEmpty(204);
  }

  private static Precondition precondition(PathRoutes.Call call) throws VfsException {
    return new Conditions(call.exchange().headers()).forChange(call.drive(), call.path());
  }

  void get(PathRoutes.Call call) throws VfsException {
    DrivePath path = call.path();
    Exchange exchange = call.exchange();
    String version = exchange.parameter("version");
    Download download =
        version == null
            ? call.drive().read(path)
            : call.drive().read(path, Values.id("The version", version));
    send(call, download.entry(), path.name(), FileSender.Source.of(download));
  }

  /** Sends what a request asks of an entry's bytes, and closes their source. */
  void send(PathRoutes.Call call, Entry entry, String name, FileSender.Source source)
      throws VfsException {
    Exchange exchange = call.exchange();
    FileSender sender = null;
    try {
      ByteRange range = describe(entry, name, exchange.request(), exchange.response());
      if (range.length() > 0) {
        Admission.Slot slot =
            entry.size() <= SMALL_FILE_BYTES
                ? Admission.Slot.NONE
                : admission.transfer(call.viewer());
        sender = new FileSender(call, source, slot, range);
      }
    } finally {
      if (sender == null) {
        source.close();
      }
    }
    if (sender == null) {
      exchange.response().write(true, null, exchange.callback());
    } else {
      sender.iterate();
    }
  }

  /** Sets the status and headers, and returns the bytes that must follow them. */
  private static ByteRange describe(Entry entry, String name, Request request, Response response)
      throws VfsException {
    Conditions conditions = new Conditions(request.getHeaders());
    conditions.requireUnchanged(entry);
    HttpFields.Mutable headers = response.getHeaders();
    headers.add(HttpHeader.ETAG, Conditions.quote(entry.etag()));
    if (conditions.isCachedByCaller(entry)) {
      response.setStatus(304);
      headers.add(HttpHeader.CONTENT_LENGTH, entry.size());
      return new ByteRange(0, 0);
    }
    boolean head = request.getMethod().equals("HEAD");
    // RFC 9110 defines ranges for GET alone.
    Optional<ByteRange> part = head ? Optional.empty() : conditions.range(entry);
    ByteRange range = part.orElse(new ByteRange(0, entry.size()));
    if (part.isPresent()) {
      response.setStatus(206);
      headers.add(HttpHeader.CONTENT_RANGE, range.contentRange(entry.size()));
    }
    headers.add(HttpHeader.CONTENT_LENGTH, range.length());
    headers.add(HttpHeader.CONTENT_TYPE, Browsers.contentType(name));
    headers.add("Content-Disposition", Browsers.contentDisposition(name));
    // A date in the future would pass for current through every change until then.
    long modified = Math.min(entry.modified().toEpochMilli(), Request.getTimeStamp(request));
    headers.add(HttpHeader.LAST_MODIFIED, DateGenerator.formatDate(modified));
    headers.add(HttpHeader.ACCEPT_RANGES, "bytes");
    return head ? new ByteRange(0, 0) : range;
  }

  void put(PathRoutes.Call call) throws IOException {
    Exchange exchange = call.exchange();
    DrivePath path = call.path();
    if (exchange.request().getHttpURI().getPath().endsWith("/") || path.isRoot()) {
      throw VfsException.needsFileName();
    }
    if (exchange.headers().contains(HttpHeader.CONTENT_RANGE)) {
      throw Problem.badRequest("A PUT takes a whole file; send parts through /api/v1/uploads.");
    }
    String modified = exchange.parameter("modified");
    Instant time = modified == null ? null : Values.time("modified", modified);
    Precondition precondition = precondition(call);
    Written written;
    try (Admission.Slot unused = admission.transfer(call.viewer())) {
      // Jetty sends "100 Continue" at the first read, which follows the drive's own checks.
      InputStream body = call.viewer().whileValid(Request.asInputStream(exchange.request()));
      body = ContentDigest.checked(exchange.headers(), body);
      long length = exchange.request().getLength();
      written = call.drive().put(path, body, length, precondition, time, () -> confirm(call));
    }
    exchange.response().getHeaders().add(HttpHeader.ETAG, Conditions.quote(written.entry().etag()));
    call.sendEntry(written.created() ? 201 : 200, written.entry());
  }

  /** The login, and whose folder the path is in, were judged before the body came. */
  private static void confirm(PathRoutes.Call call) throws VfsException {
    call.current().await();
    call.viewer().requireStillAllowed(call.drive());
    if (call.area().share() == null && call.viewer().home().areaOf(call.path()).share() != null) {
      throw new VfsException(
          VfsException.Reason.CONFLICT, "A folder of that name was shared just now; try again.");
    }
  }
}
