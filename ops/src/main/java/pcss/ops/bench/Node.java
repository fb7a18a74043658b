package pcss.ops.bench;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.UUID;
import java.util.concurrent.ThreadLocalRandom;
import java.util.zip.CRC32C;
import org.jspecify.annotations.Nullable;

/** A server in a zone of the {@link Network}, and a client beside it that shows a token. */
final class Node {
  private static final byte[] NOTHING = new byte[0];

  /** A file that has been stored. */
  record Stored(String route, long checksum) {}

  final String zone;
  private final Lab lab;
  private final Network network;
  private final Network.Ports ports;
  private final Path home;
  private @Nullable Process process;
  private @Nullable Product product;
  private String authorization = Product.authorization();

  Node(Lab lab, Network network, String zone) throws IOException {
    this.lab = lab;
    this.network = network;
    this.zone = zone;
    this.ports = network.connect(zone);
    this.home = lab.newFolder("node" + ports.bound());
  }

  /** Returns the seconds until it is ready. {@code caches} is the YAML of {@code cluster.cache}. */
  @CanIgnoreReturnValue
  double start(String caches, List<String> arguments) throws IOException, InterruptedException {
    String settings =
        "{zone: %s, clusterPort: %s, cluster: {advertise: '127.0.0.1:%s', cache: {%s}}}"
            .formatted(zone, ports.bound(), ports.advertised(), caches);
    List<Object> all = new ArrayList<>(arguments);
    all.add(Files.writeString(home.resolve("pcss.yml"), settings));
    boolean first = product == null;
    product =
        new Product(
            lab,
            home.resolve("data"),
            "",
            all,
            launched -> {
              process = launched;
              network.place(launched, zone);
            });
    if (first) {
      byte[] name = Product.JSON.writeValueAsBytes(Map.of("name", "bench" + ports.bound()));
      authorization = "Bearer " + call("POST", "/me/tokens", name).path("token").asText();
    }
    return product().startSeconds;
  }

  Product product() {
    return Objects.requireNonNull(product);
  }

  boolean isRunning() {
    return process != null && process.isAlive();
  }

  /** Sends a signal, such as {@code STOP}. */
  void signal(String name) throws IOException, InterruptedException {
    lab.processes.run("sh", "-c", "kill -" + name + " " + Objects.requireNonNull(process).pid());
  }

  void kill() {
    if (process != null) {
      process.destroyForcibly().onExit().join();
    }
  }

  @CanIgnoreReturnValue
  private JsonNode call(String method, String route, byte[] body) throws IOException {
    try (InputStream answer = product().open(authorization, method, route, body)) {
      return Product.JSON.readTree(answer.readAllBytes());
    }
  }

  JsonNode status() throws IOException {
    return call("GET", "/cluster", NOTHING);
  }

  /** This node's own entry in its status. */
  JsonNode self() throws IOException {
    return status()
        .path("nodes")
        .valueStream()
        .filter(node -> node.path("self").asBoolean())
        .findAny()
        .orElseThrow();
  }

  String invite() throws IOException {
    return call("POST", "/cluster/invites", NOTHING).path("invite").asText();
  }

  void remove(String id) throws IOException {
    call("DELETE", "/cluster/nodes/" + id, NOTHING);
  }

  /** Stores random bytes under a new name. */
  @CanIgnoreReturnValue
  Stored write(int bytes) throws IOException {
    byte[] body = new byte[bytes];
    ThreadLocalRandom.current().nextBytes(body);
    CRC32C sum = new CRC32C();
    sum.update(body);
    Stored file = new Stored(newRoute(), sum.getValue());
    call("PUT", file.route, body);
    return file;
  }

  void upload(Path file) throws IOException, InterruptedException {
    List<String> login = List.of("-H", "Authorization: " + authorization);
    lab.processes.run("curl", HttpBench.curl(), login, "-T", file, product().url(newRoute()));
  }

  private static String newRoute() {
    return "/files/" + UUID.randomUUID();
  }

  /** Fails unless the bytes are those that were stored. */
  void read(Stored file) throws IOException {
    CRC32C sum = new CRC32C();
    byte[] buffer = new byte[128 << 10];
    try (InputStream in = product().open(authorization, "GET", file.route, NOTHING)) {
      for (int count = in.read(buffer); count >= 0; count = in.read(buffer)) {
        sum.update(buffer, 0, count);
      }
    }
    if (sum.getValue() != file.checksum) {
      throw new IOException(file.route + " came back with other bytes.");
    }
  }

  void head(Stored file) throws IOException {
    call("HEAD", file.route, NOTHING);
  }
}
