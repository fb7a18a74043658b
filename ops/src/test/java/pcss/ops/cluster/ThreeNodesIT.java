package pcss.ops.cluster;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static pcss.ops.cluster.Fleet.eventually;
import static pcss.ops.cluster.Fleet.noise;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Base64;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.MethodOrderer;
import org.junit.jupiter.api.Order;
import org.junit.jupiter.api.Tag;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.TestMethodOrder;
import org.junit.jupiter.api.io.TempDir;
import pcss.vfs.LocalFiles;

/** One cluster of real processes, from a lone node through each kind of loss and back to one. */
@TestMethodOrder(MethodOrderer.OrderAnnotation.class)
@Tag("cluster")
class ThreeNodesIT {
  @TempDir static Path folder;
  private static Fleet fleet;
  private static final String[] ANN = {
    "Authorization",
    "Basic " + Base64.getEncoder().encodeToString("ann:ann-horse-staple".getBytes(UTF_8))
  };

  /** All that has been acknowledged so far. */
  private static final Map<String, String> FILES = new HashMap<>();

  @BeforeAll
  static void growFromALoneNodeWithData() throws IOException {
    fleet = new Fleet(folder, "cluster: {snapshotEvery: 50, repairAfterSeconds: 3}");
    Machine first = fleet.start("a");
    put(first, "/before/photo", noise(1, 5 << 20));
    put(first, "/before/note.txt", "the heron stood in the reeds");
    assertThat(first.status().get("nodes")).hasSize(1);
    assertThat(first.data.resolve("cluster")).doesNotExist();
    String[] engines = {"grpc-", "hz.", "atomix-"};
    assertThat(first.threads()).doesNotContain(engines);
    fleet.start("b");
    fleet.start("c");
    assertThat(first.threads()).contains(engines);
  }

  @AfterAll
  static void stop() throws IOException {
    fleet.close();
  }

  @BeforeEach
  void awaitHealth() {
    fleet.awaitHealthy(3);
  }

  private static void put(Machine machine, String path, String body) {
    machine.put(path, body);
    FILES.put(path, body);
  }

  private static void assertHasAllFiles(Machine machine) {
    FILES.forEach(
        (path, body) -> assertThat(machine.read(path).equals(body)).as(machine + path).isTrue());
  }

  @Test
  @Order(1)
  void anyNodeServesAnyUserOverRestSftpAndSearch() throws IOException {
    List<Machine> all = fleet.running();
    all.get(1)
        .call("POST", "/users", "{\"name\":\"ann\",\"password\":\"ann-horse-staple\"}")
        .expect(201);
    for (Machine machine : all) {
      assertHasAllFiles(machine);
      assertThat(machine.hostKey).isEqualTo(all.get(0).hostKey);
      eventually().until(() -> machine.get("/search?q=heron").text().contains("note.txt"));
    }
    String script =
        """
        import paramiko, sys
        def drive(port):
            t = paramiko.Transport(("127.0.0.1", int(port)))
            t.connect(username="ann", password="ann-horse-staple")
            return t.open_sftp_client()
        a, b, c = map(drive, sys.argv[1:])
        with a.open("/f", "w") as f: f.write("first")
        assert c.open("/f").read() == b"first"
        one, two = b.open("/f", "w"), c.open("/f", "w")
        one.write("loser"); two.write("winner")
        one.close(); two.close()
        assert a.open("/f").read() == b"winner"
        slow = a.open("/f", "r+")
        slow.write("BEATEN")
        with b.open("/new", "w") as f: f.write("renamed")
        b.posix_rename("/new", "/f")
        slow.close()
        assert c.open("/f").read() == b"renamed"
        """;
    List<String> command = new ArrayList<>(List.of("/usr/bin/python3", "-c", script));
    all.forEach(machine -> command.add("" + machine.sftpPort));
    all.get(0).run(new ProcessBuilder(command)).expect(0);
    assertThat(
            all.get(2)
                .call("GET", "/versions/f", "", ANN)
                .json()
                .get("items")
                .findValuesAsText("id"))
        .map(id -> all.get(1).call("GET", "/files/f?version=" + id, "", ANN).text())
        .containsExactly("BEATEN", "winner", "loser", "first");
  }

  @Test
  @Order(2)
  void aTokenWorksAndStopsWorkingOnEveryNodeAtOnce() throws IOException {
    List<Machine> all = fleet.running();
    for (int i = 0; i < 9; i++) {
      Machine here = all.get(i % 3);
      Machine there = all.get((i + 1) % 3);
      JsonNode token = here.call("POST", "/me/tokens", "{\"name\":\"t\"}").expect(201).json();
      String[] bearer = {"Authorization", "Bearer " + token.get("token").asText()};
      there.call("PUT", "/files/by-token", "yes" + i, bearer).expect(200, 201);
      here.call("DELETE", "/me/tokens/" + token.get("id").asText(), "").expect(204);
      there.call("PUT", "/files/by-token", "no", bearer).expect(401);
      assertThat(here.read("/by-token")).isEqualTo("yes" + i);
    }
    for (String id : madeOnAllAtOnce("/me/tokens", "{\"name\":\"t\"}")) {
      all.get(0).call("DELETE", "/me/tokens/" + id, "").expect(204);
    }
  }

