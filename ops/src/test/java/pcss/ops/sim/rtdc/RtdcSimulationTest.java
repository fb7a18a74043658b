package pcss.ops.sim.rtdc;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.util.List;
import java.util.Map;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

class RtdcSimulationTest {
  @Test
  void theProductsCacheReachesTheIndependentModelsFigures() {
    Map<String, Double> figures = RtdcSimulation.run(7).figures();
    assertThat(figures.get("rtdHopShare")).isCloseTo(0.77, within(0.02));
    assertThat(figures.get("rtdcHopShare")).isCloseTo(0.72, within(0.02));
    assertThat(figures.get("rtdcOverLfuc")).isCloseTo(0.88, within(0.02));
    assertThat(figures.get("hotspotRelief")).isCloseTo(2.5, within(0.3));
    assertThat(
            Stream.of("rtdc", "lfuc", "rtd", "lfu", "caffeine", "lru", "mdl")
                .map(name -> figures.get(name + "HopShare")))
        .isSorted();
  }

  @Test
  void aSeedDecidesTheWorkload() {
    List<Double> hops =
        Stream.of(1, 1, 2)
            .map(Workload::new)
            .map(w -> w.play(Baselines.lru(w, 10)).hops())
            .toList();
    assertThat(hops.get(0)).isEqualTo(hops.get(1)).isNotEqualTo(hops.get(2));
  }

  @Test
  void beehiveGetsAsMuchRoomAsTheOthers() {
    Workload workload = new Workload(1);
    for (int size : new int[] {10, 40, 70}) {
      assertThat(new Beehive(workload, size).replicasPerNode()).isBetween(size * 0.9, size * 1.0);
    }
  }
}
