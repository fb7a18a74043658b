package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.Socket;
import java.net.URI;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import org.junit.jupiter.api.Test;
import pcss.supernode.rest.TestNode.Client;
import pcss.supernode.rest.TestNode.Reply;

class LinksTest extends NodeTestBase {
  private final Client visitor = node.stranger();

  /** Returns the link as a route. */
  private String link(String json) {
    Reply share = user.post("/shares", json).expect(201);
    assertThat(share.field("url")).matches("http://127.0.0.1:\\d+/s/[0-9a-f]{32}");
    return "~" + URI.create(share.field("url")).getPath();
  }

  private void revoke(String link) {
    user.delete("/shares/" + link.substring("~/s/".length())).expect(204);
  }

  static Map<String, String> unzip(Reply reply) throws IOException {
    Map<String, String> files = new TreeMap<>();
    try (var zip =
        new ZipInputStream(new ByteArrayInputStream(reply.expect(200).response().body()))) {
      for (ZipEntry entry; (entry = zip.getNextEntry()) != null; ) {
        files.put(entry.getName(), new String(zip.readAllBytes(), UTF_8));
      }
    }
    return files;
  }

  @Test
  void aFileLinkGivesRangesFollowsARenameAndEndsWhenRevoked() {
    user.put("/files/a/note.txt", "0123456789").expect(201);
    user.put("/files/a/private.txt", "secret").expect(201);
    String link = link("{'path':'/a/note.txt'}");
    assertThat(visitor.get(link).expect(200).header("Content-Type")).startsWith("text/html");
    assertThat(visitor.get(link + "/download", "Range", "bytes=2-4").expect(206).text())
        .isEqualTo("234");
    assertThat(visitor.get(link + "/files/private.txt").text()).doesNotContain("secret");

    user.post("/move", "{'from':'/a/note.txt','to':'/b/100% new.txt'}").expect(201);
    user.put("/files/a/note.txt", "another").expect(201);
    Reply download = visitor.get(link + "/download").expect(200);
    assertThat(download.text()).isEqualTo("0123456789");
    assertThat(download.header("Content-Disposition")).endsWith("100%25%20new.txt");
    assertThat(visitor.get(link + "/info").field("path")).isEqualTo("/100% new.txt");
    assertThat(user.get("/shares").each("path")).containsExactly("/b/100% new.txt");
    assertThat(user.get("/shares?path=/a/note.txt").each("id")).isEmpty();

    node.newUser().delete("/shares/" + user.get("/shares").each("id").get(0)).expect(404);
    revoke(link);
    visitor.get(link + "/download").expectProblem(404, "revoked");
    assertThat(visitor.get(link).expect(404).header("Content-Type")).startsWith("text/html");
  }

  @Test
  void aLinkOutlivesASaveThatRenamesOverItsFile() {
    user.put("/files/note", "first").expect(201);
    String link = link("{'path':'/note'}");
    user.put("/files/note.tmp", "second").expect(201);
    user.post("/move", "{'from':'/note.tmp','to':'/note','overwrite':true}").expect(200);
    assertThat(visitor.get(link + "/download").text()).isEqualTo("second");
  }

  @Test
  void aFolderLinkShowsItsFolderAndNothingElse() throws IOException {
    user.put("/files/outer/album/in/a.txt", "old").expect(201);
    user.put("/files/outer/album/in/a.txt", "inside").expect(200);
    user.put("/files/outer/secret.txt", "secret").expect(201);
    String link = link("{'path':'/outer/album'}");

    assertThat(visitor.get(link + "/folders/in").each("path")).containsExactly("/in/a.txt");
    assertThat(visitor.get(link + "/files/in/a.txt").text()).isEqualTo("inside");
    assertThat(unzip(visitor.get(link + "/download")))
        .isEqualTo(Map.of("in/", "", "in/a.txt", "inside"));
    assertThat(visitor.get(link + "/info").expect(200).text())
        .contains("album")
        .doesNotContain("outer");
    for (String way : List.of("../secret.txt", "%2e%2e%2fsecret.txt", "outer/secret.txt")) {
      assertThat(visitor.raw("GET", link + "/files/" + way)).startsWith("HTTP/1.1 404");
    }
    visitor.get(link + "/zips/?name=../secret.txt").expectProblem(400, "not the name");
    String version = user.get("/versions/outer/album/in/a.txt").each("id").get(0);
    visitor.get(link + "/files/in/a.txt?version=" + version).expect(403);
    for (String route : List.of("/versions/in/a.txt", "/trash", "/search?q=secret", "/me")) {
      visitor.get(link + route).expect(404);
    }
    for (String method : List.of("PUT", "DELETE", "PATCH", "POST")) {
      visitor.send(method, link + "/files/in/a.txt", "").expect(405);
    }
  }

