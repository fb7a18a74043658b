package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.Socket;
import java.net.http.HttpRequest.BodyPublishers;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.FutureTask;
import org.eclipse.jetty.http.HttpDateTime;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.supernode.rest.TestNode.Reply;

class FilesTest extends NodeTestBase {
  @Test
  void aPutMakesParentsAndReturnsTheEntry() {
    Reply created = user.put("/files/a/b.txt?modified=2020-01-02T03:04:05Z", "one").expect(201);
    assertThat(created.field("path")).isEqualTo("/a/b.txt");
    assertThat(created.field("type")).isEqualTo("file");
    assertThat(created.field("size")).isEqualTo("3");
    assertThat(created.field("modified")).isEqualTo("2020-01-02T03:04:05Z");
    assertThat(user.get("/files/a/b.txt").header("ETag")).isEqualTo(created.field("etag"));

    user.put("/files/a/b.txt", "x=%zz", "Content-Type", "application/x-www-form-urlencoded")
        .expect(200);
    assertThat(user.get("/files/a/b.txt").text()).isEqualTo("x=%zz");
    node.newUser().get("/files/a/b.txt").expectProblem(404, "does not exist");
  }

  @ParameterizedTest
  @ValueSource(ints = {0, 1, 9_000_001})
  void aBodyOfUnknownLengthComesBackExactly(int size) {
    byte[] bytes = TestNode.randomBytes(size, size);
    user.send(
            "PUT", "/files/f", BodyPublishers.ofInputStream(() -> new ByteArrayInputStream(bytes)))
        .expect(201);

    assertThat(user.get("/files/f").expect(200).response().body()).isEqualTo(bytes);
    assertThat(user.send("HEAD", "/files/f", "").header("Content-Length")).isEqualTo("" + size);
  }

  @Test
  void awkwardNamesAreDecodedExactlyOnceOnEveryRoute() {
    List<String> names =
        List.of(
            "a b", "a+b", "a%20b", "#1", "a;b", "a\\b", "end ", "100%", "..;", "{x}", "a?b", "a\nb",
            "中文", "😀");
    for (String name : names) {
      String route = UrlPath.encode("/" + name + "/" + name);
      user.put("/files" + route, "old").expect(201);
      assertThat(user.put("/files" + route, name).field("name")).isEqualTo(name);
      assertThat(user.get("/files" + route).text()).isEqualTo(name);
      assertThat(user.get("/folders/" + UrlPath.encode(name)).each("name")).containsExactly(name);
      assertThat(user.get("/versions" + route).each("size")).containsExactly("3");
    }
    assertThat(user.get("/folders/").each("name")).containsExactlyInAnyOrderElementsOf(names);
    assertThat(user.get("/files/a+b/a+b").text()).isEqualTo("a+b");
    assertThat(user.get("/files/a;b/a;b").text()).isEqualTo("a;b");
    assertThat(user.get("/folders/a;b").each("name")).containsExactly("a;b");
  }

  @Test
  void theLongestPathFitsAndALongerOneIsRefused() {
    String longest = ("/" + "中".repeat(85)).repeat(16);
    assertThat(longest.getBytes(UTF_8)).hasSize(4096);
    user.put("/files" + UrlPath.encode(longest), "deep").expect(201);
    assertThat(user.get("/files" + UrlPath.encode(longest)).text()).isEqualTo("deep");
    user.get("/versions" + UrlPath.encode(longest)).expect(200);

    user.put("/files/x" + UrlPath.encode(longest), "").expectProblem(400, "4096");
    user.put("/files/" + "n".repeat(256), "").expectProblem(400, "255");
    user.put("/files/%FF", "").expectProblem(400, "UTF-8");
    user.put("/files/folder/", "").expectProblem(400, "file name");
  }

  @Test
  void dotsStopAtTheUsersRoot() {
    assertThat(user.put("/files/%2e%2e/../x", "mine").field("path")).isEqualTo("/x");
    assertThat(user.get("/folders/../..").each("path")).containsExactly("/x");
  }

