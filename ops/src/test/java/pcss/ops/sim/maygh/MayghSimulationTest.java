package pcss.ops.sim.maygh;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.assertj.core.api.Assertions.withinPercentage;
import static pcss.ops.sim.maygh.MayghSimulation.FITTED_ZIPF;
import static pcss.ops.sim.maygh.MayghSimulation.IMAGES_A_VISIT;

import java.util.Arrays;
import org.junit.jupiter.api.Test;
import pcss.caching.maygh.Allowance;
import pcss.ops.sim.Outcome;

class MayghSimulationTest {
  private static final Trace TRACE =
      new Trace(1, MayghSimulation.SECONDS, FITTED_ZIPF, IMAGES_A_VISIT);

  @Test
  void theTraceHasThePapersStatistics() {
    int[] sizes =
        TRACE.visits.stream().flatMap(v -> v.images().stream()).mapToInt(TRACE::bytes).toArray();
    double bytes = Arrays.stream(sizes).asDoubleStream().sum();
    assertThat((double) sizes.length / MayghSimulation.SECONDS).isCloseTo(453, withinPercentage(1));
    assertThat((double) sizes.length / TRACE.clients).isCloseTo(36, withinPercentage(10));
    assertThat(bytes / sizes.length).isCloseTo(13_474, withinPercentage(1));
    assertThat(Arrays.stream(sizes).filter(size -> size < 5000).asDoubleStream().sum() / bytes)
        .isCloseTo(0.05, within(0.02));
    assertThat(TRACE.visits.stream().mapToDouble(visit -> visit.until() - visit.from()))
        .allMatch(seconds -> seconds >= 10 && seconds <= 30);
  }

  @Test
  void theOriginSavesThreeQuartersWithinThePapersLimits() {
    assertThat(Site.play(TRACE, MayghSimulation.LIMITS).saving()).isBetween(0.75, 0.82);
  }

  @Test
  void whenNobodyMayUploadTheOriginSendsAllAndPaysTheOverhead() {
    Trace trace = new Trace(2, 10, FITTED_ZIPF, IMAGES_A_VISIT);
    long requests = trace.visits.stream().mapToLong(visit -> visit.images().size()).sum();
    Site.Traffic traffic = Site.play(trace, new Allowance(0, 0));
    assertThat(traffic.missed()).isEqualTo(traffic.requested());
    assertThat(traffic.overhead())
        .isEqualTo(13_200L * trace.clients + 1300L * trace.visits.size() + 600 * requests);
    assertThat(traffic.saving()).isNegative();
  }

  @Test
  void aSeedFixesTheFiguresAndTheFitIsDisclosed() {
    Outcome outcome = MayghSimulation.run(3, 5);
    assertThat(outcome.figures())
        .containsKey("originSaving")
        .isEqualTo(MayghSimulation.run(3, 5).figures());
    assertThat(outcome.toText()).contains("synthetic", "fitted");
  }
}