  @Test
  void aLinkRestsWhileItsEntryIsInTheTrashOrItsOwnerIsDisabled() {
    user.put("/files/d/f", "x").expect(201);
    String download = link("{'path':'/d/f'}") + "/download";
    user.delete("/files/d").expect(204);
    visitor.get(download).expect(404);
    assertThat(user.get("/shares").json().at("/items/0/path").isNull()).isTrue();
    user.post("/trash/" + user.get("/trash").each("id").get(0) + "/restore", "").expect(200);
    visitor.get(download).expect(200);
    node.admin().patch("/users/" + user.name, "{'disabled':true}").expect(200);
    visitor.get(download).expect(404);
    node.admin().delete("/users/" + user.name).expect(204);
    visitor.get(download).expect(404);
  }

  @Test
  void aPasswordGuardsEveryRouteAndItsPassOpensOneLink() {
    user.put("/files/d/f", "x").expect(201);
    String link = link("{'path':'/d','password':'sesame'}");
    String other = link("{'path':'/d','password':'sesame'}");
    for (String route :
        List.of(
            "info",
            "download",
            "files/f",
            "folders/",
            "entries/f",
            "zips/",
            "thumbnails/f",
            "digests/f")) {
      visitor.get(link + "/" + route).expectProblem(401, "password");
    }
    node.basic("", "wrong").get(link + "/files/f").expect(401);
    node.basic("anyone", "sesame").get(link + "/files/f").expect(200);

    String right = "{\"password\":\"sesame\"}";
    visitor.send("POST", link + "/unlock", right).expect(403);
    String cookie =
        visitor
            .send("POST", link + "/unlock", right, "X-Requested-With", "pcss")
            .expect(204)
            .header("Set-Cookie");
    String pass = cookie.substring(0, cookie.indexOf(';'));
    visitor.get(link + "/files/f", "Cookie", pass).expect(200);
    visitor.get(other + "/files/f", "Cookie", pass).expect(401);
    visitor.get(link + "/files/f", "Cookie", pass.replace("=1", "=2")).expect(401);
    assertThat(user.get("/shares").text()).doesNotContain("sesame", "argon");

    await()
        .pollInSameThread()
        .until(() -> node.basic("", "guess").get(other + "/info").response().statusCode() == 429);
  }

  @Test
  void badSharesAreRefusedByCause() {
    user.put("/files/f", "x").expect(201);
    user.post("/shares", "{'path':'/none'}").expectProblem(404, "/none");
    user.post("/shares", "{'path':'/f','expires':'2001-01-01'}").expectProblem(400, "passed");
    user.post("/shares", "{'path':'/f','expires':'soon'}").expectProblem(400, "expires");
    user.post("/shares", "{'path':'/f','password':''}").expectProblem(400, "password");
    user.post("/shares", "{'path':'/f','writable':true}").expectProblem(400, "reading only");
    user.post("/shares", "{'path':'/f','user':'admin'}").expectProblem(409, "not a folder");
    user.post("/shares", "{'path':'/','user':'nobody'}").expectProblem(404, "nobody");
    user.post("/shares", "{'path':'/','user':'" + user.name + "'}").expectProblem(400, "its owner");
    assertThat(user.get("/shares").each("id")).isEmpty();
  }

  @Test
  void revokingCutsOffDownloadsInProgress() throws IOException {
    int size = 24 << 20;
    user.send("PUT", "/files/d/big", BodyPublishers.ofByteArray(new byte[size])).expect(201);
    for (String path : List.of("/d/big", "/d")) {
      String link = link("{'path':'" + path + "'}");
      try (Socket socket = visitor.begin("GET", link + "/download")) {
        assertThat(statusLine(socket)).contains("200");
        revoke(link);
        assertThat(socket.getInputStream().transferTo(OutputStream.nullOutputStream()))
            .isLessThan(size);
      }
    }
  }
}
