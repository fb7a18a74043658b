package pcss.streaming.tracker;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Duration;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicLong;
import java.util.stream.IntStream;
import org.junit.jupiter.api.Test;

class TrackerTest {
  private static final List<Long> COSTS = List.of(100L, 200L, 700L);
  private static final Show FILM = new Show("film", COSTS, Set.of("home"));

  private final AtomicLong nanos = new AtomicLong();
  private World world = new World(List.of(node("home", 0)), null);
  private final Tracker tracker = new Tracker(() -> world, nanos::get);

  private static World.Station node(String id, long uplink) {
    return new World.Station(id, id + "-zone", uplink);
  }

  /** A viewer with a large screen and an address of its own. */
  private static Report viewer(int number, String door) {
    return new Report(
        "v" + number, door, "10.0." + number / 256 + "." + number % 256, 3, 0, 0, false, null);
  }

  private static Report atHome(int number, long bandwidth, long received) {
    return new Report("v" + number, "home", "10.9.9.9", 3, bandwidth, received, false, null);
  }

  /** All join, a second passes, and all ask again. */
  @CanIgnoreReturnValue
  private List<List<String>> sources(Show show, List<Report> viewers) {
    viewers.forEach(viewer -> tracker.report(show, viewer));
    tracker.tick();
    return viewers.stream().map(viewer -> tracker.report(show, viewer)).toList();
  }

  private List<Integer> layers(Show show, List<Report> viewers) {
    return sources(show, viewers).stream().map(List::size).toList();
  }

  private static List<Report> crowd(int count, String door) {
    return IntStream.range(0, count).mapToObj(number -> viewer(number, door)).toList();
  }

  private void pass(Duration time) {
    nanos.addAndGet(time.toNanos());
  }

  @Test
  void aViewerGetsWhatItsScreenAndBandwidthCanUseButAlwaysTheBase() {
    assertThat(tracker.report(FILM, viewer(0, "home"))).containsExactly("home", "home", "home");
    assertThat(tracker.report(FILM, new Report("small", "home", "::1", 2, 0, 0, false, null)))
        .hasSize(2);
    assertThat(tracker.report(FILM, atHome(1, 999, 0))).hasSize(2);
    assertThat(tracker.report(FILM, atHome(1, 10, 0))).hasSize(1);
    assertThat(tracker.report(FILM, atHome(1, 1000, 0))).hasSize(3);
  }

  @Test
  void behindOneUplinkAllGetTheBaseBeforeAnyGetsMore() {
    world = new World(List.of(node("home", 1000)), null);
    assertThat(layers(FILM, crowd(1, "home"))).containsExactly(3);
    assertThat(layers(FILM, crowd(3, "home"))).containsExactly(2, 2, 2);
    assertThat(layers(FILM, crowd(8, "home"))).containsExactlyInAnyOrder(2, 1, 1, 1, 1, 1, 1, 1);
    assertThat(layers(FILM, crowd(11, "home"))).filteredOn(count -> count == 1).hasSize(10);
  }

  @Test
  void thoseWhoLeaveOrFallSilentMakeRoom() {
    world = new World(List.of(node("home", 1000)), null);
    assertThat(layers(FILM, crowd(2, "home"))).containsExactly(2, 2);
    tracker.leave("film", "v1");
    assertThat(layers(FILM, crowd(1, "home"))).containsExactly(3);

    assertThat(layers(FILM, crowd(2, "home"))).containsExactly(2, 2);
    pass(Audiences.SILENCE);
    assertThat(layers(FILM, crowd(1, "home"))).containsExactly(2);
    pass(Duration.ofSeconds(1));
    tracker.tick();
    assertThat(layers(FILM, crowd(1, "home"))).containsExactly(3);
  }

  @Test
  void oneStreamsUpperLayersYieldToAnothersBase() {
    world = new World(List.of(node("home", 1000)), null);
    assertThat(layers(FILM, crowd(1, "home"))).containsExactly(3);
    Show news = new Show("news", COSTS, Set.of("home"));
    List<Report> others = IntStream.range(1, 10).mapToObj(n -> viewer(n, "home")).toList();
    assertThat(layers(news, others)).containsOnly(1);
    assertThat(layers(FILM, crowd(1, "home"))).containsExactly(1);
  }

  @Test
  void anEdgeCarriesACrowdThatTheUplinkCouldNot() {
    world = new World(List.of(node("home", 1000), node("edge", 0)), null);
    for (String door : List.of("home", "edge")) {
      List<Report> crowd = crowd(20, door);
      assertThat(sources(FILM, crowd)).containsOnly(List.of("edge", "edge", "edge"));
      assertThat(tracker.feeds("film", "edge")).containsExactly("home", "home", "home");
      assertThat(tracker.feeds("film", "home")).containsOnly("");
    }
  }

