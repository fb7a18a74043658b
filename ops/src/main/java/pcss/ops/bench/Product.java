package pcss.ops.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLEncoder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import pcss.supernode.accounts.Accounts;
import pcss.vfs.DrivePath;
import pcss.vfs.Precondition;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/** A pcss server, started by the launcher that started this benchmark. */
final class Product {
  static final String USER = "admin";
  static final String SMALL_HEAP = "-Xmx256m";

  static final ObjectMapper JSON = new ObjectMapper();
  private static final String PASSWORD = Accounts.generatePassword();

  final double startSeconds;
  private final Processes.Running server;
  private final JsonNode ready;

  /** Makes the content of the file with a number, and says where it goes. */
  interface Seeder {
    Map.Entry<String, byte[]> file(int number);
  }

  Product(Lab lab, Path data, String javaOptions) throws IOException, InterruptedException {
    this(lab, data, javaOptions, List.of(), process -> {});
  }

  /** {@code launched} is given the process before the server is ready. */
  Product(Lab lab, Path data, String javaOptions, List<?> arguments, Consumer<Process> launched)
      throws IOException, InterruptedException {
    String options = System.getenv().getOrDefault("JAVA_OPTS", "") + " " + javaOptions;
    long began = System.nanoTime();
    Processes.Running started =
        lab.processes.start(
            Map.of("PCSS_ADMIN_PASSWORD", PASSWORD, "JAVA_OPTS", options),
            launcher(),
            List.of("serve", "--json", "--http-port", 0, "--sftp-port", 0, "--data", data),
            arguments);
    launched.accept(started.process());
    started.await(() -> readyLine(started).isPresent());
    startSeconds = (System.nanoTime() - began) / 1e9;
    server = started;
    ready = JSON.readTree(readyLine(started).orElseThrow());
  }

  private static String launcher() throws IOException {
    String launcher = System.getProperty("pcss.launcher");
    if (launcher == null) {
      throw new IOException("Start the benchmarks with the pcss launcher.");
    }
    return launcher;
  }

  /** The seconds from the launcher to the end of a client command, which must succeed. */
  double timeClient(Lab lab, String token, List<?> arguments)
      throws IOException, InterruptedException {
    Map<String, String> login = Map.of("PCSS_URL", ready.path("url").asText(), "PCSS_TOKEN", token);
    long began = System.nanoTime();
    Processes.Running client = lab.processes.start(login, launcher(), arguments);
    if (client.process().waitFor() != 0) {
      throw client.failure();
    }
    return (System.nanoTime() - began) / 1e9;
  }

  private static Optional<String> readyLine(Processes.Running server) throws IOException {
    return server.output().lines().filter(line -> line.matches("\\{.*\"ready\".*}")).findFirst();
  }

  /** Stores files {@code [from, to)} in a data directory that is not being served. */
  static void seed(Path data, int from, int to, Seeder seeder) throws IOException {
    try (Storage storage = Storage.open(data)) {
      Accounts accounts = Accounts.open(storage);
      if (accounts.users().isEmpty()) {
        accounts.create(USER, PASSWORD, true, OptionalLong.empty());
      }
      Drive drive = storage.drive(accounts.user(USER).driveId());
      IntStream.range(from, to)
          .parallel()
          .mapToObj(seeder::file)
          .forEach(
              file -> {
                try {
                  InputStream body = new ByteArrayInputStream(file.getValue());
                  drive.put(DrivePath.parse(file.getKey()), body, -1, Precondition.NONE, null);
                } catch (IOException e) {
                  throw new UncheckedIOException(e);
                }
              });
    } catch (UncheckedIOException e) {
      throw new IOException("The files to measure were not stored: " + e.getMessage(), e);
    }
  }

  String url(String route) {
    return ready.path("url").asText() + "/api/v1" + route;
  }

  static String authorization() {
    return "Basic " + Base64.getEncoder().encodeToString((USER + ":" + PASSWORD).getBytes(UTF_8));
  }

  /** One request on a kept-alive connection, which must succeed. */
  @CanIgnoreReturnValue
  byte[] call(String method, String route, byte[] body) throws IOException {
    try (InputStream answer = open(authorization(), method, route, body)) {
      return answer.readAllBytes();
    }
  }

  /** Sends a request, which must succeed, and returns the answer's body. */
  InputStream open(String authorization, String method, String route, byte[] body)
      throws IOException {
    HttpURLConnection http = (HttpURLConnection) URI.create(url(route)).toURL().openConnection();
    http.setRequestMethod(method);
    http.setRequestProperty("Authorization", authorization);
    http.setRequestProperty("Accept", "*/*");
    if (body.length > 0) {
      http.setDoOutput(true);
      http.getOutputStream().write(body);
    }
    return http.getInputStream();
  }

  long hits(String query) throws IOException {
    String route = "/search?limit=20&q=" + URLEncoder.encode(query, UTF_8);
    return JSON.readTree(call("GET", route, new byte[0])).path("total").asLong();
  }

  void await(Processes.Check condition) throws IOException, InterruptedException {
    server.await(condition);
  }

  SshTarget overSftp(SshClient client) throws IOException {
    call("POST", "/me/keys", JSON.writeValueAsBytes(Map.of("key", client.publicKey())));
    return new SshTarget("pcss", USER, ready.path("sftpPort").asInt(), "", List.of());
  }

  /** The resident memory of the server and its children, in millions of bytes. */
  double residentMegabytes() throws IOException {
    long kibibytes = 0;
    Process process = server.process();
    for (ProcessHandle each :
        Stream.concat(Stream.of(process.toHandle()), process.descendants()).toList()) {
      for (String line : Files.readAllLines(Path.of("/proc/" + each.pid() + "/status"))) {
        if (line.startsWith("VmRSS:")) {
          kibibytes += Long.parseLong(line.replaceAll("\\D", ""));
        }
      }
    }
    return kibibytes * 1024 / 1e6;
  }

  void stop() throws InterruptedException {
    server.stop();
  }

  @Override
  public String toString() {
    return "pcss";
  }
}
