package pcss.supernode.rest;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.util.ArrayList;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpHeader;
import org.eclipse.jetty.server.Request;
import pcss.streaming.encoding.Encoder;
import pcss.streaming.plain.Footage;
import pcss.streaming.plain.Hls;
import pcss.streaming.plain.WebmFile;
import pcss.supernode.shares.Home;
import pcss.supernode.streams.Streams;
import pcss.supernode.streams.Video;
import pcss.supernode.streams.Watchable;
import pcss.vfs.CatchUp;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;

/** {@code /streams}, below the API and below a link. */
final class StreamRoutes {
  static final String PREFIX = "/streams";

  private static final Pattern ROUTE = Pattern.compile(PREFIX + "/([^/]+)(/[a-z]+)?(?:/(.+))?");

  /** A request about one stream. {@code name} is what follows "hls/". */
  private record Call(Audience audience, Watchable stream, String name, Exchange exchange) {}

  /** Answers one method of one route. */
  private interface Route {
    void serve(Call call) throws IOException;
  }

  private final Streams streams;
  private final Hls hls;
  private final Tickets tickets;
  private final Admission admission;
  private final Map<String, Map<String, Route>> routes;

  StreamRoutes(Streams streams, Hls hls, Tickets tickets, Admission admission) {
    this.streams = streams;
    this.hls = hls;
    this.tickets = tickets;
    this.admission = admission;
    this.routes =
        Map.of(
            "", Map.of("GET", this::get, "DELETE", this::delete),
            "/live", Map.of("PUT", this::publish),
            "/viewers", Map.of("POST", this::issueTicket),
            "/video", Map.of("GET", this::video, "HEAD", this::video),
            "/hls/{name}", Map.of("GET", this::hls));
  }

  /** Each as "METHOD /path". */
  List<String> table() {
    List<String> all = new ArrayList<>(List.of("POST " + PREFIX));
    routes.forEach(
        (end, by) -> by.keySet().forEach(method -> all.add(method + " " + PREFIX + "/{id}" + end)));
    return all;
  }

  /** Serves what follows the API's or a link's prefix. A visitor's drive refuses every change. */
  void serve(Audience audience, String raw, Exchange exchange) throws IOException {
    if (raw.equals(PREFIX)) {
      exchange.requireMethod(List.of("POST"));
      start(audience, exchange);
      return;
    }
    Matcher parts = ROUTE.matcher(raw);
    String name = parts.matches() ? Objects.requireNonNullElse(parts.group(3), "") : null;
    Map<String, Route> methods =
        name == null
            ? null
            : routes.get(
                Objects.requireNonNullElse(parts.group(2), "") + (name.isEmpty() ? "" : "/{name}"));
    if (name == null || methods == null) {
      throw Problem.ofStatus(404, null);
    }
    Set<String> allowed = new HashSet<>(methods.keySet());
    if (allowed.contains("GET")) {
      allowed.add("HEAD");
    }
    exchange.requireMethod(allowed);
    Watchable stream = streams.find(audience.viewer().home(), parts.group(1));
    requireNonNull(methods.get(exchange.isHead() ? "GET" : exchange.method()))
        .serve(new Call(audience, stream, name, exchange));
  }

  private void start(Audience audience, Exchange exchange) throws IOException {
    JsonBody body = JsonBody.read(Request.asInputStream(exchange.request()), "path", "live");
    Home home = audience.viewer().home();
    DrivePath path = body.path("path");
    Optional<Watchable> known = body.flag("live") ? Optional.empty() : streams.of(home, path);
    if (known.isPresent()) {
      send(200, known.get(), audience, exchange);
      return;
    }
    Optional<String> missing = Encoder.missing();
    if (missing.isPresent()) {
      throw new Problem(501, missing.get());
    }
    Watchable made = body.flag("live") ? streams.startLive(home, path) : streams.start(home, path);
    String address = exchange.request().getHttpURI().getPath() + "/" + made.video().id();
    exchange.response().getHeaders().put(HttpHeader.LOCATION, address);
    send(201, made, audience, exchange);
  }

  private void send(int status, Watchable stream, Audience audience, Exchange exchange)
      throws VfsException {
    exchange.sendJson(status, StreamJson.of(streams, stream, audience, exchange.request()));
  }

  private void get(Call call) throws VfsException {
    send(200, call.stream, call.audience, call.exchange);
  }

  private void delete(Call call) throws VfsException {
    streams.delete(call.stream);
    call.exchange.sendEmpty(204);
  }

  private void publish(Call call) throws IOException {
    Viewer viewer = call.audience.viewer();
    try (Admission.Slot unused = admission.transfer(viewer)) {
      streams.publish(
          call.stream, viewer.whileValid(Request.asInputStream(call.exchange.request())));
    }
    send(200, streams.find(viewer.home(), call.stream.video().id()), call.audience, call.exchange);
  }

  private void issueTicket(Call call) {
    String ticket = tickets.issue(call.audience, call.stream.video().id());
    call.exchange.sendJson(201, Json.object().put("ticket", ticket));
  }

  private void video(Call call) throws IOException {
    Video video = call.stream.video();
    if (video.state() != Video.State.READY) {
      throw call.stream.notReady();
    }
    Footage footage = call.stream.footage();
    int all = footage.layout().layers().size();
    String asked = call.exchange.parameter("layers");
    long layers = asked == null ? all : Values.count("layers", asked);
    if (layers < 1 || layers > all) {
      throw Problem.badRequest("layers must be from 1 to " + all + ".");
    }
    WebmFile webm = new WebmFile(footage, (int) layers);
    Entry file = call.stream.file();
    Entry shown =
        new Entry(
            file.id(),
            file.path(),
            file.type(),
            webm.length(),
            file.modified(),
            file.accessed(),
            file.mode(),
            video.id() + "-" + layers,
            null);
    String name = file.name().replaceFirst("(\\.[^.]*)?$", ".webm");
    Viewer viewer = call.audience.viewer();
    PathRoutes.Call about =
        new PathRoutes.Call(
            viewer, CatchUp.NONE, viewer.home().areaOf(file.path()), file.path(), call.exchange);
    new FileRoutes(admission).send(about, shown, name, FileSender.Source.of(webm));
  }

  private void hls(Call call) throws IOException {
    Admission.Slot slot = admission.transfer(call.audience.viewer());
    Request.addCompletionListener(call.exchange.request(), failure -> slot.close());
    String name = call.name;
    if (name.equals(Hls.MASTER)) {
      call.exchange.response().getHeaders().add(HttpHeader.VARY, "User-Agent");
      name = Browsers.failsOnMixedCodecs(call.exchange.request()) ? Hls.VP9_MASTER : name;
    }
    Hls.Part part =
        hls.get(call.stream.video().id(), call.stream.footage(), name)
            .orElseThrow(() -> VfsException.notFound("The part " + call.name));
    Replies.send(
        call.exchange.response(), 200, part.mediaType(), part.bytes(), call.exchange.callback());
  }
}
