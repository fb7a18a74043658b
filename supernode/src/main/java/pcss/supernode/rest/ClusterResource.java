package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import jakarta.annotation.security.RolesAllowed;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import jakarta.ws.rs.PathParam;
import jakarta.ws.rs.Produces;
import jakarta.ws.rs.QueryParam;
import jakarta.ws.rs.core.Response;
import java.io.IOException;
import java.io.InputStream;
import java.time.Duration;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.Cluster;
import pcss.supernode.cluster.ClusterStatus;
import pcss.supernode.cluster.reading.CacheStats;
import pcss.supernode.cluster.roster.Member;
import pcss.vfs.VfsException;

/** The administration of nodes. */
@Path("cluster")
@RolesAllowed(Caller.ADMIN)
@Produces(Json.MEDIA_TYPE)
final class ClusterResource {
  private static final long DEFAULT_INVITE_SECONDS = 3600;
  private static final long MAX_INVITE_SECONDS = 7 * 24 * 3600;

  private final Cluster cluster;

  ClusterResource(Cluster cluster) {
    this.cluster = cluster;
  }

  @GET
  public ObjectNode status() throws VfsException {
    ClusterStatus status = cluster.status();
    ObjectNode json = Json.object();
    ArrayNode nodes = json.putArray("nodes");
    status.nodes().forEach(node -> nodes.add(json(node)));
    json.put("quorum", status.quorum())
        .put("copies", status.copies())
        .put("underReplicated", status.underReplicated())
        .put("unavailable", status.unavailable());
    status.warnings().forEach(json.putArray("warnings")::add);
    ClusterStatus.Running running = status.running();
    if (running != null) {
      json.put("repairedBytes", running.bytesRepaired()).put("dhtNodes", running.referenceNodes());
      json.putObject("journal")
          .put("position", running.position())
          .put("firstInLog", running.firstInLog());
      json.set("cache", json(running.cache()));
    }
    return json;
  }

  private static ObjectNode json(ClusterStatus.NodeStatus node) {
    Member member = node.member();
    return Json.object()
        .put("id", member.id())
        .put("zone", member.zone())
        .put("voter", node.voter())
        .put("state", node.up() ? "up" : "down")
        .put("leader", node.leader())
        .put("self", node.self())
        .put("address", member.address().port() == 0 ? null : member.address().toString())
        .put("edgeLevel", member.edge() ? Integer.valueOf(member.level()) : null)
        .put("draining", member.draining())
        .put(
            "freeBytes",
            node.freeBytes().isPresent() ? Long.valueOf(node.freeBytes().getAsLong()) : null)
        .put(
            "roundTripMillis",
            node.up()
                ? Double.valueOf(Math.round(node.roundTrip().toNanos() / 1e4) / 100.0)
                : null);
  }

  private static ObjectNode json(CacheStats cache) {
    return Json.object()
        .put("memoryHits", cache.memoryHits())
        .put("diskHits", cache.diskHits())
        .put("edgeFetches", cache.edgeFetches())
        .put("holderFetches", cache.holderFetches())
        .put("memoryBytes", cache.memoryBytes())
        .put("diskBytes", cache.diskBytes())
        .put("edgeFailures", cache.edgeFailures())
        .put("diskFaults", cache.diskFaults())
        .put("references", cache.references())
        .put("cachedLookups", cache.cachedLookups())
        .put("neighbourLookups", cache.neighbourLookups())
        .put("ownerLookups", cache.ownerLookups())
        .put("failedLookups", cache.failedLookups())
        .put("staleReferences", cache.staleReferences())
        .put("lookupNanos", cache.lookupNanos())
        .put("feedFetches", cache.feedFetches())
        .put("relayed", cache.relayed());
  }

  @POST
  @Path("invites")
  public Response invite(InputStream in) throws IOException {
    long seconds =
        JsonBody.read(in, "seconds")
            .number("seconds", 1, MAX_INVITE_SECONDS)
            .orElse(DEFAULT_INVITE_SECONDS);
    Cluster.Invitation made = cluster.invite(Duration.ofSeconds(seconds));
    ObjectNode json =
        Json.object()
            .put("invite", made.invite())
            .put("expires", made.expires().toString())
            .put("address", made.address().toString());
    return Response.status(201).entity(json).build();
  }

  @PATCH
  @Path("nodes/{id}")
  public void change(@PathParam("id") String id, InputStream in) throws IOException {
    Boolean draining = JsonBody.read(in, "draining").optionalFlag("draining");
    if (draining == null) {
      throw Problem.badRequest("The field \"draining\" is missing.");
    }
    cluster.departures().setDraining(id, draining);
  }

  @DELETE
  @Path("nodes/{id}")
  public void remove(@PathParam("id") String id, @QueryParam("force") @Nullable String force)
      throws VfsException {
    if (force != null && !force.matches("true|false")) {
      throw Problem.badRequest("The parameter force must be true or false.");
    }
    cluster.departures().remove(id, "true".equals(force));
  }
}
