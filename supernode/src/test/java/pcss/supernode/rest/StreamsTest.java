package pcss.supernode.rest;

import static java.net.http.HttpRequest.BodyPublishers.ofByteArray;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.Socket;
import java.time.Duration;
import java.util.function.Predicate;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;

/** Streams with the real encoder, on clips of a few pixels. */
class StreamsTest extends NodeTestBase {
  private static byte[] clip;

  @BeforeAll
  static void film() throws Exception {
    clip = film(5);
  }

  private static byte[] film(int seconds) throws Exception {
    String command =
        "ffmpeg -v error -f lavfi -i testsrc=128x72:r=5 -f lavfi -i sine -t %d -c:v mpeg4 -c:a mp2 -f matroska -"
            .formatted(seconds);
    return new ProcessBuilder(command.split(" ")).start().getInputStream().readAllBytes();
  }

  private String start(String path, byte[] video) {
    user.send("PUT", "/files" + path, ofByteArray(video)).expect(201);
    TestNode.Reply made = user.post("/streams", "{'path':'" + path + "'}").expect(201);
    String stream = "/streams/" + made.field("id");
    assertThat(made.header("Location")).isEqualTo("/api/v1" + stream);
    return stream;
  }

  private JsonNode awaitStream(String stream, Predicate<JsonNode> test) {
    return await()
        .atMost(Duration.ofMinutes(3))
        .until(() -> user.get(stream).expect(200).json(), test);
  }

  private JsonNode awaitEnd(String stream) {
    return awaitStream(stream, json -> !json.get("state").asText().equals("encoding"));
  }

  private static String ticket(TestNode.Client client, String stream) {
    return "~/v/" + client.post(stream + "/viewers", "").expect(201).field("ticket");
  }

  private static int layers(String ticket, String report) {
    return node.stranger().post(ticket, report).expect(200).json().get("sources").size();
  }

  @Test
  void aStreamIsOpenToThoseWhoCanReadItsFileAndNoLonger() {
    String stream = start("/trip/sea.mkv", clip);
    JsonNode ready = awaitEnd(stream);
    assertThat(ready.get("state").asText()).as(ready.toString()).isEqualTo("ready");
    assertThat(ready.get("segments").asInt()).isEqualTo(3);
    assertThat(ready.get("seconds").asDouble()).isEqualTo(5);
    assertThat(ready.get("layers").findValuesAsText("width")).containsExactly("32", "64", "128");
    assertThat(ready.get("player").asText()).endsWith("/#/files/trip?open=/trip/sea.mkv");
    assertThat(stream)
        .endsWith(user.post("/streams", "{'path':'/trip/sea.mkv'}").expect(200).field("id"));
    user.send("HEAD", stream, "").expect(200);
    assertThat(user.send("HEAD", stream + "/hls/master.m3u8", "").expect(200).header("Vary"))
        .isEqualTo("User-Agent");
    user.get(stream + "/video?layers=4").expectProblem(400, "1 to 3");
    assertThat(user.get("/me").json().findValue("usedBytes").asLong()).isEqualTo(clip.length);

    String own = ticket(user, stream);
    assertThat(layers(own, "")).isEqualTo(3);
    assertThat(layers(own, "{'width':64,'height':500}")).isEqualTo(2);
    assertThat(layers(own, "{'width':64,'maxLayers':3}")).isEqualTo(3);
    assertThat(layers(own, "{'bandwidth':1000}")).isEqualTo(1);
    node.stranger().post(own, "{'width':-1}").expectProblem(400, "width");
    assertThat(
            node.stranger().get(own + "/2/audio").expect(200).header("Access-Control-Allow-Origin"))
        .isEqualTo("*");
    assertThat(node.stranger().get(own + "/3/0").expect(404).header("Access-Control-Allow-Origin"))
        .isEqualTo("*");
    node.stranger().get(own.replace("~/v/u" + user.name, "~/v/uadmin") + "/0/0").expect(401);

    TestNode.Client friend = node.newUser();
    friend.get(stream).expect(404);
    friend.get(stream + "/video").expect(404);
    String share =
        user.post("/shares", "{'path':'/trip','user':'" + friend.name + "'}").field("id");
    friend.get(stream + "/video?layers=1").expect(200);
    friend.delete(stream).expect(403);
    String friends = ticket(friend, stream);
    node.stranger().get(friends + "/0/0").expect(200);
    user.delete("/shares/" + share).expect(204);
    node.stranger().get(friends + "/0/0").expect(404);

    TestNode.Reply token = user.post("/me/tokens", "{'name':'tv'}").expect(201);
    String televisions = ticket(node.bearer(token.field("token")), stream);
    node.stranger().get(televisions + "/0/0").expect(200);
    user.delete("/me/tokens/" + token.field("id")).expect(204);
    node.stranger().get(televisions + "/0/0").expect(401);

    String link =
        user.post("/shares", "{'path':'/trip/sea.mkv','password':'open sesame'}").field("id");
    TestNode.Client visitor = node.basic("", "open sesame");
    node.stranger().get("~/s/" + link + stream + "/video").expect(401);
    assertThat(
            visitor
                .post("~/s/" + link + "/streams", "{'path':'/sea.mkv'}")
                .expect(200)
                .field("player"))
        .endsWith("/s/" + link);
    visitor.delete("~/s/" + link + stream).expect(403);
    visitor.post("~/s/" + link + "/streams", "{'path':'/new','live':true}").expect(403);
    user.put("/files/other", "x").expect(201);
    node.stranger()
        .get("~/s/" + user.post("/shares", "{'path':'/other'}").field("id") + stream)
        .expect(404);
    String visitors = ticket(visitor, "~/s/" + link + stream);
    node.stranger().get(visitors + "/0/2").expect(200);
    node.stranger().get(visitors.replaceFirst("~[0-9]+~", "~9999999999~") + "/0/2").expect(401);
    user.delete("/shares/" + link).expect(204);
    node.stranger().get(visitors + "/0/2").expect(404);

    user.post("/move", "{'from':'/trip','to':'/voyage'}").expect(201);
    assertThat(user.get(stream).field("path")).isEqualTo("/voyage/sea.mkv");
    user.put("/files/voyage/sea.mkv", "no longer a video").expect(200);
    user.get(stream).expect(404);
    node.stranger().get(own + "/0/0").expect(404);
  }

