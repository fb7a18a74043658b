package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dropwizard.auth.Auth;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import pcss.supernode.shares.Area;
import pcss.vfs.DrivePath;
import pcss.vfs.Version;
import pcss.vfs.VfsException;

/** The earlier contents of a file. */
@Path("versions/{path:.*}")
@Produces(Json.MEDIA_TYPE)
final class VersionsResource {
  @GET
  public ObjectNode list(
      @Auth Caller caller, @Encoded @PathParam("path") String path, @Context UriInfo uri)
      throws VfsException {
    Page page = Page.of(uri);
    DrivePath file = UrlPath.decode(path);
    List<Version> versions =
        caller.home().at(file).history().versions(file, page.beforeId(), page.fetch());
    return page.render(versions, Version::id, VersionsResource::json);
  }

  @POST
  public ObjectNode restore(
      @Auth Caller caller, @Encoded @PathParam("path") String path, InputStream in)
      throws IOException {
    long id = Values.id("The version", JsonBody.read(in, "id").text("id"));
    DrivePath file = UrlPath.decode(path);
    Area area = caller.home().areaOf(file);
    return EntryJson.of(area, area.drive().history().restoreVersion(file, id));
  }

  private static ObjectNode json(Version version) {
    return Json.object()
        .put("id", Long.toString(version.id()))
        .put("size", version.size())
        .put("modified", version.modified().toString())
        .put("replaced", version.replaced().toString())
        .put("etag", Conditions.quote(version.etag()));
  }
}
