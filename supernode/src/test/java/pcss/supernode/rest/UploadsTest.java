package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.Socket;
import java.util.Base64;
import org.junit.jupiter.api.Test;
import pcss.supernode.rest.TestNode.Reply;

class UploadsTest extends NodeTestBase {
  private static final String TUS = "Tus-Resumable";

  private Reply create(String path, long length) {
    String metadata = "flag,path " + Base64.getEncoder().encodeToString(path.getBytes(UTF_8));
    return user.send(
        "POST",
        "/uploads",
        "",
        TUS,
        "1.0.0",
        "Upload-Length",
        "" + length,
        "Upload-Metadata",
        metadata);
  }

  private String begin(String path, long length) {
    return "~" + create(path, length).expect(201).header("Location");
  }

  private Reply append(String upload, long offset, String bytes) {
    return user.send(
        "PATCH",
        upload,
        bytes,
        TUS,
        "1.0.0",
        "Upload-Offset",
        "" + offset,
        "Content-Type",
        TusProtocol.BODY_TYPE);
  }

  private Reply status(String upload) {
    return user.send("HEAD", upload, "", TUS, "1.0.0");
  }

  @Test
  void anUploadResumesAcrossARestart() throws IOException {
    String upload = begin("/in/a%20b", 10);
    assertThat(append(upload, 0, "01234").expect(204).header("Upload-Offset")).isEqualTo("5");
    user.get("/files/in/a%2520b").expect(404);

    node.close();
    node.start();

    Reply status = status(upload).expect(200);
    assertThat(status.header("Upload-Offset")).isEqualTo("5");
    assertThat(status.header("Upload-Length")).isEqualTo("10");
    assertThat(status.header("Upload-Metadata")).startsWith("flag,path ");
    assertThat(status.header("Upload-Expires")).endsWith("GMT");
    assertThat(status.response().headers().allValues("Cache-Control")).containsExactly("no-store");
    append(upload, 5, "56789").expect(204);
    assertThat(user.get("/files/in/a%2520b").text()).isEqualTo("0123456789");
    assertThat(status(upload).header("Upload-Offset")).isEqualTo("10");
  }

  @Test
  void bytesBeforeADroppedConnectionAreKept() throws IOException {
    String upload = begin("/f", 10);
    String type = "Content-Type: " + TusProtocol.BODY_TYPE;
    try (Socket socket =
        user.begin(
            "PATCH", upload, TUS + ": 1.0.0", type, "Upload-Offset: 0", "Content-Length: 10")) {
      socket.getOutputStream().write("012".getBytes(UTF_8));
      socket.shutdownOutput();
      assertThat(statusLine(socket)).contains("400");
    }
    assertThat(status(upload).header("Upload-Offset")).isEqualTo("3");
  }

  @Test
  void anEmptyFileIsCompleteAtOnce() {
    create("/empty", 0).expect(201);
    assertThat(user.get("/files/empty").expect(200).text()).isEmpty();
  }

  @Test
  void breachesOfTheProtocolAreNamedAndChangeNothing() {
    String upload = begin("/f", 4);

    assertThat(append(upload, 2, "ab").expect(409).header(TUS)).isEqualTo("1.0.0");
    append(upload, 0, "abcde").expectProblem(413, "4 bytes");
    user.send("PATCH", upload, "ab", TUS, "1.0.0", "Upload-Offset", "0")
        .expectProblem(415, "offset");
    assertThat(user.send("HEAD", upload, "").expect(412).header("Tus-Version")).isEqualTo("1.0.0");
    user.send("POST", "/uploads", "", TUS, "1.0.0", "Upload-Length", "1")
        .expectProblem(400, "path");
    create("/g", -1).expectProblem(400, "Upload-Length");
    node.newUser().send("HEAD", upload, "", TUS, "1.0.0").expect(404);
    assertThat(status(upload).header("Upload-Offset")).isEqualTo("0");
  }

  @Test
  void anUploadHoldsQuotaUntilItIsTerminated() {
    setQuota(10);
    String upload = begin("/f", 8);
    create("/g", 8).expectProblem(507, "quota");

    user.send("POST", upload, "", TUS, "1.0.0", "X-HTTP-Method-Override", "DELETE").expect(204);

    status(upload).expect(404);
    create("/g", 8).expect(201);
  }

  @Test
  void optionsNamesTheExtensions() {
    assertThat(user.send("OPTIONS", "/uploads", "").expect(204).header("Tus-Extension"))
        .isEqualTo("creation,termination,expiration");
  }
}
