package pcss.ops.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static pcss.ops.cluster.Fleet.eventually;

import com.jcraft.jsch.ChannelSftp;
import com.jcraft.jsch.JSch;
import com.jcraft.jsch.JSchException;
import com.jcraft.jsch.KeyPair;
import com.jcraft.jsch.Session;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One real process, which logs all that it can. */
@Tag("cluster")
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
class OperationsIT {
  private static final String LOGIN = base64("admin:" + Machine.PASSWORD);
  private static final String HALF = Fleet.noise(1, 300_000);

  private Machine node;

  @BeforeAll
  void serve(@TempDir Path folder) throws IOException {
    node = new Machine(folder, "a", "stopSeconds: 600");
    node.environment.put("PCSS_LOG", "debug");
    node.start();
  }

  @AfterAll
  void noLogHoldsThePassword() throws IOException {
    node.kill();
    assertThat(node.log()).isNotEmpty().doesNotContain(Machine.PASSWORD, LOGIN);
  }

  private static String base64(String text) {
    return Base64.getEncoder().encodeToString(text.getBytes(ISO_8859_1));
  }

  private Session connect(JSch client, String way, String password) throws JSchException {
    Session session = client.getSession("admin", node.host, node.sftpPort);
    session.setConfig("StrictHostKeyChecking", "no");
    session.setConfig("PreferredAuthentications", way);
    session.setPassword(password.getBytes(ISO_8859_1));
    session.connect();
    return session;
  }

  private long metric(String series) {
    return Vitals.sum(node.get("/metrics").expect(200).text(), series);
  }

  private void awaitAudited(String book, String way) {
    Path file = node.data.resolve("audit/" + book + ".jsonl");
    String line = "\"address\":\"127.0.0.1\",\"user\":\"admin\",\"way\":\"" + way + "\"";
    eventually().until(() -> Files.exists(file) && Files.readString(file).contains(line));
  }

  @Test
  void sftpLoginsAreAuditedOnceTheirOutcomeIsKnown() throws Exception {
    JSch client = new JSch();
    KeyPair key = KeyPair.genKeyPair(client, KeyPair.ECDSA, 256);
    ByteArrayOutputStream secret = new ByteArrayOutputStream();
    key.writePrivateKey(secret);
    client.addIdentity("key", secret.toByteArray(), null, null);

    assertThatThrownBy(() -> connect(client, "password", "wrong")).hasMessageContaining("Auth");
    awaitAudited("refusals", "sftp-password");
    assertThatThrownBy(() -> connect(client, "publickey", "")).hasMessageContaining("Auth");
    awaitAudited("refusals", "sftp-key");

    // An unknown key and then the right password, as most clients do it, is no refusal.
    connect(client, "publickey,password", Machine.PASSWORD).disconnect();
    awaitAudited("logins", "sftp-password");
    String line =
        "ecdsa-sha2-nistp256 " + Base64.getEncoder().encodeToString(key.getPublicKeyBlob());
    node.call("POST", "/me/keys", "{\"key\":\"" + line + "\"}").expect(201);
    connect(client, "publickey", "").disconnect();
    awaitAudited("logins", "sftp-key");
    assertThat(metric("pcss_logins_total{outcome=\"refused\",way=\"sftp-key\"}")).isOne();
  }

  @Test
  void aSigtermLetsOpenWritesFinishAndRefusesNewOnes() throws Exception {
    String upload;
    try (Socket create =
        begin(
            "POST /api/v1/uploads",
            0,
            "Upload-Length: " + 2 * HALF.length(),
            "Upload-Metadata: path " + base64("/tus"))) {
      upload = answer(create).replaceAll("(?s).*Location: (\\S+).*", "$1");
    }
    Session ssh = connect(new JSch(), "password", Machine.PASSWORD);
    ChannelSftp sftp = (ChannelSftp) ssh.openChannel("sftp");
    sftp.connect();
    try (Socket put = begin("PUT /api/v1/files/rest", 2 * HALF.length());
        Socket patch =
            begin(
                "PATCH " + upload,
                2 * HALF.length(),
                "Upload-Offset: 0",
                "Content-Type: application/offset+octet-stream");
        OutputStream file = sftp.put("/sftp")) {
      List<OutputStream> bodies = List.of(put.getOutputStream(), patch.getOutputStream(), file);
      sendHalf(bodies);
      eventually().until(() -> metric("pcss_http_active_requests") == 3);
      assertThat(metric("pcss_sftp_handles")).isOne();
      assertThat(metric("pcss_sftp_received_bytes_total")).isPositive();
      assertThat(metric("pcss_sftp_sent_bytes_total")).isPositive();

      node.beginStop();
      eventually().until(() -> node.get("/me").status() == 503 && !takesSftp());
      sendHalf(bodies);
      assertThat(answer(put)).startsWith("HTTP/1.1 201");
      assertThat(answer(patch)).startsWith("HTTP/1.1 204");
    }
    // The session is still connected, and must not hold the stop up.
    eventually().until(() -> !node.isRunning());
    ssh.disconnect();

    node.start();
    assertThat(List.of("/rest", "/tus", "/sftp"))
        .allMatch(path -> node.read(path).equals(HALF + HALF));
  }

  private Socket begin(String request, int length, String... headers) throws IOException {
    List<String> lines =
        new ArrayList<>(List.of(request + " HTTP/1.1", "Host: test", "Connection: close"));
    lines.addAll(
        List.of(
            "Authorization: Basic " + LOGIN, "Tus-Resumable: 1.0.0", "Content-Length: " + length));
    lines.addAll(List.of(headers));
    Socket socket = new Socket(node.host, node.httpPort);
    socket.setSoTimeout((int) Machine.PATIENCE.toMillis());
    socket.getOutputStream().write((String.join("\r\n", lines) + "\r\n\r\n").getBytes(ISO_8859_1));
    return socket;
  }

  private static String answer(Socket socket) throws IOException {
    return new String(socket.getInputStream().readAllBytes(), ISO_8859_1);
  }

  private static void sendHalf(List<OutputStream> bodies) throws IOException {
    for (OutputStream body : bodies) {
      body.write(HALF.getBytes(ISO_8859_1));
      body.flush();
    }
  }

  private boolean takesSftp() {
    try (Socket socket = new Socket(node.host, node.sftpPort)) {
      return socket.isConnected();
    } catch (IOException refused) {
      return false;
    }
  }
}
