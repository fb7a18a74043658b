package pcss.supernode.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatNoException;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.net.InetAddress;
import java.net.UnknownHostException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.junit.jupiter.api.Test;

class ThrottleTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  private Instant now = Instant.EPOCH;
  private final Throttle throttle = new Throttle(() -> now);

  private void fail(int times, String name, InetAddress from) {
    for (int i = 0; i < times; i++) {
      throttle.check(name, from);
      throttle.charge(name, from);
    }
  }

  private Duration waitFor(String name, InetAddress from) {
    return catchThrowable(() -> throttle.check(name, from)) instanceof ThrottledException throttled
        ? throttled.retryAfter()
        : Duration.ZERO;
  }

  @Test
  void theWaitDoublesUpToAMinute() {
    fail(Throttle.FREE_PER_NAME, "ann", HERE);
    List<Long> waits = new ArrayList<>();
    for (int i = 0; i < 9; i++) {
      waits.add(waitFor("ann", HERE).toSeconds());
      now = now.plus(waitFor("ann", HERE));
      fail(1, "ann", HERE);
    }
    assertThat(waits).containsExactly(1L, 2L, 4L, 8L, 16L, 32L, 60L, 60L, 60L);
  }

  @Test
  void quietTimeForgives() {
    fail(Throttle.FREE_PER_NAME, "ann", HERE);
    now = now.plus(Duration.ofHours(1));
    assertThatNoException().isThrownBy(() -> fail(Throttle.FREE_PER_NAME, "ann", HERE));
  }

  @Test
  void aSuccessNeitherStartsAWaitNorClearsTheFailures() {
    fail(Throttle.FREE_PER_NAME, "ann", HERE);
    now = now.plusSeconds(1);
    throttle.charge("ann", HERE);
    throttle.refund("ann", HERE);
    assertThat(waitFor("ann", HERE)).isZero();

    fail(1, "ann", HERE);
    assertThat(waitFor("ann", HERE)).hasSeconds(2);
  }

  @Test
  void tryingManyNamesFromOneIpv6NetworkIsSlowedToo() throws UnknownHostException {
    for (int i = 0; i < Throttle.FREE_PER_ADDRESS; i++) {
      fail(1, "user" + i, InetAddress.getByName("2001:db8::" + i));
    }
    assertThat(waitFor("ann", InetAddress.getByName("2001:db8::ffff"))).isPositive();
    assertThat(waitFor("ann", InetAddress.getByName("2001:db8:0:1::1"))).isZero();
  }
}
