package pcss.supernode.rest;

import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.atomic.AtomicLongArray;
import java.util.concurrent.atomic.DoubleAdder;
import java.util.concurrent.atomic.LongAdder;
import java.util.stream.IntStream;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.RequestLog;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.NanoTime;
import pcss.supernode.metrics.Metrics;
import pcss.supernode.metrics.Sheet;

/** Counts finished requests by route. Thread-safe. */
final class RequestCounts implements RequestLog, Metrics.Source {
  /** A path comes from a stranger and may hold a secret, so only these become labels. */
  private static final Set<String> API_ROUTES =
      Set.of(
          "files",
          "folders",
          "entries",
          "digests",
          "zips",
          "thumbnails",
          "peer-chunks",
          "peer-tickets",
          "peer-seats",
          "server",
          "move",
          "copy",
          "versions",
          "trash",
          "uploads",
          "search",
          "shares",
          "streams",
          "users",
          "me",
          "session",
          "cluster");

  private static final double[] SECONDS = {
    0.001, 0.005, 0.025, 0.1, 0.5, 2.5, 10, 60, Double.POSITIVE_INFINITY
  };

  private static final class Tally {
    final AtomicLongArray byStatusClass = new AtomicLongArray(10);
    final AtomicLongArray byDuration = new AtomicLongArray(SECONDS.length);
    final DoubleAdder seconds = new DoubleAdder();
    final LongAdder received = new LongAdder();
    final LongAdder sent = new LongAdder();
  }

  private final Map<String, Tally> routes = new ConcurrentHashMap<>();

  @Override
  public void log(Request request, Response response) {
    String path = Objects.requireNonNullElse(request.getHttpURI().getPath(), "");
    Tally tally = routes.computeIfAbsent(routeOf(path), route -> new Tally());
    double seconds = NanoTime.since(request.getBeginNanoTime()) / 1e9;
    int bucket = 0;
    while (seconds > SECONDS[bucket]) {
      bucket++;
    }
    tally.byDuration.incrementAndGet(bucket);
    tally.seconds.add(seconds);
    tally.received.add(Math.max(0, Request.getContentBytesRead(request)));
    tally.sent.add(Math.max(0, Response.getContentBytesWritten(response)));
    tally.byStatusClass.incrementAndGet(response.getStatus() / 100);
  }

  private static String routeOf(String path) {
    if (path.startsWith(FrontHandler.API + "/")) {
      int start = FrontHandler.API.length() + 1;
      int end = path.indexOf('/', start);
      String route = path.substring(start, end < 0 ? path.length() : end);
      return API_ROUTES.contains(route) ? route : "other";
    } else if (path.startsWith(LinkRoutes.PREFIX)) {
      return "link";
    }
    return path.startsWith(ViewerRoutes.PREFIX) ? "video" : "other";
  }

  @Override
  public void report(Sheet sheet) {
    routes.forEach((route, tally) -> report(route, tally, sheet));
  }

  private static void report(String route, Tally tally, Sheet sheet) {
    for (int kind = 1; kind <= 5; kind++) {
      long count = tally.byStatusClass.get(kind);
      sheet.counter(
          "http_requests", "Finished requests.", count, "route", route, "status", kind + "xx");
    }
    sheet.histogram(
        "http_request_duration_seconds",
        "From a request's first byte to its answer's last.",
        SECONDS,
        IntStream.range(0, SECONDS.length).mapToLong(tally.byDuration::get).toArray(),
        tally.seconds.sum(),
        "route",
        route);
    sheet.counter(
        "http_received_bytes", "Bodies of requests.", tally.received.sum(), "route", route);
    sheet.counter("http_sent_bytes", "Bodies of answers.", tally.sent.sum(), "route", route);
  }
}