  @Test
  void viewersStayWithAnUnlimitedDoorAndReturnToALimitedOneWhenOthersFail() {
    world = new World(List.of(node("home", 0), node("edge", 0)), null);
    assertThat(tracker.report(FILM, viewer(0, "edge"))).containsOnly("edge");
    assertThat(tracker.feeds("film", "edge")).containsOnly("home");
    tracker.leave("film", "v0");

    world = new World(List.of(node("home", 1000), node("edge", 0)), null);
    List<Report> cutOff =
        IntStream.range(0, 3)
            .mapToObj(n -> new Report("v" + n, "home", "10.0.0." + n, 3, 0, 0, true, null))
            .toList();
    assertThat(sources(FILM, cutOff)).containsOnly(List.of("home", "home"));
  }

  @Test
  void aNodeThatGoesDownIsPlannedAround() {
    world = new World(List.of(node("home", 1000), node("edge", 0)), null);
    assertThat(layers(FILM, crowd(3, "home"))).containsOnly(3);
    world = new World(List.of(node("home", 1000)), null);
    assertThat(sources(FILM, crowd(3, "home"))).containsOnly(List.of("home", "home"));
  }

  @Test
  void aHouseholdsLinkIsInferredFromItsReportsAndProbedAgainLater() {
    assertThat(layers(FILM, List.of(atHome(0, 1100, 950), atHome(1, 0, 0), atHome(2, 0, 0))))
        .containsOnly(3);
    // Each could have the top layer alone, but the third is starved beside the first.
    List<Report> crowded = List.of(atHome(0, 1100, 900), atHome(1, 1100, 100), atHome(2, 80, 80));
    assertThat(layers(FILM, crowded)).containsExactly(2, 2, 1);
    assertThat(tracker.report(FILM, viewer(3, "home"))).hasSize(3);

    List<Report> calm = List.of(atHome(0, 1100, 300), atHome(1, 1100, 300), atHome(2, 1100, 300));
    assertThat(layers(FILM, calm)).containsOnly(2);
    pass(SharedLinks.MEMORY.plusSeconds(1));
    calm.forEach(viewer -> tracker.report(FILM, viewer));
    tracker.tick();
    assertThat(layers(FILM, calm)).containsOnly(3);
  }

  @Test
  void oneSlowViewerDoesNotHoldBackAFastNeighbour() {
    assertThat(layers(FILM, List.of(atHome(0, 50_000, 1000), atHome(1, 50, 50))))
        .containsExactly(3, 1);
  }

  private static Report peer(int number, String swarm, int segment, String... avoid) {
    Offer offer = new Offer("p" + number, swarm, segment, 1_000_000, 2, List.of(avoid));
    return new Report("v" + number, "home", "10.0.0.1", 3, 0, 0, false, offer);
  }

  private static List<Report> swarm(int count) {
    return IntStream.range(0, count).mapToObj(number -> peer(number, "link", number)).toList();
  }

  private static Map<String, Long> sent(List<List<String>> sources) {
    Map<String, Long> sent = new HashMap<>();
    for (List<String> senders : sources) {
      for (int layer = 0; layer < senders.size(); layer++) {
        sent.merge(senders.get(layer), COSTS.get(layer), Long::sum);
      }
    }
    return sent;
  }

  @Test
  void aSecondCopyFromTheNodeEndsWhenPeersHaveRoomAgain() {
    List<Report> quarrel = List.of(peer(0, "link", 0, "p1"), peer(1, "link", 1, "p0"));
    assertThat(sent(sources(FILM, quarrel))).containsEntry("home", 2000L);
    assertThat(sent(sources(FILM, swarm(2)))).containsEntry("home", 1000L);
  }

  @Test
  void peersTakeEachLayerOnceFromTheNodeAndKeepToTheirRatio() {
    List<Report> peers = new ArrayList<>(swarm(8));
    assertThat(layers(FILM, peers)).containsOnly(3);
    assertThat(sent(sources(FILM, peers)))
        .containsEntry("home", 1000L)
        .allSatisfy((sender, bits) -> assertThat(bits).isLessThanOrEqualTo(2000));

    tracker.leave("film", peers.remove(0).viewer());
    assertThat(sent(sources(FILM, peers)))
        .containsEntry("home", 1000L)
        .doesNotContainKey("peer:p0");
  }

  @Test
  void behindALimitedUplinkPeersPlayMoreLayers() {
    world = new World(List.of(node("home", 1000)), null);
    assertThat(layers(FILM, crowd(8, "home"))).filteredOn(count -> count == 1).hasSize(7);
    // What a peer owes grows with what it gets, so the tree gains a level with each round.
    for (int round = 0; round < 6; round++) {
      sources(FILM, swarm(8));
    }
    assertThat(layers(FILM, swarm(8))).containsOnly(3);
  }

  @Test
  void onlyPeersOfOneLinkAndNearOneAnotherExchangeLayers() {
    int far = Audiences.NEAR_SEGMENTS + 1;
    assertThat(
            sources(
                FILM,
                List.of(
                    peer(0, "link", 0),
                    peer(1, "other", 0),
                    peer(2, "link", far),
                    viewer(3, "home"))))
        .containsOnly(List.of("home", "home", "home"));
    assertThat(tracker.report(FILM, peer(2, "link", 1))).containsOnly("peer:p0");
    assertThat(tracker.report(FILM, peer(2, "link", far))).containsOnly("home");
  }

