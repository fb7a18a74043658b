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
    return Response.status(201).entity(json(credentials.addKey(caller.user(), line))).build();
  }

  @DELETE
  @Path("keys/{id}")
  public void revokeKey(@Auth Caller caller, @PathParam("id") String id) throws VfsException {
    credentials.revokeKey(caller.user(), id);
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
    return Response.status(201)
        .header("Cache-Control", "no-store")
        .entity(json(issued.token()).put("token", issued.secret()))
        .build();
  }

  @DELETE
  @Path("tokens/{id}")
  public void revokeToken(@Auth Caller caller, @PathParam("id") String id) throws VfsException {
    credentials.revokeToken(caller.user(), id);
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
