package pcss.supernode.rest;

import io.dropwizard.auth.Auth;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Written;

/** Moving and copying. */
@Path("/")
@Produces(Json.MEDIA_TYPE)
final class TreeResource {
  @POST
  @Path("move")
  public Response move(@Auth Caller caller, InputStream in) throws IOException {
    JsonBody body = JsonBody.read(in, "from", "to", "overwrite");
    boolean overwrite = body.flag("overwrite");
    return reply(caller, caller.home().move(body.path("from"), body.path("to"), overwrite, true));
  }

  @POST
  @Path("copy")
  public Response copy(@Auth Caller caller, InputStream in) throws IOException {
    JsonBody body = JsonBody.read(in, "from", "to", "overwrite");
    boolean overwrite = body.flag("overwrite");
    return reply(caller, caller.home().copy(body.path("from"), body.path("to"), overwrite));
  }

  private static Response reply(Caller caller, Written written) throws VfsException {
    return Response.status(written.created() ? 201 : 200)
        .entity(EntryJson.of(caller.home(), written.entry()))
        .build();
  }
}
