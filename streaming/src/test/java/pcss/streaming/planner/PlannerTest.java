package pcss.streaming.planner;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.fasterxml.jackson.databind.ObjectMapper;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.function.Consumer;
import java.util.stream.IntStream;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;
import pcss.streaming.planner.RelayPlacement.Choice;
import pcss.streaming.routes.CaseFile;
import pcss.streaming.routes.Plan;
import pcss.streaming.routes.RoutingCase;
import pcss.streaming.routes.RoutingCase.Host;
import pcss.streaming.routes.RoutingCase.Link;

class PlannerTest {
  private static final int CASES = Integer.getInteger("planner.cases", 40);

  @Test
  void smallRandomCasesGetWhatExhaustiveSearchFinds() {
    int beatGreedy = 0;
    for (int seed = 0; seed < CASES; seed++) {
      RoutingCase problem = randomCase(new Random(seed), 4, 4);
      Plan plan = Planner.anneal(problem, seed, Planner.FULL_WORK / 50);
      Plan greedy = Planner.greedy(problem);
      Rules.check(problem, plan);
      Rules.check(problem, greedy);
      assertThat(plan.viewersPerLayer())
          .as("%s: %s", seed, problem)
          .isEqualTo(Rules.optimum(problem));
      beatGreedy += plan.beats(greedy) ? 1 : 0;
    }
    assertThat(beatGreedy).as("cases that are not trivial").isGreaterThan(10);
  }

  @Test
  void realBackbonesGetTheirProvenOptimum() throws IOException {
    Path folder = Path.of("../../shared/routing-cases");
    assumeTrue(Files.isDirectory(folder), "needs shared/routing-cases beside the checkout");
    try (Stream<Path> files = Files.list(folder)) {
      List<Path> cases = files.filter(file -> file.toString().endsWith(".json")).toList();
      assertThat(cases).isNotEmpty();
      for (Path file : cases) {
        RoutingCase problem = CaseFile.read(file);
        Plan plan = Planner.anneal(problem, 1, Planner.FULL_WORK / 3);
        Rules.check(problem, plan);
        assertThat(new ObjectMapper().readTree(file.toFile()).get("optimum"))
            .as("%s", file)
            .map(count -> count.asInt())
            .isEqualTo(plan.viewersPerLayer());
      }
    }
  }

  @Test
  void aSeedAlwaysGivesOnePlan() {
    RoutingCase problem = randomCase(new Random(1), 6, 12);
    assertThat(Planner.anneal(problem, 7, 300_000)).isEqualTo(Planner.anneal(problem, 7, 300_000));
  }

  @Test
  void aRepairIsFeasibleWhateverChanged() {
    for (int seed = 0; seed < 40; seed++) {
      Random random = new Random(seed);
      RoutingCase whole = randomCase(random, 6, 14);
      Plan plan = Planner.anneal(whole, seed, 20_000);
      for (int step = 0; step < 10; step++) {
        List<Host> hosts =
            whole.hosts().stream()
                .filter(host -> random.nextInt(8) > 0)
                .map(host -> random.nextInt(8) > 0 ? host : randomHost(random, host.node()))
                .toList();
        List<Link> links =
            whole.links().stream()
                .filter(
                    link ->
                        !link.to().startsWith("r")
                            || link.from().equals("in")
                            || random.nextInt(30) > 0)
                .map(l -> random.nextInt(8) > 0 ? l : new Link(l.from(), l.to(), random.nextInt(7)))
                .toList();
        RoutingCase changed = new RoutingCase(whole.layerCosts(), "in", links, hosts);
        plan = Planner.repair(changed, plan);
        Rules.check(changed, plan);
      }
    }
  }

  @Test
  void behindOneLinkAJoinerGetsTheBaseLayerAtTheCostOfAnUpperOne() {
    Plan two = Planner.plan(behindOneLink(4, viewers(2)), 1);
    assertThat(two.viewersPerLayer()).containsExactly(2, 2);
    Plan three = Planner.repair(behindOneLink(4, viewers(3)), two);
    assertThat(three.viewersPerLayer()).containsExactly(3, 1);
    assertThat(three.transfers()).filteredOn(t -> !two.transfers().contains(t)).hasSize(1);
    assertThat(Planner.repair(behindOneLink(4, viewers(2)), three).viewersPerLayer())
        .containsExactly(2, 2);
  }

