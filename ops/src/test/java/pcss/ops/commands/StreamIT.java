package pcss.ops.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.google.common.base.Splitter;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import pcss.client.wire.Json;
import pcss.client.wire.RemotePaths;

/** {@code pcss stream}, with ffmpeg as the plain player. */
@Timeout(300)
class StreamIT extends WithNode {
  private static final Duration PATIENCE = Duration.ofMinutes(2);
  private static final String PICTURE = "testsrc2=s=256x144:r=10";

  @BeforeEach
  void findFfmpeg() {
    environment.put("PATH", System.getenv("PATH"));
  }

  /** Runs ffmpeg in the home folder with these words, and returns what it prints. */
  private String ffmpeg(String words, String... before) throws IOException {
    List<String> command = new ArrayList<>(List.of("ffmpeg", "-nostdin", "-v", "error", "-xerror"));
    command.addAll(List.of(before));
    command.addAll(Splitter.on(' ').splitToList(words));
    Process process =
        new ProcessBuilder(command).directory(home.toFile()).redirectErrorStream(true).start();
    String said = new String(process.getInputStream().readAllBytes(), UTF_8);
    assertThat(process.onExit().join().exitValue()).as(said).isZero();
    return said;
  }

  /** A line for each picture and run of sound that a route decodes to, after a header. */
  private String play(String route) throws IOException {
    return ffmpeg(
        "-i " + url() + "/api/v1" + route + " -f framecrc -",
        "-headers",
        "Authorization: Bearer " + token + "\r\n");
  }

  private static long pictures(String played) {
    return played.lines().filter(line -> line.startsWith("0,")).count();
  }

  private static void assertPlays(String played, String size, int pictures) {
    assertThat(played).contains("#dimensions 0: " + size + "\n", "#media_type 1: audio", "\n1,");
    assertThat(pictures(played)).isEqualTo(pictures);
  }

  private HttpResponse<byte[]> get(String route, String... headers) throws Exception {
    HttpRequest.Builder request =
        HttpRequest.newBuilder(URI.create(url() + "/api/v1" + route))
            .header("Authorization", "Bearer " + token);
    if (headers.length > 0) {
      request.headers(headers);
    }
    return HttpClient.newHttpClient()
        .send(request.build(), HttpResponse.BodyHandlers.ofByteArray());
  }

  private JsonNode describe(String route) throws IOException {
    return Json.read(drive.call("GET", route, null));
  }

  private Path clip(int seconds) throws IOException {
    ffmpeg("-f lavfi -i " + PICTURE + " -f lavfi -i sine -t " + seconds + " -c:v mpeg4 clip.mkv");
    return home.resolve("clip.mkv");
  }

  @Test
  void anEncodedVideoPlaysAsAFileAndAsHlsUntilItIsDropped() throws Exception {
    drive.upload(clip(3), "/été 100%.mkv");

    JsonNode stream = pcss("stream", "été 100%.mkv", "--json").json();

    String route = "/streams/" + stream.get("id").asText();
    assertThat(stream.get("state").asText()).isEqualTo("ready");
    assertThat(pcss("stream", "/été 100%.mkv").ok())
        .contains("256x144", "Watch at " + stream.get("player").asText());
    assertPlays(play(route + "/video?layers=1"), "64x36", 30);
    assertPlays(play(route + "/video?layers=2"), "128x72", 30);
    assertPlays(play(route + "/video?layers=3"), "256x144", 30);
    assertPlays(play(route + "/hls/h264.m3u8"), "256x144", 30);
    assertPlays(play(route + "/hls/master.m3u8"), "256x144", 30);
    assertThat(get(route + "/hls/master.m3u8").body()).asString(UTF_8).contains("h264");
    assertThat(get(route + "/hls/master.m3u8", "User-Agent", "Chrome/150").body())
        .asString(UTF_8)
        .contains("vp9-3")
        .doesNotContain("h264");
    byte[] whole = get(route + "/video?layers=3").body();
    HttpResponse<byte[]> part =
        get(route + "/video?layers=3", "Range", "bytes=100-" + (whole.length - 101));
    assertThat(part.statusCode()).isEqualTo(206);
    assertSame(part.body(), Arrays.copyOfRange(whole, 100, whole.length - 100));

    pcss("stream", "--drop", "/été 100%.mkv").ok();

    assertThat(get(route).statusCode()).isEqualTo(404);
    assertThat(names("/")).containsExactly("été 100%.mkv");
  }

