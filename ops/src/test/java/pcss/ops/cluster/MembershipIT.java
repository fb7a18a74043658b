package pcss.ops.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static pcss.ops.cluster.Fleet.eventually;
import static pcss.ops.cluster.Fleet.noise;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.net.ConnectException;
import java.net.Socket;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicReference;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;

/** One cluster of real processes as nodes come and go: two, then four and an edge, then three. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("cluster")
class MembershipIT {
  private static final int FILES = 12;

  @TempDir static Path folder;
  private static Fleet fleet;
  private static Machine first;
  private static Machine edge;
  private static String usedInvite;
  private static String stream;

  @BeforeAll
  static void startAlone() throws IOException {
    // The clip's layers take 20, 40 and 80 kbit/s, so this uplink carries them once.
    fleet =
        new Fleet(
            folder, "{cluster: {repairAfterSeconds: 1}, video: {uplinkBitsPerSecond: 150000}}");
    first = fleet.start("a");
  }

  @AfterAll
  static void stop() throws IOException {
    fleet.close();
  }

  private static String photo(int number) {
    return noise(number, 600_000);
  }

  private static void assertHasPhotos(Machine machine) {
    for (int i = 0; i < FILES; i++) {
      assertThat(machine.read("/photos/" + i).equals(photo(i))).as(machine + " " + i).isTrue();
    }
  }

  /** How many of some machines have a photo's bytes in their packs. */
  private static int copies(int number, List<Machine> machines) throws IOException {
    String part = photo(number).substring(0, 40);
    int count = 0;
    for (Machine machine : machines) {
      count += machine.hasInPacks(part) ? 1 : 0;
    }
    return count;
  }

  @Test
  @Order(1)
  void anInviteWorksOnceAndNotAfterItsTime() throws IOException {
    String brief =
        first.call("POST", "/cluster/invites", "{\"seconds\":1}").json().get("invite").asText();
    usedInvite = first.pcss("node", "invite").expect(0).text().lines().findFirst().orElseThrow();
    Machine second = fleet.add("b");
    assertThat(second.refusedStart("--join", "pcss1.cut")).contains("not an invite");
    second.start("--join", usedInvite);
    Machine late = fleet.add("x");
    assertThat(late.refusedStart("--join", usedInvite)).contains("has been used or has expired");
    assertThat(late.refusedStart("--join", brief)).contains("has been used or has expired");
    assertThat(first.status().get("nodes")).hasSize(2);
  }

  @Test
  @Order(2)
  void ofTwoNodesTheSecondCanBeLostAndTheStatusShowsTheRisk() throws IOException {
    Machine second = fleet.running().get(1);
    second.put("/both", "on two nodes");
    second.kill();
    first.put("/one", "on one node");
    eventually().until(() -> first.status().get("warnings").toString().contains("one copy"));
    second.start("--join", usedInvite);
    fleet.awaitHealthy(1);
    assertThat(second.read("/one")).isEqualTo("on one node");
  }

  @Test
  @Order(3)
  void fourNodesKeepThreeCopiesAndAnEdgeOnlyCaches() throws IOException {
    fleet.start("c");
    fleet.start("d");
    List<Machine> stores = fleet.running();
    edge = fleet.add("e");
    Files.writeString(
        edge.home.resolve("pcss.yml"),
        "{cluster: {repairAfterSeconds: 1}, video: {uplinkBitsPerSecond: 10000000}}");
    edge.start("--join", first.invite(), "--edge", "1");
    fleet.awaitHealthy(3);
    for (int i = 0; i < FILES; i++) {
      (i == 0 ? edge : first).put("/photos/" + i, photo(i));
    }
    fleet.awaitHealthy(3);
    eventually().until(() -> edge.status().get("dhtNodes").asInt() == 5);
    assertHasPhotos(edge);
    assertHasPhotos(edge);
    JsonNode cache = edge.status().get("cache");
    assertThat(cache.get("ownerLookups").asLong()).as(cache.toString()).isPositive();
    assertThat(cache.get("memoryHits").asLong()).as(cache.toString()).isPositive();
    for (int i = 0; i < FILES; i++) {
      int number = i;
      eventually().until(() -> copies(number, stores) == 3 && copies(number, List.of(edge)) == 0);
    }
    Path backup = edge.home.resolve("backup");
    edge.pcss("backup", backup.toString()).expect(0);
    edge.run(new ProcessBuilder("" + Machine.LAUNCHER, "fsck", "--data", "" + backup)).expect(0);
  }

  @Test
  @Order(4)
  void anEdgeRelaysEachLayerOnceToACrowdThatNoOtherUplinkCouldCarry() throws IOException {
    stream = Spectator.startStream(first, "/film.mkv");
    Spectator.awaitReady(first, stream);
    String id = edge.self().get("id").asText();
    List<Spectator> crowd = new ArrayList<>();
    for (int i = 0; i < 8; i++) {
      crowd.add(Spectator.join(first, stream));
    }
    AtomicReference<Spectator> sentToTheEdge = new AtomicReference<>();
    eventually()
        .untilAsserted(
            () -> {
              List<List<String>> sources = new ArrayList<>();
              for (Spectator viewer : crowd) {
                sources.add(viewer.sources());
              }
              assertThat(sources)
                  .allMatch(nodes -> nodes.size() == 3)
                  .contains(List.of(id, id, id));
              sentToTheEdge.set(crowd.get(sources.indexOf(List.of(id, id, id))));
            });
    Spectator viewer = sentToTheEdge.get();
    assertThat(viewer.report().get("sources").findValuesAsText("url"))
        .contains("http://127.0.0.1:" + edge.httpPort);

    for (int layer = 0; layer < 3; layer++) {
      for (Spectator each : crowd) {
        assertThat(each.report().get("sources")).isNotEmpty();
        assertThat(each.fetch(edge, 1, layer)).isEqualTo(viewer.fetch(first, 1, layer));
      }
    }
    // A feed that is slow on a busy machine is passed over, but no chunk comes twice.
    assertThat(edge.status().at("/cache/feedFetches").asInt()).isBetween(1, 3);

    edge.stop();
    first.pcss("node", "remove", id).expect(0);
  }

  @Test
  @Order(5)
  void browsersOnDifferentNodesFindAndSignalEachOther() throws Exception {
    String link =
        first
            .call("POST", "/shares", "{\"path\":\"/photos\",\"peers\":true}")
            .expect(201)
            .json()
            .get("id")
            .asText();
    String hash = "cd".repeat(32);
    Visitor holder = new Visitor(first, link);
    Visitor asker = new Visitor(fleet.runningBut(first).get(0), link);
    holder.send("{'t':'ledger','downloaded':1000000,'uploaded':0}");
    holder.send("{'t':'have','hashes':['" + hash + "']}");
    eventually().until(() -> holder.id.equals(asker.find(hash)));

    for (int i = 0; i < 20; i++) {
      asker.send("{'t':'signal','to':'" + holder.id + "','data':" + i + "}");
    }
    for (int i = 0; i < 20; i++) {
      assertThat(holder.next().get("data").asInt()).isEqualTo(i);
    }

    holder.socket.abort();
    eventually().until(() -> asker.find(hash) == null);
    asker.socket.abort();
  }

  @Test
  @Order(6)
  void noClusterPortAnswersAStranger() throws IOException {
    for (int port = first.clusterPort; port < first.clusterPort + 4; port++) {
      try (Socket plain = new Socket(first.host, port)) {
        plain.setSoTimeout(20_000);
        plain.getOutputStream().write("HZC\r\nGET / HTTP/1.1\r\n\r\n".getBytes(UTF_8));
        assertThat(plain.getInputStream().read()).as("nothing, or a TLS alert").isIn(-1, 21);
      } catch (SocketException reset) {
        assertThat(reset).isNotInstanceOf(ConnectException.class);
      }
      String url = "https://" + first.host + ":" + port;
      assertThat(first.run(new ProcessBuilder("curl", "-sk", "-m", "20", "--http0.9", url)))
          .as("refused by TLS, with nothing sent")
          .satisfies(reply -> assertThat(reply.expect(16, 35, 52, 55, 56).text()).isEmpty());
    }
  }

  @Test
  @Order(7)
  void aDeadVoterIsRepairedAroundAndItsSeatPassesOn() throws IOException {
    first.kill();
    fleet.awaitHealthy(3);
    for (int i = 0; i < FILES; i++) {
      assertThat(copies(i, fleet.running())).isEqualTo(3);
    }
    first.start();
    fleet.awaitHealthy(3);
    assertThat(first.self().get("voter").asBoolean()).isFalse();
  }

  @Test
  @Order(8)
  void theLeaderIsDrainedRemovedAndLockedOut() throws IOException {
    Machine leaver = fleet.leader();
    Machine stayer = fleet.runningBut(leaver).get(0);
    String id = leaver.self().get("id").asText();
    assertThat(leaver.pcss("node", "remove", id).expect(1).text()).contains("ask another node");
    leaver.pcss("node", "drain", id).expect(0);
    assertThat(stayer.pcss("node", "list").expect(0).text())
        .containsPattern(id + ".*draining +listener");
    stayer.pcss("node", "remove", id).expect(0);
    stayer.put("/secret", "after the removal");
    leaver.get("/files/secret").expect(503);
    leaver.call("PUT", "/files/intruder", "x").expect(503);
    leaver.kill();
    fleet.awaitHealthy(3);
    stayer.get("/files/intruder").expect(404);
    assertHasPhotos(stayer);
    for (int i = 0; i < FILES; i++) {
      assertThat(copies(i, fleet.running())).isEqualTo(3);
    }
  }

  @Test
  @Order(9)
  void viewersAndAnEncodingJobOutliveTheTrackersNode() throws IOException {
    String id = Spectator.join(fleet.running().get(0), stream).report().get("tracker").asText();
    Machine tracker = null;
    for (Machine machine : fleet.running()) {
      tracker = machine.self().get("id").asText().equals(id) ? machine : tracker;
    }
    Spectator viewer = Spectator.join(tracker, stream);
    String layer = viewer.fetch(tracker, 2, 1);
    Machine other = fleet.runningBut(tracker).get(0);
    assertThat(viewer.report().get("nodes").toString()).contains(":" + other.httpPort);
    String unfinished = Spectator.startStream(tracker, "/sequel.mkv");

    tracker.kill();

    Spectator moved = new Spectator(other, viewer.ticket());
    eventually().untilAsserted(() -> assertThat(moved.sources()).hasSize(3).doesNotContain(id));
    assertThat(moved.fetch(other, 2, 1)).isEqualTo(layer);
    Spectator.awaitReady(other, unfinished);
  }
}
