package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dropwizard.auth.Auth;
import jakarta.ws.rs.DELETE;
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
import pcss.vfs.DrivePath;
import pcss.vfs.TrashItem;
import pcss.vfs.VfsException;

/** What was deleted and can still be restored. */
@Path("trash")
@Produces(Json.MEDIA_TYPE)
final class TrashResource {
  private static final String ITEM = "The trash item";

  @GET
  public ObjectNode list(@Auth Caller caller, @Context UriInfo uri) throws VfsException {
    Page page = Page.of(uri);
    List<TrashItem> items = caller.home().own().history().trash(page.beforeId(), page.fetch());
    return page.render(items, TrashItem::id, TrashResource::json);
  }

  @DELETE
  public void empty(@Auth Caller caller, @Context UriInfo uri) throws VfsException {
    if (!uri.getQueryParameters().isEmpty()) {
      throw Problem.badRequest("This empties the whole trash; for one item, use /trash/{id}.");
    }
    caller.home().own().history().emptyTrash();
  }

  @POST
  @Path("{id}/restore")
  public ObjectNode restore(@Auth Caller caller, @PathParam("id") String id, InputStream in)
      throws IOException {
    JsonBody body = JsonBody.read(in, "to");
    DrivePath to = body.optionalText("to") == null ? null : body.path("to");
    return EntryJson.of(caller.home(), caller.home().restore(Values.id(ITEM, id), to));
  }

  @DELETE
  @Path("{id}")
  public void purge(@Auth Caller caller, @PathParam("id") String id) throws VfsException {
    caller.home().own().history().purge(Values.id(ITEM, id));
  }

  private static ObjectNode json(TrashItem item) {
    return Json.object()
        .put("id", Long.toString(item.id()))
        .put("path", item.path().toString())
        .put("name", item.path().name())
        .put("type", EntryJson.type(item.type()))
        .put("size", item.size())
        .put("deleted", item.deleted().toString());
  }
}
