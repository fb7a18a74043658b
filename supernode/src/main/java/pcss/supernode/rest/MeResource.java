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
import jakarta.ws.rs.core.Response;
import jakarta.ws.rs.core.UriInfo;
import java.io.IOException;
import java.io.InputStream;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.accounts.Credentials;
import pcss.supernode.accounts.SshKey;
import pcss.supernode.accounts.Token;
import pcss.supernode.audit.Event;
import pcss.vfs.VfsException;

/** The caller's own account, password, keys and tokens. */
@Path("me")
@Produces(Json.MEDIA_TYPE)
final class MeResource {
  private final Accounts accounts;
  private final Credentials credentials;

  MeResource(Accounts accounts) {
    this.accounts = accounts;
    this.credentials = accounts.credentials();
  }

  @GET
  public ObjectNode get(@Auth Caller caller) throws VfsException {
    return UsersResource.json(caller.user(), caller.home().own().usage());
  }

  @POST
  @Path("password")
  public Response changePassword(@Auth Caller caller, InputStream in) throws IOException {
    JsonBody body = JsonBody.read(in, "current", "password");
    if (!accounts.changeOwnPassword(
        caller.getName(), body.text("current"), body.text("password"), caller.from())) {
      throw new Problem(403, "The current password is wrong.");
    }
    caller
        .login()
        .audit(
            UsersResource.event("user.change", caller, caller.getName()).with("newPassword", true));
    Response.ResponseBuilder done = Response.noContent();
    if (caller.byCookie()) {
      // The change has ended every session, this one too.
      accounts
          .sessions()
          .begin(caller.getName(), body.text("password"), caller.from())
          .ifPresent(secret -> done.header("Set-Cookie", Cookies.session(caller.origin(), secret)));
    }
    return done.build();
  }

  @GET
  @Path("keys")
  public ObjectNode keys(@Auth Caller caller, @Context UriInfo uri) throws VfsException {
    return Page.of(uri)
        .renderFrom(
            credentials.keys(caller.user()), key -> key.created() + key.id(), MeResource::json);
  }

  @POST
  @Path("keys")
  public Response addKey(@Auth Caller caller, InputStream in) throws IOException {
    String line = JsonBody.read(in, "key").text("key");
    SshKey key = credentials.addKey(caller.user(), line);
    caller.login().audit(event("key.add", caller, key.id()).with("fingerprint", key.fingerprint()));
    return Replies.created("/me/keys/" + key.id()).entity(json(key)).build();
  }

  @DELETE
  @Path("keys/{id}")
  public void revokeKey(@Auth Caller caller, @PathParam("id") String id) throws VfsException {
    credentials.revokeKey(caller.user(), id);
    caller.login().audit(event("key.revoke", caller, id));
  }

  @GET
  @Path("tokens")
  public ObjectNode tokens(@Auth Caller caller, @Context UriInfo uri) throws VfsException {
    return Page.of(uri)
        .renderFrom(credentials.tokens(caller.user()), t -> t.created() + t.id(), MeResource::json);
  }

  @POST
  @Path("tokens")
  public Response issueToken(@Auth Caller caller, InputStream in) throws IOException {
    Token.Issued issued =
        credentials.issueToken(caller.user(), JsonBody.read(in, "name").text("name"));
    Token token = issued.token();
    caller.login().audit(event("token.create", caller, token.id()).with("name", token.name()));
    return Replies.created("/me/tokens/" + token.id())
        .header("Cache-Control", "no-store")
        .entity(json(token).put("token", issued.secret()))
        .build();
  }

  @DELETE
  @Path("tokens/{id}")
  public void revokeToken(@Auth Caller caller, @PathParam("id") String id) throws VfsException {
    credentials.revokeToken(caller.user(), id);
    caller.login().audit(event("token.revoke", caller, id));
  }

  private static Event event(String name, Caller caller, String id) {
    return new Event(name, caller.from()).with("id", id);
  }

  private static ObjectNode json(SshKey key) {
    return Json.object()
        .put("id", key.id())
        .put("key", key.key())
        .put("comment", key.comment())
        .put("fingerprint", key.fingerprint())
        .put("created", key.created().toString());
  }

  private static ObjectNode json(Token token) {
    return Json.object()
        .put("id", token.id())
        .put("name", token.name())
        .put("created", token.created().toString());
  }
}
