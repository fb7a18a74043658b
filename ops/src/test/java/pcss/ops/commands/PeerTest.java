package pcss.ops.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.fasterxml.jackson.databind.JsonNode;
import com.jcraft.jsch.ChannelSftp;
import com.jcraft.jsch.JSch;
import com.jcraft.jsch.Session;
import com.jcraft.jsch.SftpATTRS;
import java.io.IOException;
import java.net.URI;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.EnumSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Stream;
import org.apache.commons.vfs2.FileObject;
import org.apache.commons.vfs2.impl.DefaultFileSystemManager;
import org.junit.jupiter.api.Test;
import pcss.caching.desktop.Step;
import pcss.client.peer.Peer;
import pcss.client.wire.Urls;

class PeerTest extends WithPeers {
  private static String basic(String user, String password) {
    return "Basic " + Base64.getEncoder().encodeToString((user + ":" + password).getBytes(UTF_8));
  }

  @Test
  void theGatewayAnswersRangesAndConditionsAsANodeDoes() throws Exception {
    byte[] film = store("/d/film.mp4", 3 * MIB);
    store("/d/empty", 0);
    String id = link("/d");
    Peer peer = peer("a");
    String route = "/s/" + id + "/files/film.mp4";
    String etag = drive.entry("/d/film.mp4").etag();
    String past = "Wed, 01 Jan 2020 00:00:00 GMT";
    String future = "Fri, 01 Jan 2100 00:00:00 GMT";
    for (List<String> headers :
        List.of(
            List.of("Range", "bytes=1000000-2500000"),
            List.of("Range", "bytes=-5"),
            List.of("Range", "bytes=3145000-"),
            List.of("Range", "bytes=0-99999999"),
            List.of("Range", "bytes=3145728-"),
            List.of("Range", "bytes=5-9", "If-Range", etag),
            List.of("Range", "bytes=5-9", "If-Range", "\"old\""),
            List.of("Range", "bytes=3145000-" + "9".repeat(20)),
            List.of("Range", "bytes=-0"),
            List.of("If-Unmodified-Since", past),
            List.of("If-Unmodified-Since", past, "If-Match", etag),
            List.of("If-Unmodified-Since", "soon"),
            List.of("If-Modified-Since", past),
            List.of("If-Modified-Since", future),
            List.of("If-Modified-Since", future, "If-None-Match", "\"old\""),
            List.of("If-None-Match", etag),
            List.of("If-Match", "\"old\""))) {
      String[] pairs = headers.toArray(String[]::new);
      HttpResponse<byte[]> ours = get(peer, route, pairs);
      HttpResponse<byte[]> nodes =
          HTTP.send(
              HttpRequest.newBuilder(URI.create(url() + route)).headers(pairs).build(),
              HttpResponse.BodyHandlers.ofByteArray());
      assertThat(ours.statusCode()).as(headers.toString()).isEqualTo(nodes.statusCode());
      if (ours.statusCode() < 300) {
        assertSame(ours.body(), nodes.body());
        for (String name : List.of("Content-Range", "Content-Type", "ETag", "Last-Modified")) {
          assertThat(ours.headers().allValues(name)).isEqualTo(nodes.headers().allValues(name));
        }
      } else if (ours.statusCode() >= 400) {
        assertThat(new String(ours.body(), UTF_8)).contains("\"title\":\"");
      }
    }
    assertThat(bytesFrom(peer, Step.ORIGIN)).isEqualTo(film.length);
    assertServes(peer, "/s/" + id + "/files/empty", new byte[0]);
    assertServes(peer, "/s/" + link("/d/film.mp4") + "/download", film);
    assertServes(peer, route, store("/d/film.mp4", 1000));
    for (String name : AWKWARD) {
      assertServes(peer, "/s/" + id + "/files/" + Urls.encode(name), store("/d/" + name, 9));
    }
  }

  @Test
  void theGatewayOpensNothingThatANodeWouldNotThoughItHasTheBytes() throws IOException {
    store("/d/f", 1000);
    String id = withPeers(drive.shareLink("/d", "sesame", null));
    Peer peer = peer("a");
    String route = "/s/" + id + "/files/f";
    assertThat(get(peer, route, "Authorization", basic("", "sesame")).statusCode()).isEqualTo(200);
    assertThat(get(peer, route).statusCode()).isEqualTo(401);
    assertThat(get(peer, "/api/v1/files/d/f").statusCode()).isEqualTo(401);
    assertThat(get(peer, "/api/v1/peer", "Authorization", "Bearer " + token).statusCode())
        .isEqualTo(403);
    drive.revokeShare(id);
    assertThat(get(peer, route, "Authorization", basic("", "sesame")).statusCode()).isEqualTo(307);
  }

