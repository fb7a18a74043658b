package pcss.supernode.rest;

import java.io.IOException;
import java.io.InputStream;
import java.time.Instant;
import java.util.List;
import java.util.Optional;
import org.eclipse.jetty.http.DateGenerator;
import org.eclipse.jetty.http.HttpFields;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.Fields;
import org.eclipse.jetty.util.UrlEncoded;
import org.jspecify.annotations.Nullable;
import pcss.vfs.CatchUp;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Download;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Written;

/** {@code /files/{path}}, which carries most requests and nearly all bytes. */
final class FileRoutes {
  static final List<String> METHODS = List.of("GET", "HEAD", "PUT", "DELETE");

  /** A file up to this size holds too little memory to count as a transfer. */
  private static final long SMALL_FILE_BYTES = 64 * 1024;

  private final Admission admission;

  FileRoutes(Admission admission) {
    this.admission = admission;
  }

  void serve(
      Caller caller,
      CatchUp current,
      String rawPath,
      Request request,
      Response response,
      Callback callback)
      throws IOException {
    DrivePath path = UrlPath.decode(rawPath);
    switch (request.getMethod()) {
      case "GET", "HEAD" -> get(caller, path, request, response, callback);
      case "PUT" -> {
        if (rawPath.endsWith("/") || path.isRoot()) {
          throw Problem.badRequest("The path needs a file name at its end.");
        }
        put(caller, current, path, request, response, callback);
      }
      case "DELETE" -> {
        if (parameter(request, "version") != null) {
          throw Problem.badRequest("A single version cannot be deleted.");
        }
        Drive drive = caller.drive();
        drive.delete(path, new Conditions(request.getHeaders()).forChange(drive, path));
        Replies.sendEmpty(response, 204, callback);
      }
      default -> throw Problem.ofStatus(405, null).with("Allow", String.join(", ", METHODS));
    }
  }

  private void get(
      Caller caller, DrivePath path, Request request, Response response, Callback callback)
      throws IOException {
    String version = parameter(request, "version");
    Download download =
        version == null
            ? caller.drive().read(path)
            : caller.drive().read(path, Values.id("The version", version));
    FileSender sender = null;
    try {
      Entry entry = download.entry();
      ByteRange range = describe(entry, path.name(), request, response);
      if (range.length() > 0) {
        Admission.Slot slot =
            entry.size() <= SMALL_FILE_BYTES ? Admission.Slot.NONE : admission.transfer(caller);
        sender = new FileSender(caller, download, slot, range, request, response, callback);
      }
    } finally {
      if (sender == null) {
        download.close();
      }
    }
    if (sender == null) {
      response.write(true, null, callback);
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
    Optional<ByteRange> part = conditions.range(entry);
    ByteRange range = part.orElse(new ByteRange(0, entry.size()));
    if (part.isPresent()) {
      response.setStatus(206);
      headers.add(HttpHeader.CONTENT_RANGE, range.contentRange(entry.size()));
    }
    headers.add(HttpHeader.CONTENT_LENGTH, range.length());
    headers.add(HttpHeader.CONTENT_TYPE, Browsers.contentType(name));
    headers.add("Content-Disposition", Browsers.contentDisposition(name));
    headers.add(HttpHeader.LAST_MODIFIED, DateGenerator.formatDate(entry.modified()));
    headers.add(HttpHeader.ACCEPT_RANGES, "bytes");
    return request.getMethod().equals("HEAD") ? new ByteRange(0, 0) : range;
  }

  private void put(
      Caller caller,
      CatchUp current,
      DrivePath path,
      Request request,
      Response response,
      Callback callback)
      throws IOException {
    if (request.getHeaders().contains(HttpHeader.CONTENT_RANGE)) {
      throw Problem.badRequest("A PUT takes a whole file; send parts through /api/v1/uploads.");
    }
    Drive drive = caller.drive();
    String modified = parameter(request, "modified");
    Instant time = modified == null ? null : Values.time("modified", modified);
    Precondition precondition = new Conditions(request.getHeaders()).forChange(drive, path);
    Written written;
    try (Admission.Slot unused = admission.transfer(caller)) {
      // Jetty sends "100 Continue" at the first read, which follows the drive's own checks.
      InputStream body = caller.whileValid(Request.asInputStream(request));
      CatchUp stillAllowed =
          () -> {
            current.await();
            caller.requireStillValid();
          };
      written = drive.put(path, body, request.getLength(), precondition, time, stillAllowed);
    }
    response.getHeaders().add(HttpHeader.ETAG, Conditions.quote(written.entry().etag()));
    byte[] json = Json.bytes(EntryJson.of(drive, written.entry()));
    Replies.send(response, written.created() ? 201 : 200, Json.MEDIA_TYPE, json, callback);
  }

  private static @Nullable String parameter(Request request, String name) {
    String query = request.getHttpURI().getQuery();
    if (query == null) {
      return null;
    }
    Fields parameters = new Fields(true);
    try {
      UrlEncoded.decodeUtf8To(query, 0, query.length(), parameters);
    } catch (IllegalArgumentException e) {
      throw Problem.badRequest("The query is not percent-encoded UTF-8.");
    }
    return parameters.getValue(name);
  }
}
