package pcss.ops.bench;

import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ThreadLocalRandom;
import java.util.function.LongSupplier;

/** What lies between the zones: a proxy before each cluster port, with a delay to switch. */
final class Network implements Closeable {
  static final Duration ONE_WAY = Duration.ofMillis(25);
  private static final int CLUSTER_PORTS = 5;

  /** The first of the ports that a node binds, and the first of those that lead to them. */
  record Ports(int bound, int advertised) {}

  private final List<DelayProxy> proxies = new ArrayList<>();
  private final Map<Process, String> zones = new ConcurrentHashMap<>();
  private volatile boolean delayed = true;
  private boolean bypassed;

  /** Lets the nodes that are connected from now on be reached directly, as on one local network. */
  void bypass() {
    bypassed = true;
  }

  void delay(boolean on) {
    delayed = on;
  }

  void place(Process process, String zone) {
    zones.put(process, zone);
  }

  /** Finds ports for a node, which only processes of its own zone reach without the delay. */
  Ports connect(String zone) throws IOException {
    List<ServerSocket> row = freeRow(2 * CLUSTER_PORTS);
    int first = row.get(0).getLocalPort();
    if (bypassed) {
      for (ServerSocket reserved : row) {
        reserved.close();
      }
      return new Ports(first, first);
    }
    for (int i = 0; i < CLUSTER_PORTS; i++) {
      try (ServerSocket forNode = row.get(CLUSTER_PORTS + i)) {
        proxies.add(
            new DelayProxy(row.get(i), forNode.getLocalPort(), caller -> delayTo(zone, caller)));
      }
    }
    return new Ports(first + CLUSTER_PORTS, first);
  }

  private LongSupplier delayTo(String zone, Socket caller) throws IOException {
    List<Process> near =
        zones.keySet().stream().filter(p -> p.isAlive() && zone.equals(zones.get(p))).toList();
    return Callers.isAmong(caller, near) ? () -> 0 : () -> delayed ? ONE_WAY.toNanos() : 0;
  }

  /** Below the range from which the kernel picks the ports of outgoing connections. */
  private static List<ServerSocket> freeRow(int count) throws IOException {
    List<ServerSocket> row = new ArrayList<>();
    for (int port = ThreadLocalRandom.current().nextInt(10_000, 19_000); port < 20_000; port++) {
      try {
        row.add(new ServerSocket(port, 0, InetAddress.getLoopbackAddress()));
      } catch (BindException taken) {
        while (!row.isEmpty()) {
          row.remove(0).close();
        }
      }
      if (row.size() == count) {
        return row;
      }
    }
    throw new IOException("There are no " + count + " free ports in a row below 20000.");
  }

  /** The median time in which a server in another zone echoes a byte. */
  double roundTripMillis() throws IOException, InterruptedException {
    InetAddress loopback = InetAddress.getLoopbackAddress();
    Ports ports = connect("echo");
    try (ServerSocket server = new ServerSocket(ports.bound, 0, loopback);
        Socket near = new Socket(loopback, ports.advertised);
        Socket far = server.accept()) {
      List<Double> times = new ArrayList<>();
      while (times.size() < 20) {
        times.add(
            Lab.seconds(
                () -> {
                  near.getOutputStream().write(1);
                  far.getOutputStream().write(far.getInputStream().read());
                  near.getInputStream().skipNBytes(1);
                }));
      }
      return 1000 * Lab.warmMedian(times);
    }
  }

  @Override
  public void close() throws IOException {
    for (DelayProxy proxy : proxies) {
      proxy.close();
    }
  }
}