  @Test
  @Order(2)
  void sharesWorkAndStopWorkingOnEveryNodeAtOnce() throws IOException {
    List<Machine> all = fleet.running();
    String photo = noise(2, 300_000);
    all.get(0).call("PUT", "/folders/team", "").expect(201);
    all.get(0).call("PUT", "/files/album/photo", photo, ANN).expect(201);
    String grant = share(all.get(1), "{\"path\":\"/team\",\"user\":\"ann\",\"writable\":true}");
    all.get(2)
        .call("POST", "/move", "{\"from\":\"/album\",\"to\":\"/team/album\"}", ANN)
        .expect(201);
    all.get(0).call("PUT", "/files/team/note", "from ann", ANN).expect(201);
    FILES.putAll(Map.of("/team/album/photo", photo, "/team/note", "from ann"));
    all.get(1).call("DELETE", "/shares/" + grant, "").expect(204);
    all.get(2).call("GET", "/files/team/note", "", ANN).expect(404);

    for (int i = 0; i < 3; i++) {
      Machine there = all.get((i + 1) % 3);
      String link = share(all.get(i), "{\"path\":\"/team/note\"}");
      assertThat(there.get("/s/" + link + "/download").text()).isEqualTo("from ann");
      all.get(i).call("DELETE", "/shares/" + link, "").expect(204);
      there.get("/s/" + link + "/download").expect(404);
    }
  }

  @Test
  @Order(2)
  void desktopPeersMeetThroughAnyNodeAndSharesMadeAtOnceAllHold() throws IOException {
    List<Machine> all = fleet.running();
    List<String> links = madeOnAllAtOnce("/shares", "{\"path\":\"/before\",\"peers\":true}");
    Set<String> keys = new HashSet<>();
    for (Machine machine : all) {
      JsonNode grant = asPeer(machine, "tickets", "p0", "").expect(200).json();
      keys.add(grant.get("key").asText() + grant.get("swarm").asText());
    }
    assertThat(keys).hasSize(1);
    // The DHT may still be forming, so each try has a board of its own.
    AtomicInteger boards = new AtomicInteger();
    await()
        .atMost(Duration.ofMinutes(2))
        .pollInterval(Duration.ofSeconds(1))
        .untilAsserted(
            () -> {
              String bid =
                  ",'topic':'petal/"
                      + boards.incrementAndGet()
                      + "','claim':{'number':0,'peer':PEER,'replacing':'p0','keep':true,"
                      + "'interest':{'counts':{}}}";
              List<String> holders = new ArrayList<>();
              for (int i = 0; i < 3; i++) {
                JsonNode board = asPeer(all.get(i), "seats", "p" + i, bid).expect(200).json();
                holders.add(board.at("/seats/0/holder/id").asText());
              }
              assertThat(holders).containsExactly("p0", "p1", "p1");
            });
    links.forEach(link -> all.get(0).call("DELETE", "/shares/" + link, "").expect(204));
  }

  /** The ids of what one request to each node made. */
  private static List<String> madeOnAllAtOnce(String route, String json) throws IOException {
    List<String> ids = new ArrayList<>();
    for (var made : fleet.running().stream().map(node -> node.send("POST", route, json)).toList()) {
      ids.add(made.join().expect(201).json().get("id").asText());
    }
    return ids;
  }

  private static Machine.Reply asPeer(Machine machine, String route, String id, String more) {
    String body =
        ("{'site':'s','peer':PEER" + more + "}")
            .replace("PEER", "{'id':'" + id + "','host':'192.168.1.5','port':9}");
    return machine.call("POST", "/peer-" + route + "/before", body.replace('\'', '"'));
  }

  private static String share(Machine machine, String json) throws IOException {
    return machine.call("POST", "/shares", json).expect(201).json().get("id").asText();
  }

  @Test
  @Order(3)
  void theLeaderIsKilledUnderLoad() throws IOException {
    Machine leader = fleet.leader();
    Load load = new Load(fleet.running(), "/kill");
    try (load) {
      load.awaitProgress(fleet.running());
      leader.kill();
      load.awaitProgress(fleet.running());
    }
    leader.start();
    FILES.putAll(load.files());
    assertHasAllFiles(leader);
  }

  @Test
  @Order(4)
  void aFrozenLeaderServesNothingStaleWhenItWakes() throws IOException {
    Machine leader = fleet.leader();
    Load load = new Load(fleet.running(), "/freeze");
    try (load) {
      load.awaitProgress(fleet.running());
      put(leader, "/news", "old");
      leader.freeze();
      List<CompletableFuture<Machine.Reply>> waiting;
      try {
        load.awaitProgress(fleet.runningBut(leader));
        put(fleet.runningBut(leader).get(0), "/news", "new");
        waiting = Stream.generate(() -> leader.send("GET", "/files/news", "")).limit(20).toList();
        load.awaitProgress(fleet.runningBut(leader));
      } finally {
        leader.thaw();
      }
      assertThat(waiting)
          .map(CompletableFuture::join)
          .filteredOn(reply -> reply.status() != 503)
          .allSatisfy(reply -> assertThat(reply.text()).isEqualTo("new"));
      load.awaitProgress(fleet.running());
    }
    FILES.putAll(load.files());
    assertHasAllFiles(leader);
  }

