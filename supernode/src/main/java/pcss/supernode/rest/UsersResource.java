package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dropwizard.auth.Auth;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.core.Context;
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.accounts.User;
import pcss.supernode.accounts.UserChange;
import pcss.supernode.audit.Event;
import pcss.vfs.Usage;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Storage;

/** The administration of users. */
@Path("users")
@RolesAllowed(Caller.ADMIN)
@Produces(Json.MEDIA_TYPE)
final class UsersResource {
  private static final String QUOTA = "quotaBytes";

  private final Storage storage;
  private final Accounts accounts;

  UsersResource(Storage storage, Accounts accounts) {
    this.storage = storage;
    this.accounts = accounts;
  }

  @GET
  public ObjectNode list(@Context UriInfo uri) throws VfsException {
    return Page.of(uri).renderFrom(accounts.users(), User::name, this::withUsage);
  }

  @POST
  public Response create(@Auth Caller caller, InputStream in) throws IOException {
    JsonBody body = JsonBody.read(in, "name", "password", QUOTA, "admin");
    User user =
        accounts.create(
            body.text("name"), body.text("password"), body.flag("admin"), body.bytes(QUOTA));
    caller.login().audit(event("user.create", caller, user.name()).with("admin", user.admin()));
    return Replies.created("/users/" + user.name()).entity(withUsage(user)).build();
  }

  @GET
  @Path("{name}")
  public ObjectNode get(@PathParam("name") String name) throws VfsException {
    return withUsage(accounts.user(name));
  }

  @PATCH
  @Path("{name}")
  public ObjectNode change(@Auth Caller caller, @PathParam("name") String name, InputStream in)
      throws IOException {
    JsonBody body = JsonBody.read(in, "password", QUOTA, "admin", "disabled");
    UserChange change =
        new UserChange(
            body.optionalText("password"),
            body.has(QUOTA) ? body.bytes(QUOTA) : null,
            body.optionalFlag("admin"),
            body.optionalFlag("disabled"));
    User user = accounts.change(name, change);
    caller
        .login()
        .audit(
            event("user.change", caller, name)
                .with("newPassword", change.password() != null)
                .with("newQuota", change.quota() != null)
                .with("admin", change.admin())
                .with("disabled", change.disabled()));
    return withUsage(user);
  }

  @DELETE
  @Path("{name}")
  public void delete(@Auth Caller caller, @PathParam("name") String name) throws VfsException {
    accounts.delete(name);
    caller.login().audit(event("user.delete", caller, name));
  }

  static Event event(String name, Caller caller, String account) {
    return new Event(name, caller.from()).with("account", account);
  }

  private ObjectNode withUsage(User user) {
    try {
      return json(user, storage.drive(user.driveId()).usage());
    } catch (VfsException e) {
      throw Problem.of(e);
    }
  }

  static ObjectNode json(User user, Usage usage) {
    return Json.object()
        .put("name", user.name())
        .put("admin", user.admin())
        .put("disabled", user.disabled())
        .put(QUOTA, usage.quota().isPresent() ? Long.valueOf(usage.quota().getAsLong()) : null)
        .put("usedBytes", usage.used())
        .put("freeBytes", usage.free());
  }
}
