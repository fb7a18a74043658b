package pcss.ops.sim.rtdc;

/** Evenly spaced nodes, each with fingers to those 1, 2, 4 and so on places ahead. */
final class Chord {
  static final int NODES = 200;

  private Chord() {}

  static int ahead(int node, int places) {
    return Math.floorMod(node + places, NODES);
  }

  static int places(int from, int to) {
    return Math.floorMod(to - from, NODES);
  }

  static int hops(int from, int to) {
    return Integer.bitCount(places(from, to));
  }
}