  @Test
  void rangesFollowTheStandard() {
    String etag = user.put("/files/f", "0123456789").field("etag");

    Reply first = user.get("/files/f", "Range", "bytes=0-1").expect(206);
    assertThat(first.text()).isEqualTo("01");
    assertThat(first.header("Content-Range")).isEqualTo("bytes 0-1/10");
    assertThat(user.get("/files/f", "Range", "bytes=-5").expect(206).text()).isEqualTo("56789");
    assertThat(user.get("/files/f", "Range", "bytes=8-99").expect(206).text()).isEqualTo("89");
    Reply past = user.get("/files/f", "Range", "bytes=10-").expectProblem(416, "10 bytes");
    assertThat(past.header("Content-Range")).isEqualTo("bytes */10");
    user.get("/files/f", "Range", "bytes=0-1", "If-Range", etag).expect(206);
    user.get("/files/f", "Range", "bytes=0-1", "If-Range", "W/" + etag).expect(200);
    user.get("/files/f", "Range", "bytes=0-1", "If-Range", "\"other\"").expect(200);
    user.get("/files/f", "Range", "bytes=0-1", "If-Range", first.header("Last-Modified"))
        .expect(200);
    user.get("/files/f", "Range", "bytes=-0").expect(416);
    Reply head = user.send("HEAD", "/files/f", "", "Range", "bytes=0-1").expect(200);
    assertThat(head.header("Content-Length")).isEqualTo("10");
  }

  @Test
  void aRangeCrossesChunks() {
    byte[] bytes = TestNode.randomBytes(1, 6_000_000);
    user.send("PUT", "/files/f", BodyPublishers.ofByteArray(bytes)).expect(201);
    assertThat(user.get("/files/f", "Range", "bytes=1234-5000000").response().body())
        .isEqualTo(Arrays.copyOfRange(bytes, 1234, 5_000_001));
  }

  @Test
  void conditionalReadsSaveTheTransfer() {
    String etag = user.put("/files/f?modified=2020-06-01", "text").field("etag");
    String modified = user.get("/files/f").header("Last-Modified");
    String earlier = "Wed, 01 Jan 2020 00:00:00 GMT";

    user.get("/files/f", "If-None-Match", "\"a\", W/" + etag).expect(304);
    user.get("/files/f", "If-Modified-Since", modified).expect(304);
    user.get("/files/f", "If-Modified-Since", earlier).expect(200);
    user.get("/files/f", "If-None-Match", "\"a\"", "If-Modified-Since", modified).expect(200);
    user.get("/files/f", "If-Match", "\"a\"").expectProblem(412, "changed");
    user.get("/files/f", "If-Unmodified-Since", earlier).expectProblem(412, "changed");
  }

  @Test
  void conditionalWritesPreventLostUpdates() {
    String etag = user.put("/files/f", "one", "If-None-Match", "*").expect(201).field("etag");
    user.put("/files/f", "two", "If-None-Match", "*").expectProblem(412, "exists");
    user.put("/files/f", "two", "If-Match", "W/" + etag).expectProblem(412, "changed");
    user.put("/files/f", "two", "If-Unmodified-Since", "Wed, 01 Jan 2020 00:00:00 GMT").expect(412);
    user.put("/files/f", "two", "If-Match", etag).expect(200);
    user.put("/files/f", "three", "If-Match", etag).expectProblem(412, "changed");
    user.delete("/files/f", "If-Match", etag).expectProblem(412, "changed");
    user.put("/files/f", "x", "Content-Range", "bytes 0-0/3").expectProblem(400, "whole file");
    assertThat(user.get("/files/f").text()).isEqualTo("two");
  }

  @Test
  void aTimeInTheFutureCannotHideALaterChange() {
    user.put("/files/f?modified=2999-01-01", "one").expect(201);
    Reply reply = user.get("/files/f");
    assertThat(HttpDateTime.parse(reply.header("Last-Modified")))
        .isBeforeOrEqualTo(HttpDateTime.parse(reply.header("Date")));
    assertThat(user.get("/entries/f").field("modified")).startsWith("2999");
  }

  @Test
  void settingATimeAndMakingAFolderHonourPreconditions() {
    String etag = user.put("/files/f?modified=2020-01-01", "one").field("etag");
    String change = "{\"modified\": \"2021-01-01\"}";
    user.send("PATCH", "/entries/f", change, "If-Match", "\"a\"").expectProblem(412, "changed");
    assertThat(user.get("/entries/f").field("modified")).startsWith("2020");
    user.send("PATCH", "/entries/f", change, "If-Match", etag).expect(200);
    user.put("/folders/a/b", "", "If-Match", "*").expectProblem(412, "does not exist");
    user.put("/folders/a/b", "", "If-None-Match", "*").expect(201);
    user.put("/folders/a/b", "", "If-None-Match", "*").expectProblem(412, "exists");
  }