  @Test
  void aRelayThatJoinsIsPutToWorkAndOneThatLeavesIsReplaced() {
    List<Host> hosts = viewers(5);
    Plan plan = Planner.plan(behindOneLink(2, hosts), 1);
    assertThat(plan.viewersPerLayer()).containsExactly(2, 0);
    for (String relay : List.of("edge", "another")) {
      List<Host> more = Stream.concat(hosts.stream(), Stream.of(new Host(relay, 0, true))).toList();
      plan = Planner.repair(behindOneLink(2, more), plan);
      assertThat(plan.viewersPerLayer()).containsExactly(5, 5);
    }
  }

  @Test
  void fractionalCostsFillALinkExactly() {
    RoutingCase link = behindOneLink(0.3, viewers(4));
    RoutingCase problem = new RoutingCase(List.of(0.1), "in", link.links(), link.hosts());
    assertThat(Planner.plan(problem, 1).viewersPerLayer()).containsExactly(3);
  }

  @Test
  void theRelayIsPlacedBehindTheThinLink() {
    List<Choice> curve = RelayPlacement.amongForwarders(behindOneLink(2, viewers(4)), 1).curve(1);
    assertThat(curve).map(Choice::relays).containsExactly(List.of(), List.of("far"));
    assertThat(curve)
        .map(choice -> choice.plan().viewersPerLayer())
        .containsExactly(List.of(2, 0), List.of(4, 4));
  }

  @Test
  void eachPointOfTheCurveUsesOnlyItsRelaysAndIsNoWorseThanTheLast() {
    RoutingCase problem = randomCase(new Random(3), 4, 5);
    List<Choice> curve = RelayPlacement.amongRelays(problem, 1).curve(2);
    assertThat(curve).map(choice -> choice.relays().size()).containsExactly(0, 1, 2);
    Plan last = curve.get(0).plan();
    for (Choice choice : curve) {
      List<Host> hosts =
          problem.hosts().stream()
              .map(h -> new Host(h.node(), h.maxLayers(), choice.relays().contains(h.node())))
              .toList();
      Rules.check(problem.withHosts(hosts), choice.plan());
      assertThat(last.beats(choice.plan())).isFalse();
      last = choice.plan();
    }
  }

  private static List<Host> viewers(int count) {
    return IntStream.range(0, count).mapToObj(i -> new Host("v" + i, 2, false)).toList();
  }

  private static RoutingCase behindOneLink(double capacity, List<Host> hosts) {
    List<Link> links =
        new ArrayList<>(List.of(new Link("in", "near", 99), new Link("near", "far", capacity)));
    for (Host host : hosts) {
      links.add(new Link("far", host.node(), 2));
      links.add(new Link(host.node(), "far", 99));
    }
    return new RoutingCase(List.of(1.0, 1.0), "in", links, hosts);
  }

  /** With unequal costs, one-way and dead links, pure relays and hosts on several links. */
  private static RoutingCase randomCase(Random random, int routers, int hostCount) {
    Map<List<String>, Link> links = new LinkedHashMap<>();
    Consumer<Link> add = link -> links.putIfAbsent(List.of(link.from(), link.to()), link);
    add.accept(new Link("in", "r0", 3 + random.nextInt(6)));
    for (int from = 0; from < routers; from++) {
      for (int to = 0; to < routers; to++) {
        if (to == (from + 1) % routers || (to != from && random.nextBoolean())) {
          add.accept(new Link("r" + from, "r" + to, 1 + random.nextInt(6)));
        }
      }
    }
    List<Host> hosts = new ArrayList<>();
    for (int i = 0; i < hostCount; i++) {
      hosts.add(randomHost(random, "h" + i));
      do {
        String router = "r" + random.nextInt(routers);
        add.accept(new Link(router, "h" + i, 2 + random.nextInt(5)));
        add.accept(new Link("h" + i, router, random.nextInt(6)));
      } while (random.nextInt(5) == 0);
    }
    List<Double> costs = random.ints(2 + random.nextInt(2), 1, 4).asDoubleStream().boxed().toList();
    return new RoutingCase(costs, "in", List.copyOf(links.values()), hosts);
  }

  private static Host randomHost(Random random, String name) {
    return new Host(name, Math.min(3, random.nextInt(6)), random.nextInt(4) > 0);
  }
}