  @Test
  void privateFilesAndSharesWithoutPeersPassThePeerBy() throws IOException {
    byte[] secret = store("/private/f", 1000);
    store("/plain/f", 1001);
    store("/d/f", 1002);
    link("/d");
    String plain = drive.shareLink("/plain", null, null).id();
    Peer peer = peer("");
    assertThat(get(peer, "/s/" + plain + "/files/f").headers().firstValue("Location"))
        .contains(url() + "/s/" + plain + "/files/f");
    pcss("get", "-r", "/private", "/plain", home + "/copy/").ok();
    assertSame(Files.readAllBytes(home.resolve("copy/private/f")), secret);
    assertThat(peer.status().get("shares")).isEmpty();
    assertThat(peer.status().get("cacheBytes").asLong()).isZero();
  }

  @Test
  void aSymbolicLinkOutOfAShareIsPrivateAndAHoleReadsAsZeros() throws Exception {
    byte[] secret = store("/private/f", 1000);
    byte[] start = store("/d/sparse", 1001);
    Session session = new JSch().getSession(user, "127.0.0.1", node.sftpPort());
    session.setPassword(PASSWORD.getBytes(UTF_8));
    session.setConfig("StrictHostKeyChecking", "no");
    session.connect();
    ChannelSftp sftp = (ChannelSftp) session.openChannel("sftp");
    sftp.connect();
    sftp.symlink("/private/f", "/d/out");
    SftpATTRS longer = sftp.stat("/d/sparse");
    longer.setSIZE(3 * MIB);
    sftp.setStat("/d/sparse", longer);
    session.disconnect();
    String id = link("/d");

    Peer peer = peer("");
    pcss("get", "/d/out", home.resolve("copy")).ok();
    assertSame(Files.readAllBytes(home.resolve("copy")), secret);
    assertThat(peer.status().get("cacheBytes").asLong()).isZero();
    assertServes(peer, "/s/" + id + "/files/sparse", Arrays.copyOf(start, 3 * MIB));
    assertThat(bytesFrom(peer, Step.ORIGIN)).isBetween(1L, (long) MIB);
  }

  @Test
  void getAndCommonsVfsUseThePeerOfEachRecipientAndDoWithoutIt() throws IOException {
    byte[] report = store("/team/report", 2 * MIB);
    List<String> users = List.of(addUser(), addUser());
    List<String> shares = new ArrayList<>();
    for (String name : users) {
      shares.add(
          pcss("share", "/team", "--user", name, "--peers", "--json").json().get("id").asText());
    }
    peer("a");
    Peer second = peer("b");
    environment.remove("PCSS_TOKEN");
    environment.putAll(
        Map.of("HOME", home + "/a", "PCSS_USER", users.get(0), "PCSS_PASSWORD", PASSWORD));
    pcss("get", "/team/report", home.resolve("copy")).ok();
    assertSame(Files.readAllBytes(home.resolve("copy")), report);

    environment.putAll(Map.of("HOME", home + "/b", "PCSS_USER", users.get(1)));
    try (DefaultFileSystemManager manager = CommonsVfsTest.manager(environment)) {
      FileObject file = manager.resolveFile(url().replace("http", "pcss") + "/team/report");
      assertSame(file.getContent().getByteArray(), report);
      assertThat(bytesFrom(second, Step.ORIGIN)).isZero();
      assertThat(counted(shares.get(0), "originBytes")).isGreaterThan(report.length / 2);
      await().until(() -> counted(shares.get(1), "peerBytes") == report.length);
      assertThat(pcss("peer", "status").ok()).contains("Folder /team", "directory", "2.1 MB");
      second.close();
      assertSame(file.getContent().getByteArray(), report);
    }
    pcss("peer", "status").failsWith("No peer is running");
  }

  @Test
  void peersThatAskAtTheSameTimeFetchOneCopy() throws IOException {
    byte[] film = store("/d/film", 6 * MIB);
    store("/d/first", 1);
    String id = link("/d");
    List<Peer> all = List.of(peer("a"), peer("b"), peer("c"));
    all.forEach(peer -> assertServes(peer, "/s/" + id + "/files/first", random(1)));
    all.stream()
        .map(
            peer ->
                CompletableFuture.runAsync(
                    () -> assertServes(peer, "/s/" + id + "/files/film", film),
                    work -> new Thread(work).start()))
        .toList()
        .forEach(CompletableFuture::join);
    assertThat(counted(id, "originBytes")).isLessThan(film.length * 3L / 2);
  }