  @Test
  void jobsWaitTheirTurnAndOutlastARestart() throws Exception {
    String first = start("/long.mkv", film(120));
    String second = start("/short.mkv", clip);
    int before =
        awaitStream(first, json -> json.get("segments").asInt() > 0).get("segments").asInt();
    String ticket = ticket(user, first);
    byte[] opening = node.stranger().get(ticket + "/0/2").expect(200).response().body();

    node.close();
    node.start();

    assertThat(user.get(first).json().get("segments").asInt()).isGreaterThanOrEqualTo(before);
    assertThat(awaitEnd(first).get("segments").asInt()).isEqualTo(60);
    assertThat(awaitEnd(second).get("progress").asDouble()).isEqualTo(1);
    assertThat(node.stranger().get(ticket + "/0/2").response().body()).isEqualTo(opening);
    assertThat(
            node.stranger().send("HEAD", ticket + "/0/2", "").expect(200).header("Content-Length"))
        .isEqualTo(Integer.toString(opening.length));
    await()
        .atMost(Duration.ofMinutes(1))
        .untilAsserted(
            () -> assertThat(data.resolve("tmp")).isDirectoryNotContaining("glob:**.video"));

    user.delete(first).expect(204);
    user.get(first).expect(404);
    user.get("/files/long.mkv").expect(200);
  }

  @Test
  void aStreamThatOutgrowsTheQuotaFailsAndGoesOnWhenThereIsRoom() {
    user.send("PUT", "/files/sea.mkv", ofByteArray(clip)).expect(201);
    setQuota(40_000);
    String stream =
        "/streams/" + user.post("/streams", "{'path':'/sea.mkv'}").expect(201).field("id");
    assertThat(awaitEnd(stream).get("error").asText()).contains("quota");
    user.get(stream + "/video").expectProblem(409, "quota");

    setQuota(1 << 20);
    user.post("/streams", "{'path':'/sea.mkv'}").expect(201);
    assertThat(awaitEnd(stream).get("seconds").asDouble()).isEqualTo(5);
  }

  @Test
  void aBroadcastThatBreaksOffKeepsItsRecordingAndItsStream() throws IOException {
    user.post("/streams", "{'path':'/'}").expect(409);
    user.post("/streams", "{'path':'/missing'}").expect(404);
    String stream =
        "/streams/"
            + user.post("/streams", "{'path':'/live/show.mkv','live':true}")
                .expect(201)
                .field("id");
    user.post("/streams", "{'path':'/live/show.mkv','live':true}").expect(409);

    try (Socket publisher = user.begin("PUT", stream + "/live", "Content-Length: 99999999")) {
      publisher.getOutputStream().write(clip);
      assertThat(
              awaitStream(stream, json -> json.get("segments").asInt() > 0).get("live").asBoolean())
          .isTrue();
      user.put(stream + "/live", "a second publisher").expect(409);
    }

    JsonNode ended = awaitEnd(stream);
    assertThat(ended.get("live").asBoolean()).isFalse();
    assertThat(ended.get("seconds").asDouble()).isEqualTo(5);
    assertThat(user.get("/files/live/show.mkv").response().body()).isEqualTo(clip);
  }
}
