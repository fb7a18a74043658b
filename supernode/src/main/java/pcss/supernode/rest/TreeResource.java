package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dropwizard.auth.Auth;
import jakarta.ws.rs.Encoded;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import java.util.List;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Written;

/** Listing and making folders, moving and copying. */
@Path("/")
@Produces(Json.MEDIA_TYPE)
final class TreeResource {
  @GET
  @Path("folders/{path:.*}")
  public ObjectNode list(
      @Auth Caller caller, @Encoded @PathParam("path") String path, @Context UriInfo uri)
      throws VfsException {
    Drive drive = caller.drive();
    Page page = Page.of(uri);
    List<Entry> entries = drive.list(UrlPath.decode(path), page.after(), page.fetch());
    return page.render(entries, Entry::name, entry -> EntryJson.of(drive, entry));
  }

  @PUT
  @Path("folders/{path:.*}")
  public Response create(@Auth Caller caller, @Encoded @PathParam("path") String path)
      throws VfsException {
    return reply(caller, caller.drive().createFolders(UrlPath.decode(path)));
  }

  @POST
  @Path("move")
  public Response move(@Auth Caller caller, InputStream in) throws IOException {
    JsonBody body = JsonBody.read(in, "from", "to", "overwrite");
    boolean overwrite = body.flag("overwrite");
    return reply(caller, caller.drive().move(body.path("from"), body.path("to"), overwrite, true));
  }

  @POST
  @Path("copy")
  public Response copy(@Auth Caller caller, InputStream in) throws IOException {
    JsonBody body = JsonBody.read(in, "from", "to", "overwrite");
    boolean overwrite = body.flag("overwrite");
    return reply(caller, caller.drive().copy(body.path("from"), body.path("to"), overwrite));
  }

  private static Response reply(Caller caller, Written written) {
    return Response.status(written.created() ? 201 : 200)
        .entity(EntryJson.of(caller.drive(), written.entry()))
        .build();
  }
}