  @Test
  void aPeerThatFailedRestsUnlessItsAccuserFailsWithEverybody() {
    assertThat(sources(FILM, swarm(3)).subList(1, 3))
        .allMatch(senders -> senders.contains("peer:p0"));
    List<Report> oneComplaint =
        List.of(peer(0, "link", 0), peer(1, "link", 0, "p0"), peer(2, "link", 0));
    assertThat(sent(sources(FILM, oneComplaint))).doesNotContainKey("peer:p0");

    assertThat(tracker.report(FILM, peer(1, "link", 0, "p0", "p2"))).containsOnly("home");
    assertThat(
            sent(
                sources(FILM, List.of(peer(0, "link", 0), peer(2, "link", 0), peer(3, "link", 0)))))
        .doesNotContainKey("peer:p1")
        .hasSizeGreaterThan(1);
  }

  private static final String OFFICE =
      """
      {"links": [{"from": "home-zone", "to": "isp", "capacity": 1000},
                 {"from": "isp", "to": "city", "capacity": 1000},
                 {"from": "city", "to": "office", "capacity": 700}],
       "viewers": [{"network": "10.0.0.0/8", "at": "city"}, {"network": "10.0.0.0/30", "at": "office"}]}
      """;

  @Test
  void theOperatorsTopologyPlacesViewersByAddressAndNodesByIdOrZone() {
    world = new World(List.of(node("home", 0), node("city", 0)), Topology.parse(OFFICE));
    List<List<String>> sources = sources(FILM, crowd(8, "home"));
    assertThat(sources.subList(0, 4)).extracting(List::size).containsExactlyInAnyOrder(2, 1, 1, 1);
    assertThat(sources.subList(4, 8)).containsOnly(List.of("city", "city", "city"));
    assertThat(tracker.feeds("film", "city")).containsOnly("home");
    assertThat(tracker.report(FILM, new Report("lan", "home", "fe80::1", 3, 0, 0, false, null)))
        .containsExactly("home", "home", "home");
  }

  @Test
  void aMalformedTopologyNamesItsField() {
    Map.of(
            OFFICE.replace("/30", "/33"),
            "viewers[1].network must be an address range",
            OFFICE.replace("10.0.0.0/8", "example.org/8"),
            "viewers[0].network must be",
            OFFICE.replace("\"at\": \"city\"", "\"at\": \"town\""),
            "viewers[0].at must be a place",
            OFFICE.replace("700", "-1"),
            "links[2].capacity",
            "{}",
            "links is missing",
            "{",
            "not valid JSON")
        .forEach(
            (json, cause) ->
                assertThatIllegalArgumentException()
                    .isThrownBy(() -> Topology.parse(json))
                    .withMessageContaining(cause));
  }

  @Test
  void annealingMovesALargeCrowdOffAnUplinkThatRepairsHaveFilled() {
    world = new World(List.of(node("home", 5000), node("edge", 0)), null);
    List<Report> crowd = crowd(200, "home");
    crowd.forEach(viewer -> tracker.report(FILM, viewer));
    assertThat(tracker.report(FILM, crowd.get(0))).hasSize(1);
    assertThat(layers(FILM, crowd)).containsOnly(3);
  }

  @Test
  void underChurnNoUplinkIsOverloadedAndEveryFeedLeadsToAHolder() {
    SplittableRandom random = new SplittableRandom(1);
    List<World.Station> nodes =
        List.of(node("home", 1500), node("a", 2500), node("b", 900), node("c", 4000));
    world = new World(nodes, null);
    Map<Integer, Report> present = new HashMap<>();
    for (int step = 0; step < 100; step++) {
      int number = random.nextInt(30);
      if (present.remove(number) != null) {
        tracker.leave("film", "v" + number);
      } else {
        present.put(number, viewer(number, nodes.get(random.nextInt(4)).id()));
      }
      Map<String, Long> sent = new HashMap<>();
      Set<List<Object>> fed = new HashSet<>();
      present.values().forEach(viewer -> tracker.report(FILM, viewer));
      if (step % 40 == 20) {
        tracker.tick();
      }
      for (Report viewer : present.values()) {
        List<String> sources = tracker.report(FILM, viewer);
        for (int layer = 0; layer < sources.size(); layer++) {
          String node = sources.get(layer);
          sent.merge(node, COSTS.get(layer), Long::sum);
          for (int hops = 0; !node.equals("home"); hops++) {
            assertThat(hops).isLessThan(nodes.size());
            String feed = tracker.feeds("film", node).get(layer);
            sent.merge(feed, fed.add(List.of(node, layer)) ? COSTS.get(layer) : 0, Long::sum);
            node = feed;
          }
        }
      }
      nodes.forEach(
          node -> assertThat(sent.getOrDefault(node.id(), 0L)).isLessThanOrEqualTo(node.uplink()));
    }
  }
}
