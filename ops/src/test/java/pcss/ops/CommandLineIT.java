package pcss.ops;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

/** The real launcher, called through a link from another directory, in a POSIX locale. */
@Timeout(180)
class CommandLineIT {
  private static final ObjectMapper JSON = new ObjectMapper();

  @TempDir Path home;
  private final Map<String, String> environment = new HashMap<>();
  private final List<Process> started = new ArrayList<>();

  private record Run(Process process, Path out, Path err) {
    List<String> linesUntilReady() throws IOException {
      await()
          .atMost(Duration.ofSeconds(150))
          .until(() -> !process.isAlive() || Files.readString(out).contains("sshfs"));
      assertThat(process.isAlive()).as(Files.readString(err)).isTrue();
      return Files.readAllLines(out);
    }

    void stop() throws InterruptedException {
      process.destroy();
      process.waitFor();
    }

    void assertFailsWithOneLine(String cause) throws IOException, InterruptedException {
      assertThat(process.waitFor()).isNotZero();
      assertThat(Files.readAllLines(err)).singleElement().asString().contains(cause);
      assertThat(out).isEmptyFile();
    }
  }

  @BeforeEach
  void linkTheLauncher() throws IOException {
    Files.createSymbolicLink(home.resolve("pcss"), Path.of("..", "pcss").toRealPath());
    environment.putAll(Map.of("HOME", home.toString(), "XDG_DATA_HOME", "", "LC_ALL", "POSIX"));
    environment.put("PCSS_ADMIN_PASSWORD", "");
  }

  @AfterEach
  void endWhatIsLeft() {
    started.forEach(process -> process.destroyForcibly().onExit().join());
  }

  /** Runs a shell line, so that the test's own locale cannot change the arguments' bytes. */
  private Run pcss(String arguments) throws IOException {
    Path script = Files.createTempFile(home, "run", ".sh");
    Files.writeString(script, "exec ./pcss " + arguments);
    Path out = Files.createTempFile(home, "out", "");
    Path err = Files.createTempFile(home, "err", "");
    ProcessBuilder builder = new ProcessBuilder("sh", script.toString()).directory(home.toFile());
    builder.environment().putAll(environment);
    Process process = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    started.add(process);
    return new Run(process, out, err);
  }

  private Run serve(String arguments) throws IOException {
    return pcss("serve --http-port 0 --sftp-port 0 " + arguments);
  }

  private static int logIn(String url, String password) throws IOException, InterruptedException {
    String basic = Base64.getEncoder().encodeToString(("admin:" + password).getBytes(UTF_8));
    HttpRequest request =
        HttpRequest.newBuilder(URI.create(url + "/api/v1/me"))
            .header("Authorization", "Basic " + basic)
            .build();
    return HttpClient.newHttpClient()
        .send(request, HttpResponse.BodyHandlers.discarding())
        .statusCode();
  }

  @Test
  void serveSaysHowToConnectAndStopsQuietly() throws Exception {
    environment.put("PCSS_ADMIN_PASSWORD", "given");
    Run server = serve("");
    List<String> lines = server.linesUntilReady();

    assertThat(lines)
        .singleElement()
        .asString()
        .startsWith("ready")
        .contains("sftp -P ", "-o idmap=user,reconnect admin@127.0.0.1:/");
    assertThat(logIn(lines.get(0).split(" +", -1)[1], "given")).isEqualTo(200);
    assertThat(home.resolve(".local/share/pcss")).isNotEmptyDirectory();
    assertThat(server.process().info().command().orElseThrow()).endsWith("java");
    serve("").assertFailsWithOneLine(".local/share/pcss");
    server.stop();
    assertThat(Files.readString(server.err())).isEmpty();
  }

  @Test
  void aLostPasswordIsResetFromTheDataDirectory() throws Exception {
    Run first = serve("--data store --json");
    String lost = JSON.readTree(first.linesUntilReady().get(0)).get("password").asText();
    first.stop();

    Run reset = pcss("user reset-password admin --data store --json");
    assertThat(reset.process().waitFor()).isZero();
    String password = JSON.readTree(reset.out().toFile()).get("password").asText();

    JsonNode ready = JSON.readTree(serve("--data store --json").linesUntilReady().get(0));
    assertThat(logIn(ready.get("url").asText(), password)).isEqualTo(200);
    assertThat(logIn(ready.get("url").asText(), lost)).isEqualTo(401);

    Run whileServed = pcss("user reset-password admin --data store --json");
    assertThat(whileServed.process().waitFor()).isZero();
    String third = JSON.readTree(whileServed.out().toFile()).get("password").asText();
    assertThat(logIn(ready.get("url").asText(), third)).isEqualTo(200);
  }

  @Test
  void mistakesGetOneSentence() throws Exception {
    Files.writeString(home.resolve("file"), "colour: blue");

    serve("--colour").assertFailsWithOneLine("--colour");
    serve("file").assertFailsWithOneLine("colour is not a setting");
    serve("--data file/below").assertFailsWithOneLine("file/below");
    pcss("serve --http-port 99999 --sftp-port 0").assertFailsWithOneLine("65535");
    pcss("user reset-password admin --data données").assertFailsWithOneLine("données is not");
    pcss("node list --data nowhere").assertFailsWithOneLine("No node is serving");
    serve("--data store --edge 1").assertFailsWithOneLine("--edge needs --join");
    environment.put("JAVA_HOME", home.toString());
    pcss("--help").assertFailsWithOneLine("Java 17");
  }
}
