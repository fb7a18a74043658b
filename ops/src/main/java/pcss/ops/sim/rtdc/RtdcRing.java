package pcss.ops.sim.rtdc;

import static java.util.concurrent.CompletableFuture.completedFuture;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import pcss.caching.rtdc.Overlay;
import pcss.caching.rtdc.Rtdc;

/** The product's {@link Rtdc} on every node, with messages that arrive at once. */
final class RtdcRing implements Workload.Scheme {
  /** The thesis's variants. LFU is RTD with every owner equally far. */
  enum Variant {
    RTDC(true, true),
    RTD(true, false),
    LFUC(false, true),
    LFU(false, false);

    private final boolean weighsDistance;
    private final boolean cooperates;

    Variant(boolean weighsDistance, boolean cooperates) {
      this.weighsDistance = weighsDistance;
      this.cooperates = cooperates;
    }
  }

  private final Workload workload;
  private final Variant variant;
  private final List<Rtdc<Integer>> nodes = new ArrayList<>();
  private Traffic traffic = new Traffic();

  RtdcRing(Workload workload, Variant variant, int size, int window) {
    this.workload = workload;
    this.variant = variant;
    for (int node = 0; node < Chord.NODES; node++) {
      nodes.add(new Rtdc<>(size, window, new Wires(node)));
    }
    for (int node = 0; variant.cooperates && node < Chord.NODES; node++) {
      nodes
          .get(node)
          .follow(Map.of("" + Chord.ahead(node, -1), 1.0, "" + Chord.ahead(node, 1), 1.0));
    }
  }

  @Override
  public void lookup(int node, int item, Traffic current) {
    traffic = current;
    nodes.get(node).lookup(item).join();
  }

  private Rtdc<Integer> node(String id) {
    return nodes.get(Integer.parseInt(id));
  }

  private final class Wires implements Overlay<Integer> {
    private final int self;

    Wires(int self) {
      this.self = self;
    }

    @Override
    public double distance(long key) {
      return variant.weighsDistance ? Chord.hops(self, workload.owner((int) key)) : 1;
    }

    @Override
    public CompletableFuture<Optional<Integer>> askOwner(long key) {
      int owner = workload.owner((int) key);
      traffic.request(owner, Chord.hops(self, owner));
      return completedFuture(Optional.of(owner));
    }

    @Override
    public CompletableFuture<Optional<Integer>> askNeighbour(String neighbour, long key) {
      traffic.request(Integer.parseInt(neighbour), 1);
      return node(neighbour).answer(key);
    }

    @Override
    public CompletableFuture<Optional<Set<Long>>> follow(String neighbour, long digest) {
      return completedFuture(node(neighbour).followedBy("" + self, digest));
    }

    @Override
    public void tell(String follower, long key, boolean cached) {
      node(follower).neighbourChanged("" + self, key, cached);
    }

    @Override
    public void warn(String neighbour, long key) {
      node(neighbour).drop(key);
    }
  }
}
