package pcss.ops.bench;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.List;
import java.util.SplittableRandom;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;

@Timeout(60)
@EnabledOnOs(OS.LINUX)
class NetworkTest {
  private static final InetAddress LOOPBACK = InetAddress.getLoopbackAddress();

  @Test
  void moreBytesThanFitOnTheWayArriveInOrderAndTheAnswerFollowsTheirEnd() throws IOException {
    byte[] sent = new byte[40 << 20];
    new SplittableRandom(1).nextBytes(sent);
    try (Network network = new Network()) {
      Network.Ports ports = network.connect("a");
      try (ServerSocket server = new ServerSocket(ports.bound() + 4, 0, LOOPBACK);
          Socket near = new Socket(LOOPBACK, ports.advertised() + 4);
          Socket far = server.accept()) {
        Lab.inBackground(
            () -> {
              near.getOutputStream().write(sent);
              near.shutdownOutput();
            });
        assertThat(Arrays.mismatch(far.getInputStream().readAllBytes(), sent)).isEqualTo(-1);
        far.getOutputStream().write(7);
        far.shutdownOutput();
        assertThat(near.getInputStream().readAllBytes()).containsExactly(7);
      }
    }
  }

  @Test
  void aCallerIsToldFromAnotherProcess() throws IOException {
    try (ServerSocket server = new ServerSocket(0, 0, LOOPBACK)) {
      String call = "read < /dev/tcp/127.0.0.1/" + server.getLocalPort();
      Process one = new ProcessBuilder("bash", "-c", call).start();
      try (Socket first = server.accept()) {
        Process other = new ProcessBuilder("bash", "-c", call).start();
        try (Socket second = server.accept()) {
          assertThat(Callers.isAmong(first, List.of(one))).isTrue();
          assertThat(Callers.isAmong(first, List.of(other))).isFalse();
          assertThat(Callers.isAmong(second, List.of(one, other))).isTrue();
        }
      }
    }
  }
}
