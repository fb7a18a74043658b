package pcss.ops.clients;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Map;
import pcss.ops.ShortLife;

/** A server from the real launcher, which keeps its ports when it is started again. */
final class Server implements AutoCloseable {
  static final String PASSWORD = "correct-horse";
  static final Path LAUNCHER = Path.of("..", "pcss").toAbsolutePath().normalize();

  final Path home;
  final Path data;
  int httpPort;
  int sftpPort;
  String hostKey;
  private final Shell admin;
  private Process process;
  private int users;

  Server(Path home) throws IOException {
    this(home, home.resolve("data"));
  }

  Server(Path home, Path data) throws IOException {
    this.home = home;
    this.data = data;
    start();
    admin = new Shell(this, "admin");
  }

  void start() throws IOException {
    Path out = home.resolve("server.out");
    ProcessBuilder builder =
        new ProcessBuilder(
            LAUNCHER.toString(),
            "serve",
            "--json",
            "--data",
            data.toString(),
            "--http-port",
            "" + httpPort,
            "--sftp-port",
            "" + sftpPort);
    builder
        .environment()
        .putAll(Map.of("PCSS_ADMIN_PASSWORD", PASSWORD, "JAVA_OPTS", ShortLife.OPTIONS));
    process =
        builder
            .redirectOutput(out.toFile())
            .redirectError(home.resolve("server.log").toFile())
            .start();
    await()
        .atMost(Duration.ofMinutes(3))
        .until(() -> !process.isAlive() || Files.readString(out).endsWith("}\n"));
    assertThat(process.isAlive()).as(log()).isTrue();
    JsonNode ready = new ObjectMapper().readTree(out.toFile());
    httpPort = URI.create(ready.get("url").asText()).getPort();
    sftpPort = ready.get("sftpPort").asInt();
    hostKey = ready.get("hostKey").asText();
  }

  String log() throws IOException {
    return Files.readString(home.resolve("server.log"));
  }

  Shell admin() {
    return admin;
  }

  /** A user with an empty drive and a key. */
  Shell newUser() throws IOException {
    String name = "user" + ++users;
    admin.run("api /users -d '{\"name\": \"" + name + "\", \"password\": \"" + PASSWORD + "\"}'");
    Shell user = new Shell(this, name);
    user.run("add_key key -t ed25519");
    return user;
  }

  void kill() {
    process.destroyForcibly().onExit().join();
  }

  void stop() {
    process.destroy();
    process.onExit().join();
  }

  /** Whatever a test did, the data must be sound and the server must have met no bug. */
  @Override
  public void close() throws IOException {
    stop();
    assertThat(log()).doesNotContain("Exception");
    assertThat(admin.run("pcss fsck --data \"$DATA\"")).contains("all is well");
  }
}