  @Test
  void aCacheKeepsItsBoundSurvivesARestartAndDropsWhatIsDamaged() throws IOException {
    byte[] large = store("/d/large", 5 * MIB);
    byte[] kept = store("/d/kept", 1000);
    byte[] damaged = store("/d/damaged", 1001);
    String files = "/s/" + link("/d") + "/files/";
    cacheBytes = 2 * MIB;
    urls = List.of(url(), url().replace("127.0.0.1", "localhost"));
    try (Peer first = peer("a")) {
      assertServes(first, files + "large", large);
      assertServes(first, files + "kept", kept);
      assertServes(first, files + "damaged", damaged);
      assertThatThrownBy(() -> peer("a")).hasMessageContaining("running already");
    }
    try (Stream<Path> walk = Files.walk(home.resolve("a/cache/chunks"))) {
      List<Path> chunks = walk.filter(Files::isRegularFile).toList();
      assertThat(chunks.stream().mapToLong(file -> file.toFile().length()).sum())
          .isBetween((long) MIB / 2, cacheBytes);
      for (Path chunk : chunks) {
        if (Files.size(chunk) == damaged.length) {
          Files.write(chunk, new byte[damaged.length]);
        }
      }
    }
    Peer again = peer("a");
    await().until(() -> again.status().toString().matches(".*directory.*fat peer.*"));
    Peer other = peer("b");
    assertServes(other, files + "kept", kept);
    assertThat(bytesFrom(other, Step.ORIGIN)).isZero();
    assertServes(other, files + "damaged", damaged);
    assertThat(bytesFrom(other, Step.ORIGIN)).isEqualTo(damaged.length);
  }

  @Test
  void aFullDirectoryPeerPromotesItsMember() throws IOException {
    byte[] bytes = store("/d/f", 1000);
    String route = "/s/" + link("/d") + "/files/f";
    steps = EnumSet.of(Step.PETAL, Step.ORIGIN);
    period = Duration.ofMinutes(5);
    members = 1;
    List<Peer> all = List.of(peer("a"), peer("b"), peer("c"));
    all.forEach(peer -> assertServes(peer, route, bytes));
    JsonNode leader = all.get(2).status().at("/shares/0/neighbours/0");
    assertThat(leader.get("role").asText()).isEqualTo("directory");
    assertThat(leader.get("id")).isEqualTo(all.get(1).status().get("id"));
    assertThat(bytesFrom(all.get(2), Step.PETAL)).isEqualTo(bytes.length);
  }

  @Test
  void aFatPeerCopiesWhatTwoMembersHaveAskedFor() throws IOException {
    byte[] first = store("/d/x/first", 10);
    byte[] hot = store("/d/x/hot", 100_000);
    String files = "/s/" + link("/d") + "/files/x/";
    steps = EnumSet.of(Step.CACHE, Step.GROUPS, Step.ORIGIN);
    period = Duration.ofMinutes(5);
    Peer fat = peer("a");
    assertServes(fat, files + "first", first);
    assertServes(peer("b"), files + "hot", hot);
    assertServes(peer("c"), files + "hot", hot);
    await()
        .atMost(Duration.ofMinutes(1))
        .until(() -> fat.status().get("cacheBytes").asLong() > hot.length);
    assertServes(fat, files + "hot", hot);
    assertThat(bytesFrom(fat, Step.CACHE)).isEqualTo(hot.length);
  }

  @Test
  void getTakesALinkWithNoLogin() throws IOException {
    byte[] bytes = store("/d/sub/f", 1000);
    String folder = drive.shareLink("/d", "sesame", null).url();
    String file = drive.shareLink("/d/sub/f", null, null).url();
    environment.keySet().retainAll(Set.of("HOME"));
    pcss("get", file, home + "/").ok();
    assertSame(Files.readAllBytes(home.resolve("f")), bytes);
    pcss("get", "-r", folder, home + "/").failsWith("PCSS_LINK_PASSWORD");
    environment.put("PCSS_LINK_PASSWORD", "sesame");
    pcss("get", "-r", folder, home + "/").ok();
    assertSame(Files.readAllBytes(home.resolve("d/sub/f")), bytes);
    pcss("get", url() + "/s/nothing", home + "/").failsWith("unknown, revoked or expired");
  }

  @Test
  void mistakenOptionsAreNamed() {
    pcss("peer", "--steps", "cache,flower").failsWith("flower is no step");
    pcss("peer", "--http-port", node.webAddress().getPort()).failsWith("is taken");
    pcss("peer", "--patience", 0).failsWith("from 1 to 60");
    pcss("peer", url() + "/s/abc").failsWith("not a link");
  }
}
