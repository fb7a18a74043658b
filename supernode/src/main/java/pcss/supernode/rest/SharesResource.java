package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.dropwizard.auth.Auth;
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
import java.time.Instant;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import pcss.supernode.audit.Event;
import pcss.supernode.peers.Swarms;
import pcss.supernode.peers.Traffic;
import pcss.supernode.shares.Share;
import pcss.supernode.shares.Shares;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;

/** The caller's links, and the folders that they share with other users. */
@Path("shares")
@Produces(Json.MEDIA_TYPE)
final class SharesResource {
  private final Shares shares;
  private final Swarms swarms;

  SharesResource(Shares shares, Swarms swarms) {
    this.swarms = swarms;
    this.shares = shares;
  }

  @GET
  public ObjectNode list(@Auth Caller caller, @Context UriInfo uri) throws VfsException {
    List<Share> all = shares.madeBy(caller.user());
    String path = uri.getQueryParameters().getFirst("path");
    if (path != null) {
      DrivePath at = DrivePath.parse(path);
      long entry = caller.home().at(at).stat(at).id();
      all = all.stream().filter(share -> share.entry() == entry).toList();
    }
    return Page.of(uri)
        .renderFrom(
            all, share -> share.created().toEpochMilli() + share.id(), s -> json(caller, s));
  }

  @POST
  public Response create(@Auth Caller caller, InputStream in) throws IOException {
    JsonBody body = JsonBody.read(in, "path", "password", "expires", "user", "writable", "peers");
    String user = body.optionalText("user");
    String password = body.optionalText("password");
    String expires = body.optionalText("expires");
    boolean writable = body.flag("writable");
    Share share;
    if (user == null) {
      if (writable) {
        throw Problem.badRequest("A link is for reading only; name a \"user\" to allow writing.");
      }
      Instant until = expires == null ? null : Values.time("expires", expires);
      share =
          shares.createLink(caller.user(), body.path("path"), password, until, body.flag("peers"));
    } else if (password != null || expires != null) {
      throw Problem.badRequest("A password or an expiry is for links, not for a \"user\".");
    } else {
      Boolean peers = body.optionalFlag("peers");
      share = shares.shareFolder(caller.user(), body.path("path"), user, writable, peers);
    }
    caller
        .login()
        .audit(
            event("share.create", caller, share.id())
                .with("path", body.path("path").toString())
                .with("recipient", user)
                .with("writable", share.writable())
                .with("hasPassword", share.passwordHash() != null)
                .with("expires", Objects.toString(share.expires(), null))
                .with("peers", share.peers()));
    return Replies.created("/shares/" + share.id()).entity(json(caller, share)).build();
  }

  @PATCH
  @Path("{id}")
  public ObjectNode change(@Auth Caller caller, @PathParam("id") String id, InputStream in)
      throws IOException {
    Boolean peers = JsonBody.read(in, "peers").optionalFlag("peers");
    if (peers == null) {
      throw Problem.badRequest("The field \"peers\" is missing.");
    }
    Share share = shares.setPeers(caller.user(), id, peers);
    caller.login().audit(event("share.change", caller, id).with("peers", peers));
    return json(caller, share);
  }

  @DELETE
  @Path("{id}")
  public void revoke(@Auth Caller caller, @PathParam("id") String id) throws VfsException {
    shares.end(caller.user().driveId(), id);
    caller.login().audit(event("share.revoke", caller, id));
  }

  private static Event event(String name, Caller caller, String id) {
    return new Event(name, caller.from()).with("share", Event.nameOfShare(id));
  }

  private ObjectNode json(Caller caller, Share share) {
    try {
      Optional<DrivePath> path = caller.home().own().find(share.entry()).map(Entry::path);
      Traffic.Bytes bytes = swarms.traffic().of(share.id());
      return Json.object()
          .put("id", share.id())
          .put("url", share.isLink() ? caller.origin() + LinkRoutes.PREFIX + share.id() : null)
          .put("path", path.map(DrivePath::toString).orElse(null))
          .put("name", path.map(DrivePath::name).orElse(share.name()))
          .put("type", share.folder() ? "folder" : "file")
          .put("user", shares.recipientOf(share))
          .put("writable", share.writable())
          .put("hasPassword", share.passwordHash() != null)
          .put("expires", Objects.toString(share.expires(), null))
          .put("created", share.created().toString())
          .put("peers", share.peers())
          .put("originBytes", bytes.origin())
          .put("peerBytes", bytes.peers());
    } catch (VfsException e) {
      throw Problem.of(e);
    }
  }
}
