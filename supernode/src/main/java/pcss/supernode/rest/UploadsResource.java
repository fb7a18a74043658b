package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.dropwizard.auth.Auth;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.HEAD;
import jakarta.ws.rs.OPTIONS;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.HttpHeaders;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.time.Instant;
import java.util.Base64;
import java.util.HashMap;
import java.util.Map;
import java.util.Objects;
import org.eclipse.jetty.http.DateGenerator;
import pcss.supernode.shares.Area;
import pcss.supernode.shares.Share;
import pcss.vfs.DrivePath;
import pcss.vfs.Upload;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Uploads;

/** Resumable uploads: tus 1.0 with its creation, termination and expiration extensions. */
@Path("uploads")
final class UploadsResource {
  private static final int MAX_METADATA_LENGTH = 8192;
  private static final String UPLOAD = "The upload";
  private static final String LENGTH = "Upload-Length";
  private static final String OFFSET = "Upload-Offset";
  private static final String METADATA = "Upload-Metadata";

  private final Admission admission;
  private final Patches patches = new Patches();

  UploadsResource(Admission admission) {
    this.admission = admission;
  }

  @OPTIONS
  public Response describe() {
    return Response.noContent()
        .header("Tus-Max-Size", Uploads.MAX_BYTES)
        .header("Tus-Extension", "creation,termination,expiration")
        .build();
  }

  @POST
  public Response create(@Auth Caller caller, @Context HttpHeaders headers) throws VfsException {
    long length = Values.count(LENGTH, headers.getHeaderString(LENGTH));
    String metadata = Objects.requireNonNullElse(headers.getHeaderString(METADATA), "");
    Map<String, byte[]> values = parse(metadata);
    byte[] path = values.get("path");
    if (path == null || path.length == 0 || path[path.length - 1] == '/') {
      throw Problem.badRequest(METADATA + " needs the key path, with the file's path in Base64.");
    }
    byte[] modified = values.get("modified");
    Instant time = modified == null ? null : Values.time("modified", new String(modified, UTF_8));
    DrivePath file = UrlPath.fromUtf8(ByteBuffer.wrap(path));
    Area area = caller.home().areaOf(file);
    Upload upload = area.drive().uploads().create(file, length, metadata, time);
    return progress(Replies.created("/uploads/" + prefix(area) + upload.id()), upload).build();
  }

  @HEAD
  @Path("{id}")
  public Response status(@Auth Caller caller, @PathParam("id") String id) throws VfsException {
    Uploads uploads = uploads(caller, id);
    patches.awaitSaved(uploads.get(number(id)).id());
    Upload upload = uploads.get(number(id));
    return progress(Response.ok(), upload)
        .header(LENGTH, upload.length())
        .header(METADATA, upload.metadata())
        .build();
  }

  @PATCH
  @Path("{id}")
  public Response append(
      @Auth Caller caller, @PathParam("id") String id, @Context HttpHeaders headers, InputStream in)
      throws IOException {
    if (!TusProtocol.BODY_TYPE.equalsIgnoreCase(headers.getHeaderString("Content-Type"))) {
      throw new Problem(415, "Send the header Content-Type: " + TusProtocol.BODY_TYPE + ".");
    }
    long offset = Values.count(OFFSET, headers.getHeaderString(OFFSET));
    Uploads uploads = uploads(caller, id);
    Upload upload = uploads.get(number(id));
    String sent = headers.getHeaderString("Content-Length");
    long left = upload.length() - offset;
    if (offset == upload.offset() && sent != null && Values.count("Content-Length", sent) > left) {
      throw new Problem(413, "The upload has only " + left + " bytes left.");
    }
    try (Admission.Slot unused = admission.transfer(caller.viewer());
        InputStream body = offset == upload.offset() ? patches.begin(upload.id(), in) : in) {
      return progress(Response.noContent(), uploads.append(upload.id(), offset, body)).build();
    }
  }

  @DELETE
  @Path("{id}")
  public void cancel(@Auth Caller caller, @PathParam("id") String id) throws VfsException {
    uploads(caller, id).cancel(number(id));
  }

  /** An upload into a shared folder is kept in its owner's drive, so its id names the share. */
  private static String prefix(Area area) {
    Share share = area.share();
    return share == null ? "" : share.id() + "-";
  }

  private static Uploads uploads(Caller caller, String id) throws VfsException {
    if (!id.contains("-")) {
      return caller.home().own().uploads();
    }
    return caller.home().sharedFolders().stream()
        .filter(area -> id.startsWith(prefix(area)))
        .findFirst()
        .orElseThrow(() -> VfsException.notFound(UPLOAD + " " + id))
        .drive()
        .uploads();
  }

  private static long number(String id) throws VfsException {
    return Values.id(UPLOAD, id.substring(id.indexOf('-') + 1));
  }

  private static Response.ResponseBuilder progress(
      Response.ResponseBuilder response, Upload upload) {
    return response
        .header(OFFSET, upload.offset())
        .header("Upload-Expires", DateGenerator.formatDate(upload.expires()));
  }

  private static Map<String, byte[]> parse(String metadata) {
    if (metadata.length() > MAX_METADATA_LENGTH) {
      throw Problem.badRequest(
          METADATA + " is too long; the limit is " + MAX_METADATA_LENGTH + " bytes.");
    }
    Map<String, byte[]> values = new HashMap<>();
    for (String pair : metadata.split(",", -1)) {
      String[] parts = pair.strip().split(" ", 2);
      if (!parts[0].isEmpty() && values.containsKey(parts[0])) {
        throw Problem.badRequest(METADATA + " has the key " + parts[0] + " twice.");
      }
      try {
        values.put(parts[0], Base64.getDecoder().decode(parts.length == 2 ? parts[1] : ""));
      } catch (IllegalArgumentException e) {
        throw Problem.badRequest(
            "The value of " + parts[0] + " in " + METADATA + " is not Base64.");
      }
    }
    return values;
  }
}
