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
    assertThat(status.header("Content-Type")).isEmpty();
    assertThat(status.header("Upload-Expires")).endsWith("GMT");
    assertThat(status.response().headers().allValues("Cache-Control")).containsExactly("no-store");
    append(upload, 5, "56789").expect(204);
    assertThat(user.get("/files/in/a%2520b").text()).isEqualTo("0123456789");
    assertThat(status(upload).header("Upload-Offset")).isEqualTo("10");
  }

  @Test
  void bytesBeforeADroppedConnectionAreKept() throws IOException {
    String upload = begin("/f", 10);
    try (Socket socket = beginPatch(upload)) {
      socket.getOutputStream().write("012".getBytes(UTF_8));
      socket.shutdownOutput();
      assertThat(statusLine(socket)).contains("400");
    }
    assertThat(status(upload).header("Upload-Offset")).isEqualTo("3");
  }

  /** Returns once the server reads the body, of ten bytes from the start. */
  private Socket beginPatch(String upload) throws IOException {
    Socket socket =
        user.begin(
            "PATCH",
            upload,
            TUS + ": 1.0.0",
            "Content-Type: " + TusProtocol.BODY_TYPE,
            "Upload-Offset: 0",
            "Content-Length: 10",
            "Expect: 100-continue");
    assertThat(statusLine(socket)).contains("100");
    assertThat(statusLine(socket)).isEmpty();
    return socket;
  }

  @Test
  void aStalledRequestCannotSpoilTheOneThatResumesIt() throws IOException {
    String upload = begin("/f", 10);
    try (Socket stalled = beginPatch(upload)) {
      stalled.getOutputStream().write("012".getBytes(UTF_8));
      assertThat(status(upload).header("Upload-Offset")).isEqualTo("0");
      try (Socket resumed = beginPatch(upload)) {
        stalled.shutdownOutput();
        assertThat(statusLine(stalled)).contains("409");
        resumed.getOutputStream().write("0123456789".getBytes(UTF_8));
        assertThat(statusLine(resumed)).contains("204");
      }
    }
    assertThat(user.get("/files/f").text()).isEqualTo("0123456789");
  }

  @Test
  void aRequestAtAWrongOffsetTakesNothingOver() throws IOException {
    String upload = begin("/f", 10);
    try (Socket running = beginPatch(upload)) {
      append(upload, 2, "ab").expect(409);
      running.getOutputStream().write(new byte[10]);
      assertThat(statusLine(running)).contains("204");
    }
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
    String twice = "path L2E=,path L2I=";
    user.send("POST", "/uploads", "", TUS, "1.0.0", "Upload-Length", "0", "Upload-Metadata", twice)
        .expectProblem(400, "path twice");
    assertThat(node.stranger().send("HEAD", upload, "", TUS, "1.0.0").expect(401).header(TUS))
        .isEqualTo("1.0.0");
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
  void optionsNamesTheVersionTheExtensionsAndTheLimit() {
    Reply options = user.send("OPTIONS", "/uploads", "").expect(204);
    assertThat(options.header("Tus-Version")).isEqualTo("1.0.0");
    assertThat(options.header("Tus-Extension")).isEqualTo("creation,termination,expiration");
    create("/f", Long.parseLong(options.header("Tus-Max-Size")) + 1).expectProblem(413, "1 TiB");
    assertThat(user.send("OPTIONS", begin("/f", 1), "").header("Tus-Version")).isEqualTo("1.0.0");
  }
}
