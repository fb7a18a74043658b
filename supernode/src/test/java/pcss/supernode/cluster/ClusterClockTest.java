package pcss.supernode.cluster;

import static org.assertj.core.api.Assertions.assertThat;

import java.time.Duration;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Arrays;
import org.junit.jupiter.api.Test;

class ClusterClockTest {
  private static Duration correction(long... hoursAhead) {
    ClusterClock clock = new ClusterClock();
    clock.follow(Arrays.stream(hoursAhead).mapToObj(Duration::ofHours).toList());
    return Duration.between(Instant.now(), clock.instant().plusSeconds(1800))
        .truncatedTo(ChronoUnit.HOURS);
  }

  @Test
  void oneWrongClockIsOutvoted() {
    assertThat(correction(0, 1440, 0)).isZero();
    assertThat(correction(0, 7, 7)).hasHours(7);
    assertThat(correction(0, 1440)).isZero();
    assertThat(correction()).isZero();
  }
}