  @Test
  void aCorruptVideoFailsWithTheReason() throws IOException {
    byte[] start = Arrays.copyOf(Files.readAllBytes(clip(1)), 100);
    drive.write("/cut.mkv", new ByteArrayInputStream(start));

    pcss("stream", "/cut.mkv").failsWith("cut short");
    pcss("stream", "/absent.mkv").failsWith("/absent.mkv");
  }

  @Test
  void aLiveStreamPlaysBeforeItEndsAndASignalSavesIt() throws Exception {
    Path out = home.resolve("out");
    Path err = home.resolve("err");
    String words = "stream --json --share -f lavfi --audio sine --audio-format lavfi --live ";
    List<String> command = new ArrayList<>(List.of(Path.of("..", "pcss").toString()));
    command.addAll(Splitter.on(' ').splitToList(words + PICTURE));
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().putAll(environment);
    Process publisher = builder.redirectOutput(out.toFile()).redirectError(err.toFile()).start();
    try {
      await().atMost(PATIENCE).until(() -> !publisher.isAlive() || Files.size(out) > 0);
      assertThat(publisher.isAlive()).as(Files.readString(err)).isTrue();
      JsonNode started = Json.read(Files.readString(out));
      String route = "/streams/" + started.get("id").asText();
      await().atMost(PATIENCE).until(() -> describe(route).get("segments").asInt() > 0);
      assertThat(describe(route).get("live").asBoolean()).isTrue();
      Path early = Files.write(home.resolve("early"), get(route + "/hls/vp9-1-init.mp4").body());
      Files.write(early, get(route + "/hls/vp9-1-0.m4s").body(), StandardOpenOption.APPEND);
      assertPlays(ffmpeg("-i early -f framecrc -"), "64x36", 20);

      publisher.destroy();

      assertThat(publisher.waitFor()).as(Files.readString(err)).isZero();
      String path = started.get("path").asText();
      assertThat(path).matches("/Live/\\d{4}-.*\\.mp4");
      assertThat(started.get("link").asText())
          .isEqualTo(String.valueOf(drive.shares().get(0).url()));
      String recorded = play("/files" + RemotePaths.encode(path));
      assertThat(pcss("stream", path, "--json").json().get("id")).isEqualTo(started.get("id"));
      assertPlays(play(route + "/video?layers=3"), "256x144", (int) pictures(recorded));
    } finally {
      publisher.descendants().forEach(ProcessHandle::destroyForcibly);
      publisher.destroyForcibly();
    }
  }

  @Test
  void aLiveFileEndsByItselfAndReplacesNothing() throws IOException {
    Path clip = Files.move(clip(1), home.resolve("12:30.mkv"));

    assertThat(pcss("stream", "--live", clip, "/show.mp4").ok()).endsWith("Saved /show.mp4.\n");

    pcss("stream", "--live", clip, "/show.mp4").failsWith("/show.mp4");
    assertPlays(play("/files/show.mp4"), "256x144", 10);
  }

  @Test
  void aLiveInputThatFailsSaysWhyAndLeavesNoFile() throws IOException {
    pcss("stream", "--live", home.resolve("absent")).failsWith("No such file");
    pcss("stream", "--live", "sine", "-f", "lavfi").failsWith("has no video");
    pcss("stream", "--live", PICTURE, "-f", "lavfi", "-o", "nonsense=1").failsWith("nonsense");
    pcss("stream", "--live", PICTURE + ":d=0", "-f", "lavfi").failsWith("before it gave any video");
    environment.put("PATH", home.toString());
    pcss("stream", "--live", PICTURE, "-f", "lavfi").failsWith("needs ffmpeg; install");

    assertThat(names("/")).isEmpty();
  }
}
