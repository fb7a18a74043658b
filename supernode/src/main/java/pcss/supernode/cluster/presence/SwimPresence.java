package pcss.supernode.cluster.presence;

import io.atomix.cluster.BootstrapService;
import io.atomix.cluster.Node;
import io.atomix.cluster.discovery.NodeDiscoveryEvent;
import io.atomix.cluster.discovery.NodeDiscoveryEventListener;
import io.atomix.cluster.discovery.NodeDiscoveryService;
import io.atomix.cluster.messaging.BroadcastService;
import io.atomix.cluster.messaging.MessagingService;
import io.atomix.cluster.messaging.UnicastService;
import io.atomix.cluster.protocol.GroupMembershipProtocol;
import io.atomix.cluster.protocol.SwimMembershipProtocol;
import io.atomix.cluster.protocol.SwimMembershipProtocolConfig;
import io.atomix.utils.event.AbstractListenerManager;
import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.time.Duration;
import java.util.HashMap;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.stream.Collectors;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.trust.Trust;

/**
 * Presence by Atomix's SWIM. A member is suspected when it misses a probe and the probes that two
 * others make on this node's behalf, and is down when it has not refuted that within two seconds.
 *
 * <p>Atomix times a suspicion by the wall clock, so those seconds are counted here instead, in
 * ticks, which also stand still while this process does. Its incarnation numbers start from the
 * wall clock too, but a node that hears of a higher one for itself goes on from there.
 */
public final class SwimPresence implements Presence {
  private static final Duration TICK = Duration.ofMillis(250);
  private static final Duration PROBE_LIMIT = Duration.ofSeconds(1);
  private static final int TICKS_TO_REFUTE = 8;

  private final Members members;
  private final Messaging messaging;
  private final GroupMembershipProtocol swim =
      SwimMembershipProtocol.TYPE.newProtocol(
          new SwimMembershipProtocolConfig()
              .setProbeInterval(TICK)
              .setProbeTimeout(PROBE_LIMIT)
              .setBroadcastUpdates(true)
              .setNotifySuspect(true));

  /** For each member that is up, how long it stays so unheard. Only the ticking thread uses it. */
  private final Map<String, Integer> ticksLeft = new HashMap<>();

  private final Closeable ticking;
  private volatile Set<String> up;

  private SwimPresence(Members members, Messaging messaging) {
    this.members = members;
    this.messaging = messaging;
    this.up = Set.of(members.self().id());
    swim.join(new Services(messaging), new Discovery(members), node(members.self())).join();
    this.ticking = Threads.repeat("pcss-presence", TICK, this::tick);
  }

  /**
   * Listens, and starts to look for the others.
   *
   * @param bindPort the first of the cluster ports that this node binds
   * @throws IOException caused by a {@link java.net.BindException} if the port is taken
   */
  public static SwimPresence start(InetAddress bind, int bindPort, Members members, Trust trust)
      throws IOException {
    int port = new Address(bind.getHostAddress(), bindPort).port(Address.Service.PRESENCE);
    Messaging messaging = new Messaging(bind, port, members, trust);
    messaging.listen();
    return new SwimPresence(members, messaging);
  }

  private static io.atomix.cluster.Member node(Member member) {
    return io.atomix.cluster.Member.builder(member.id())
        .withAddress(Messaging.addressOf(member.id()))
        .build();
  }

  private void tick() {
    ticksLeft.replaceAll((id, left) -> left - 1);
    swim.getMembers().stream()
        .filter(io.atomix.cluster.Member::isReachable)
        .forEach(heard -> ticksLeft.put(heard.id().id(), TICKS_TO_REFUTE));
    ticksLeft
        .entrySet()
        .removeIf(e -> e.getValue() == 0 || members.roster().member(e.getKey()).isEmpty());
    ticksLeft.put(members.self().id(), TICKS_TO_REFUTE);
    up = Set.copyOf(ticksLeft.keySet());
  }

  @Override
  public Set<String> up() {
    return up;
  }

  @Override
  public CompletableFuture<byte[]> ask(Member to, String subject, byte[] body, Duration limit) {
    return messaging.sendAndReceive(Messaging.addressOf(to.id()), subject, body, limit);
  }

  @Override
  public void answer(String subject, Handler handler) {
    messaging.registerHandler(subject, (from, body) -> handler.answer(from.host(), body));
  }

  @Override
  public void close() throws IOException {
    ticking.close();
    swim.leave(node(members.self())).join();
    messaging.close();
  }

  /** SWIM asks for the nodes before each probe, so it needs no events. */
  private static final class Discovery
      extends AbstractListenerManager<NodeDiscoveryEvent, NodeDiscoveryEventListener>
      implements NodeDiscoveryService {
    private final Members members;

    Discovery(Members members) {
      this.members = members;
    }

    @Override
    public Set<Node> getNodes() {
      return members.others().stream().map(SwimPresence::node).collect(Collectors.toSet());
    }
  }

  private record Services(Messaging messaging) implements BootstrapService {
    @Override
    public MessagingService getMessagingService() {
      return messaging;
    }

    @Override
    public UnicastService getUnicastService() {
      return messaging;
    }

    @Override
    public BroadcastService getBroadcastService() {
      throw new UnsupportedOperationException("SWIM needs no multicast");
    }
  }
}
