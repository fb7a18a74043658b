package pcss.supernode.rest;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;
import pcss.streaming.tracker.Offer;
import pcss.supernode.delivery.Delivery;
import pcss.supernode.streams.Reel;
import pcss.supernode.streams.Streams;
import pcss.supernode.streams.Video;
import pcss.supernode.streams.Watchable;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Download;

/** {@code /v/{ticket}}: a player's reports to the tracker, and the tracks that it fetches. */
record ViewerRoutes(
    Tickets tickets, Streams streams, Delivery delivery, PeerRoutes peers, Admission admission) {
  static final String PREFIX = "/v/";

  private static final Pattern ROUTE =
      Pattern.compile(
          PREFIX + "([^/]+)(?:(/leave)|/([0-9]{1,9})/([0-9]|chunks|" + Reel.AUDIO + "))?");
  private static final Pattern PEER_ID = Pattern.compile("[\\w.-]{1,100}");
  private static final long MAX_RATE = 1_000_000_000_000L;
  private static final long MAX_PIXELS = 100_000;

  /** The next segment of a live stream is waited for this often and this long. */
  private static final int LOOKS = 50;

  private static final Duration LOOK_EVERY = Duration.ofMillis(100);

  void serve(String raw, Exchange exchange) throws IOException {
    Matcher parts = ROUTE.matcher(raw);
    if (!parts.matches()) {
      throw Problem.ofStatus(404, null);
    }
    exchange.requireMethod(parts.group(3) == null ? List.of("POST") : Exchange.READING);
    Tickets.Holder holder = tickets.open(parts.group(1));
    String link = holder.audience().link();
    if (link != null) {
      peers.count(link, exchange);
    }
    if (parts.group(3) != null) {
      sendTrack(holder, Integer.parseInt(parts.group(3)), parts.group(4), LOOKS, exchange);
      return;
    }
    admission.admit(holder.audience().viewer(), exchange.request());
    if (parts.group(2) != null) {
      delivery.leave(holder.stream(), holder.viewer());
      exchange.sendEmpty(204);
    } else {
      report(holder, exchange);
    }
  }

  private Watchable find(Tickets.Holder holder) throws VfsException {
    return streams.find(holder.audience().viewer().home(), holder.stream());
  }

  private void report(Tickets.Holder holder, Exchange exchange) throws IOException {
    JsonBody body =
        JsonBody.read(
            Request.asInputStream(exchange.request()),
            "width",
            "height",
            "bandwidth",
            "received",
            "maxLayers",
            "unreachable",
            "peer",
            "segment",
            "upload",
            "avoid");
    Watchable stream = find(holder);
    Delivery.Grant grant =
        delivery.report(
            stream.video(),
            new Delivery.Wish(
                holder.viewer(),
                exchange.viewerAddress(),
                body.number("width", 0, MAX_PIXELS).orElse(0),
                body.number("height", 0, MAX_PIXELS).orElse(0),
                (int) body.number("maxLayers", 0, 8).orElse(0),
                body.number("bandwidth", 0, MAX_RATE).orElse(0),
                body.number("received", 0, MAX_RATE).orElse(0),
                !body.texts("unreachable").isEmpty(),
                offer(holder.audience(), body)));
    ObjectNode json = Json.object().put("tracker", grant.tracker());
    json.set("stream", StreamJson.of(streams, stream, holder.audience(), exchange.request()));
    ArrayNode sources = json.putArray("sources");
    for (Delivery.Source source : grant.sources()) {
      int layer = sources.size();
      sources
          .addObject()
          .put("layer", layer)
          .put("kind", source.isPeer() ? "peer" : "node")
          .put("name", source.name())
          .put("zone", source.zone())
          .put("url", source.url());
    }
    delivery.liveOrigins().forEach(json.putArray("nodes")::add);
    exchange.sendJson(200, json);
  }

  /** Null unless the viewer is a peer, and may be one. */
  private @Nullable Offer offer(Audience audience, JsonBody body) {
    String peer = body.optionalText("peer");
    String link = audience.link();
    List<String> avoid = body.texts("avoid").stream().limit(2).toList();
    if (peer == null || link == null || !audience.allowsPeers()) {
      return null;
    } else if (!PEER_ID.matcher(peer).matches()
        || !avoid.stream().allMatch(PEER_ID.asMatchPredicate())) {
      throw Problem.badRequest("A peer's id is the one that its coordinator gave it.");
    }
    return new Offer(
        peer,
        link,
        (int) body.number("segment", 0, Integer.MAX_VALUE).orElse(0),
        body.number("upload", 0, MAX_RATE).orElse(0),
        peers.swarms().uploadRatio(),
        avoid);
  }

  private static ObjectNode chunks(Watchable stream, int segment) throws VfsException {
    ObjectNode json = Json.object();
    for (String track : stream.reel().tracks(segment)) {
      try (Download stored = stream.reel().open(segment, track)) {
        json.set(track, PeerRoutes.json(stored.extents()));
      }
    }
    return json;
  }

  /** A request that waits holds no thread, and counts against no limit. */
  private void sendTrack(
      Tickets.Holder holder, int segment, String track, int looksLeft, Exchange exchange)
      throws IOException {
    Watchable stream = find(holder);
    int segments = stream.segments();
    Request request = exchange.request();
    if (segment == segments
        && stream.video().state() == Video.State.ENCODING
        && stream.video().live()
        && looksLeft > 0) {
      Runnable again =
          () -> {
            try {
              sendTrack(holder, segment, track, looksLeft - 1, exchange);
            } catch (IOException | RuntimeException e) {
              exchange.fail(e);
            }
          };
      request
          .getComponents()
          .getScheduler()
          .schedule(() -> request.getContext().execute(again), LOOK_EVERY);
      return;
    }
    if (segment >= segments) {
      throw VfsException.notFound("The segment " + segment);
    }
    Viewer viewer = holder.audience().viewer();
    admission.admit(viewer, request);
    if (track.equals("chunks")) {
      exchange.sendJson(200, chunks(stream, segment));
      return;
    }
    if (!track.equals("0") && !track.equals(Reel.AUDIO)) {
      // The base is small, and must never wait behind somebody's upper layer.
      Admission.Slot slot = admission.transfer(viewer);
      Request.addCompletionListener(request, failure -> slot.close());
    }
    byte[] bytes = delivery.read(stream, segment, track);
    Replies.send(exchange.response(), 200, "application/octet-stream", bytes, exchange.callback());
  }
}
