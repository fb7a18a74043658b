package pcss.ops.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;

/**
 * The namespaces that ops/faults has made: five hosts around a router. This JVM runs on the router,
 * so it reaches every host whatever is cut between them.
 */
final class Network {
  private static final int HOSTS = 5;

  private final String router;
  private final List<String> cuts = new ArrayList<>();

  Network(String router) {
    this.router = router;
  }

  /** Moves a machine to the host with this number, from 1. */
  void connect(Machine machine, int number) {
    assertThat(number).isBetween(1, HOSTS);
    machine.host = "10.77." + number + ".2";
    machine.prefix = List.of("ip", "netns", "exec", router + "-" + number);
  }

  /** Packets in this direction vanish, with no error to their sender. */
  void drop(List<Machine> from, List<Machine> to) throws IOException {
    for (Machine sender : from) {
      for (Machine receiver : to) {
        String cut = "from " + sender.host + " to " + receiver.host + " blackhole";
        rule("add " + cut);
        cuts.add(cut);
      }
    }
  }

  void split(List<Machine> some, List<Machine> others) throws IOException {
    drop(some, others);
    drop(others, some);
  }

  void heal() throws IOException {
    while (!cuts.isEmpty()) {
      rule("delete " + cuts.remove(0));
    }
  }

  private void rule(String change) throws IOException {
    String command = "ip -n " + router + " rule " + change;
    Process ip = new ProcessBuilder(command.split(" ")).redirectErrorStream(true).start();
    String said = new String(ip.getInputStream().readAllBytes(), UTF_8);
    assertThat(ip.onExit().join().exitValue()).as("%s: %s", command, said).isZero();
  }
}
