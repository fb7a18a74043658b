package pcss.ops.sim.rtdc;

import java.util.Arrays;

/** The hops that lookups took, and the requests that each node had from others. */
final class Traffic {
  private final int[] incoming = new int[Chord.NODES];
  private long hops;

  void request(int to, int hopsTaken) {
    incoming[to]++;
    hops += hopsTaken;
  }

  double hops() {
    return (double) hops;
  }

  double busiest() {
    return Arrays.stream(incoming).max().orElseThrow();
  }
}