  @Test
  void aPutThatMustFailIsRefusedBeforeItsBodyIsSent() throws IOException {
    setQuota(10);
    user.put("/files/f", "one").expect(201);
    String expect = "Expect: 100-continue";

    assertThat(user.raw("PUT", "/files/g", expect, "Content-Length: 11"))
        .startsWith("HTTP/1.1 507");
    assertThat(user.raw("PUT", "/files/f", expect, "Content-Length: 1", "If-None-Match: *"))
        .startsWith("HTTP/1.1 412");
    user.send("PUT", "/files/g", BodyPublishers.ofByteArray(new byte[20_000_000]))
        .expectProblem(507, "quota");
  }

  @Test
  void aPutThatIsCutShortChangesNothing() throws IOException {
    user.put("/files/f", "whole").expect(201);
    try (Socket socket = user.begin("PUT", "/files/f", "Content-Length: 1000")) {
      socket.getOutputStream().write(new byte[500]);
      socket.shutdownOutput();
      assertThat(statusLine(socket)).contains("400");
    }
    assertThat(user.get("/files/f").text()).isEqualTo("whole");
    assertThat(user.get("/me").field("usedBytes")).isEqualTo("5");
  }

  @Test
  void stoppingLetsAPutInProgressFinish() throws Exception {
    FutureTask<Boolean> stop =
        new FutureTask<>(
            () -> {
              node.close();
              return true;
            });
    try (Socket socket =
        user.begin("PUT", "/files/f", "Expect: 100-continue", "Content-Length: 1")) {
      assertThat(statusLine(socket)).contains("100");
      new Thread(stop).start();
      await().until(() -> catchThrowable(() -> user.get("/me").expect(200)) != null);
      socket.getOutputStream().write('x');
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains("HTTP/1.1 201");
    } finally {
      stop.get();
      node.start();
    }
    assertThat(user.get("/files/f").text()).isEqualTo("x");
  }

  @Test
  void storedPagesAreDownloadedAndNeverRun() {
    String route = "/files/" + UrlPath.encode("\"报告\", v2.svg");
    user.put(route, "<svg onload='alert(1)'/>").expect(201);
    Reply reply = user.get(route);

    assertThat(reply.header("Content-Disposition"))
        .isEqualTo(
            "attachment; filename=\"____, v2.svg\";"
                + " filename*=UTF-8''%22%E6%8A%A5%E5%91%8A%22%2C%20v2.svg");
    assertThat(reply.header("Content-Type")).isEqualTo("image/svg+xml");
    assertThat(reply.header("Content-Security-Policy")).startsWith("sandbox;");
    assertThat(reply.header("X-Content-Type-Options")).isEqualTo("nosniff");
  }

  @Test
  void transfersPastTheBoundAreRefusedWhileOtherUsersCarryOn() throws IOException {
    List<Socket> open = new ArrayList<>();
    try {
      for (int i = 0; i < Admission.TRANSFERS_PER_USER; i++) {
        open.add(user.begin("PUT", "/files/" + i, "Expect: 100-continue", "Content-Length: 1"));
        assertThat(statusLine(open.get(i))).contains("100");
      }
      user.put("/files/late", "x").expectProblem(429, "48 transfers");
      node.newUser().put("/files/other", "x").expect(201);
    } finally {
      for (Socket socket : open) {
        socket.close();
      }
    }
    user.put("/files/late", "x").expect(201);
  }

  @Test
  void abandonedDownloadsGiveTheirRoomBack() throws IOException {
    user.send("PUT", "/files/f", BodyPublishers.ofByteArray(TestNode.randomBytes(2, 16 << 20)));
    for (int i = 0; i < 2 * Admission.TRANSFERS_PER_USER; i++) {
      try (Socket socket = user.begin("GET", "/files/f")) {
        assertThat(statusLine(socket)).contains("200");
      }
    }
  }

  @Test
  void disablingAUserStopsAnUploadInProgress() throws IOException {
    try (Socket socket =
        user.begin("PUT", "/files/f", "Expect: 100-continue", "Content-Length: 1")) {
      assertThat(statusLine(socket)).contains("100");
      node.admin().patch("/users/" + user.name, "{'disabled':true}").expect(200);
      socket.getOutputStream().write('x');
      assertThat(new String(socket.getInputStream().readAllBytes(), UTF_8))
          .contains("HTTP/1.1 401");
    }
  }
}