  @Test
  @Order(5)
  void withoutAQuorumReadsAndWritesAreRefusedAndTheStatusSaysWhy() throws IOException {
    Machine survivor = fleet.leader();
    List<Machine> others = fleet.runningBut(survivor);
    for (Machine other : others) {
      other.freeze();
    }
    try {
      assertThat(survivor.get("/files/news").expect(503).text()).contains("no quorum");
      assertThat(survivor.call("PUT", "/files/refused", "x").expect(503).text())
          .contains("no quorum");
      assertThat(survivor.status().get("warnings").toString()).contains("no quorum");
    } finally {
      for (Machine other : others) {
        other.thaw();
      }
    }
    fleet.awaitHealthy(3);
    survivor.get("/files/refused").expect(404);
  }

  @Test
  @Order(6)
  void aNodeThatTheLogHasLeftBehindCatchesUpFromASnapshot() throws IOException {
    Machine leader = fleet.leader();
    Machine away = fleet.runningBut(leader).get(0);
    away.kill();
    long left = leader.status().at("/journal/position").asLong();
    for (int i = 0; leader.status().at("/journal/firstInLog").asLong() <= left + 10; i++) {
      assertThat(i).as("rounds until the log is trimmed").isLessThan(50);
      for (int file = 0; file < 20; file++) {
        put(leader, "/trimmed/" + i + "-" + file, noise(100L * i + file, 100));
      }
    }
    away.start();
    fleet.awaitHealthy(3);
    put(away, "/after-snapshot", "written here");
    assertHasAllFiles(away);
  }

  @Test
  @Order(7)
  void aWipedLeaderJoinsFromASnapshotAndHeals() throws IOException {
    Machine wiped = fleet.leader();
    String oldId = wiped.self().get("id").asText();
    wiped.wipe();
    wiped.start("--join", fleet.runningBut(wiped).get(0).invite());
    fleet.awaitHealthy(3);
    assertThat(wiped.status().get("nodes").findValuesAsText("id")).hasSize(3).doesNotContain(oldId);
    assertThat(wiped.status().get("repairedBytes").asLong()).isGreaterThan(5 << 20);
    assertThat(wiped.hostKey).isEqualTo(fleet.runningBut(wiped).get(0).hostKey);
    assertHasAllFiles(wiped);
  }

  private static void damage(Machine machine, String part) throws IOException {
    assertThat(machine.hasInPacks(part)).isTrue();
    try (Stream<Path> packs = Files.list(machine.data.resolve("packs"))) {
      for (Path pack : packs.toList()) {
        String bytes = Files.readString(pack, ISO_8859_1);
        if (bytes.contains(part)) {
          Files.writeString(pack, bytes.replace(part, "x".repeat(part.length())), ISO_8859_1);
        }
      }
    }
  }

  @Test
  @Order(8)
  void afterAllAreKilledAndRestartedDamageAndLostPacksAreMended() throws IOException {
    List<Machine> all = fleet.running();
    Machine read = all.get(0);
    Machine scrubbed = all.get(1);
    Machine emptied = all.get(2);
    all.forEach(Machine::kill);
    damage(read, FILES.get("/before/photo").substring(1_000_000, 1_000_020));
    damage(scrubbed, FILES.get("/before/photo").substring(4_000_000, 4_000_020));
    Files.writeString(read.data.resolve("scrub"), System.currentTimeMillis() + " -1");
    Files.deleteIfExists(scrubbed.data.resolve("scrub"));
    LocalFiles.deleteTree(emptied.data.resolve("packs"));
    assertThat(read.pcss("fsck").expect(1).text()).contains("/before/photo");
    Fleet.startAll(all);
    fleet.awaitHealthy(3);
    assertHasAllFiles(read);
    read.pcss("fsck").expect(0);
    eventually()
        .until(
            () -> scrubbed.hasInPacks(FILES.get("/before/photo").substring(4_000_000, 4_000_020)));
    assertThat(emptied.status().get("repairedBytes").asLong()).isGreaterThan(5 << 20);
  }

  @Test
  @Order(9)
  void oneSurvivorIsRecoveredWithAllThatItHad() throws IOException {
    Machine survivor = fleet.runningBut(fleet.leader()).get(0);
    put(survivor, "/last", noise(9, 100_000));
    assertThat(survivor.pcss("node", "recover").expect(1).text()).contains("in use");
    fleet.running().forEach(Machine::kill);
    survivor.pcss("node", "recover").expect(0);
    survivor.pcss("fsck").expect(0);
    assertThat(survivor.data.resolve("FORMAT")).hasContent("pcss data format 1");
    survivor.start();
    assertHasAllFiles(survivor);
    survivor.put("/alone", "again");
    assertThat(survivor.invite()).isNotEmpty();
  }
}
