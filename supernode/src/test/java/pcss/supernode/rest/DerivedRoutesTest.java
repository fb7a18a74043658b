package pcss.supernode.rest;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.Base64;
import java.util.HexFormat;
import java.util.Map;
import javax.imageio.ImageIO;
import org.junit.jupiter.api.Test;
import pcss.supernode.rest.TestNode.Reply;

/** Digests, zips, thumbnails and single entries. */
class DerivedRoutesTest extends NodeTestBase {
  /** Of "abc", from FIPS 180-2. */
  private static final String ABC =
      "ba7816bf8f01cfea414140de5dae2223b00361a396177a9cb410ff61f20015ad";

  @Test
  void aDigestCoversARangeOfOneContent() {
    user.put("/files/f", "..abc").expect(201);
    Reply digest = user.get("/digests/f?start=2&length=100").expect(200);
    assertThat(digest.field("sha256")).isEqualTo(ABC);
    assertThat(digest.field("length")).isEqualTo("3");
    assertThat(user.get("/digests/f?start=9").field("length")).isEqualTo("0");
    user.get("/digests/f", "If-Match", "\"other\"").expect(412);
    user.get("/digests/f?length=268435457").expectProblem(400, "268435456");
  }

  @Test
  void aBodyThatMissesItsDigestIsNotStored() {
    String digest =
        "sha-256=:" + Base64.getEncoder().encodeToString(HexFormat.of().parseHex(ABC)) + ":";
    user.put("/files/f", "abc", "Content-Digest", "sha-512=:AA==:, " + digest).expect(201);
    user.put("/files/f", "abd", "Content-Digest", digest).expectProblem(400, "does not match");
    user.put("/files/f", "", "Content-Digest", digest).expectProblem(400, "does not match");
    user.put("/files/f", "abd", "Content-Digest", "sha-256=abc").expectProblem(400, "BASE64");
    assertThat(user.get("/files/f").text()).isEqualTo("abc");
  }

  @Test
  void anEntryCanBeLookedUpAndDated() {
    user.put("/folders/d", "").expect(201);
    user.patch("/entries/d", "{'modified':'2001-02-03T04:05:06.789Z'}").expect(200);
    assertThat(user.get("/entries/d").field("modified")).isEqualTo("2001-02-03T04:05:06.789Z");
    assertThat(user.get("/entries/").field("type")).isEqualTo("folder");
    user.get("/entries/none").expect(404);
  }

  @Test
  void aZipHoldsWhatWasChosenUnderNamesThatAreSafeToUnpack() throws IOException {
    user.put("/files/d/..%5Cup", "1").expect(201);
    user.put("/files/d/.._up", "2").expect(201);
    user.put("/files/d/s/%F0%9F%8C%8D+.txt", "3").expect(201);
    user.put("/folders/d/empty", "").expect(201);
    assertThat(LinksTest.unzip(user.get("/zips/d")))
        .isEqualTo(Map.of(".._up", "1", ".._up_", "2", "empty/", "", "s/", "", "s/🌍+.txt", "3"));
    assertThat(LinksTest.unzip(user.get("/zips/d?name=s&name=empty")))
        .containsOnlyKeys("empty/", "s/", "s/🌍+.txt");
    assertThat(user.send("HEAD", "/zips/d", "").expect(200).header("Content-Length")).isEmpty();
    user.get("/zips/d?name=none").expectProblem(404, "/d/none");
    user.get("/zips/d/.._up").expectProblem(409, "not a folder");
  }

  @Test
  void aThumbnailIsCachedForGoodOnlyUnderItsFilesEtag() throws IOException {
    ByteArrayOutputStream png = new ByteArrayOutputStream();
    ImageIO.write(new BufferedImage(600, 300, BufferedImage.TYPE_INT_RGB), "png", png);
    String etag =
        user.send("PUT", "/files/p.png", BodyPublishers.ofByteArray(png.toByteArray()))
            .header("ETag");
    Reply small = user.get("/thumbnails/p.png?v=" + UrlPath.encode(etag)).expect(200);
    assertThat(ImageIO.read(new ByteArrayInputStream(small.response().body())).getHeight())
        .isEqualTo(128);
    assertThat(small.header("Cache-Control")).contains("immutable");
    assertThat(user.get("/thumbnails/p.png?v=old").header("Cache-Control")).contains("no-cache");
    assertThat(
            user.get("/thumbnails/p.png", "If-None-Match", etag)
                .expect(304)
                .header("Content-Length"))
        .isEmpty();
    user.get("/thumbnails/p.png", "If-Match", "\"old\"").expectProblem(412, "changed");
    user.get("/thumbnails/p.png?size=7").expectProblem(400, "256");
    user.put("/files/t.txt", "text").expect(201);
    user.get("/thumbnails/t.txt").expectProblem(415, "no picture");
  }

  @Test
  void theServerNamesItsSftpListener() throws IOException {
    JsonNode sftp = user.get("/server").expect(200).json().get("sftp");
    assertThat(sftp.at("/hostKeys/0").asText()).startsWith("ssh-ed25519 AAAA");
    try (Socket socket = new Socket(InetAddress.getLoopbackAddress(), sftp.get("port").asInt())) {
      assertThat(statusLine(socket)).startsWith("SSH-2.0");
    }
  }
}
