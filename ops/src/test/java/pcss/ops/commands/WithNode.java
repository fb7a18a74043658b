package pcss.ops.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.UncheckedIOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicInteger;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.extension.BeforeAllCallback;
import org.junit.jupiter.api.extension.ExtensionContext;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.io.TempDir;
import pcss.client.Entry;
import pcss.client.PcssClient;
import pcss.client.cli.Terminal;
import pcss.client.wire.Json;
import pcss.ops.Main;
import pcss.supernode.node.LocalAccess;
import pcss.supernode.node.Node;
import pcss.supernode.node.NodeSettings;
import pcss.vfs.LocalFiles;

/** One node in this JVM for all tests of the client, and a new user for each test. */
@Timeout(120)
abstract class WithNode {
  static final String PASSWORD = "correct: horse";
  static final int MIB = 1 << 20;
  static final List<String> AWKWARD =
      List.of(
          "a b",
          "100%",
          "%41%2F",
          "q?x=1&y#z",
          "a+b;c",
          "été 日本 😀",
          "-r",
          "back\\slash",
          "[x%25]",
          "it's \"so\"",
          "line\nbreak",
          "file:x",
          "...",
          "n".repeat(255));

  private static final AtomicInteger USERS = new AtomicInteger();
  static Node node;
  static Path data;

  @RegisterExtension
  static final BeforeAllCallback SERVE =
      context ->
          context
              .getRoot()
              .getStore(ExtensionContext.Namespace.GLOBAL)
              .getOrComputeIfAbsent(WithNode.class, key -> serve());

  @TempDir Path home;
  final Map<String, String> environment = new HashMap<>();
  String user;
  String token;
  PcssClient drive;

  private static AutoCloseable serve() {
    try {
      data = Files.createTempDirectory("pcss");
      node =
          Node.start(NodeSettings.defaults().data(data).httpPort(0).sftpPort(0), PASSWORD, p -> {});
    } catch (IOException e) {
      throw new UncheckedIOException(e);
    }
    return () -> {
      node.close();
      LocalFiles.deleteTree(data);
    };
  }

  static String url() {
    return node.webAddress().toString();
  }

  static void asAdmin(String method, String route, JsonNode body) throws IOException {
    String local = LocalAccess.of(data).orElseThrow().token();
    try (PcssClient admin = PcssClient.builder(url()).token(local).build()) {
      admin.call(method, route, Json.write(body));
    }
  }

  static String addUser() throws IOException {
    String name = "user" + USERS.incrementAndGet();
    asAdmin("POST", "/users", Json.object().put("name", name).put("password", PASSWORD));
    return name;
  }

  @BeforeEach
  void logIn() throws IOException {
    user = addUser();
    try (PcssClient first = PcssClient.builder(url()).password(user, PASSWORD).build()) {
      token =
          Json.read(first.call("POST", "/me/tokens", "{\"name\": \"test\"}")).get("token").asText();
    }
    drive = PcssClient.builder(url()).token(token).build();
    environment.putAll(Map.of("HOME", home.toString(), "PCSS_URL", url(), "PCSS_TOKEN", token));
  }

  @AfterEach
  void closeTheClient() {
    drive.close();
  }

  static byte[] random(int size) {
    byte[] bytes = new byte[size];
    new SplittableRandom(size).nextBytes(bytes);
    return bytes;
  }

  /** AssertJ compares large arrays slowly, and prints them whole. */
  static void assertSame(byte[] actual, byte[] expected) {
    assertThat(Arrays.mismatch(actual, expected)).as("the first difference").isNegative();
  }

  @CanIgnoreReturnValue
  Entry write(String path, String text) throws IOException {
    return drive.write(path, new ByteArrayInputStream(text.getBytes(UTF_8)));
  }

  byte[] bytes(String path) throws IOException {
    try (InputStream in = drive.read(path)) {
      return in.readAllBytes();
    }
  }

  String text(String path) throws IOException {
    return new String(bytes(path), UTF_8);
  }

  List<String> names(String folder) throws IOException {
    return drive.list(folder).stream().map(Entry::name).toList();
  }

  record Run(int status, String out, String err) {
    @CanIgnoreReturnValue
    String ok() {
      assertThat(status).as(err).isZero();
      return out;
    }

    JsonNode json() throws IOException {
      return Json.read(ok());
    }

    void failsWith(String cause) {
      assertThat(status).isNotZero();
      assertThat(err.lines()).singleElement().asString().contains(cause).endsWith(".");
      assertThat(out).isEmpty();
    }
  }

  Run pcss(Object... arguments) {
    return typing("", arguments);
  }

  /** Runs a command in this JVM, with some text as its standard input. */
  Run typing(String input, Object... arguments) {
    String[] args = Arrays.stream(arguments).map(Object::toString).toArray(String[]::new);
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    ByteArrayOutputStream err = new ByteArrayOutputStream();
    InputStream in = new ByteArrayInputStream(input.getBytes(UTF_8));
    Terminal terminal = new Terminal(environment, in, out, err, false, () -> null);
    int status = Main.commandLine(terminal, args).execute(args);
    return new Run(status, out.toString(UTF_8), err.toString(UTF_8));
  }
}
