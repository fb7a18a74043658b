package pcss.supernode.cluster.references;

import com.hazelcast.cluster.Address;
import com.hazelcast.instance.AddressPicker;
import com.hazelcast.instance.EndpointQualifier;
import com.hazelcast.instance.impl.DefaultNodeContext;
import com.hazelcast.instance.impl.DefaultNodeExtension;
import com.hazelcast.instance.impl.Node;
import com.hazelcast.instance.impl.NodeExtension;
import com.hazelcast.internal.cluster.Joiner;
import com.hazelcast.internal.cluster.impl.TcpIpJoiner;
import com.hazelcast.internal.networking.ChannelInitializer;
import com.hazelcast.internal.server.ServerConnectionManager;
import com.hazelcast.internal.server.ServerContext;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.net.UnknownHostException;
import java.nio.channels.ServerSocketChannel;
import java.util.Collection;
import java.util.HashSet;
import java.util.Map;
import java.util.Set;
import java.util.function.Function;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.roster.Address.Service;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;

/** The parts of Hazelcast that are replaced: its addresses, its discovery and its channels. */
final class Wiring extends DefaultNodeContext {
  private static final Logger LOG = LoggerFactory.getLogger(Wiring.class);

  private final Members members;
  private final TlsChannels channels;
  private final Port port;

  Wiring(ServerSocketChannel listener, Members members, TlsChannels channels) throws IOException {
    this.members = members;
    this.channels = channels;
    Address bound = new Address((InetSocketAddress) listener.getLocalAddress());
    this.port = new Port(listener, bound, addressOf(members.self()));
  }

  /** A name stays a name, as it may mean one thing on its own host and another elsewhere. */
  private static Address addressOf(Member member) throws UnknownHostException {
    return new Address(member.address().host(), member.address().port(Service.REFERENCES));
  }

  @Override
  public AddressPicker createAddressPicker(Node node) {
    return port;
  }

  @Override
  public NodeExtension createNodeExtension(Node node) {
    return new DefaultNodeExtension(node) {
      @Override
      public Function<EndpointQualifier, ChannelInitializer> createChannelInitializerFn(
          ServerContext context) {
        return super.createChannelInitializerFn(context).andThen(channels::around);
      }
    };
  }

  @Override
  public Joiner createJoiner(Node node) {
    return new RosterJoiner(node);
  }

  private final class RosterJoiner extends TcpIpJoiner {
    RosterJoiner(Node node) {
      super(node);
    }

    @Override
    protected Collection<Address> getPossibleAddresses() {
      Set<Address> addresses = new HashSet<>();
      for (Member member : members.others()) {
        try {
          addresses.add(addressOf(member));
        } catch (UnknownHostException e) {
          LOG.debug("The name of the node at {} is unknown.", member.address());
        }
      }
      return addresses;
    }

    /** A frozen peer would stop the start. Begin alone instead, and merge later. */
    @Override
    public void doJoin() {
      super.doJoin();
      if (shouldRetry()) {
        clusterJoinManager.setThisMemberAsMaster();
      }
    }

    /** A node that has not answered by now has no say in who begins the table. */
    @Override
    public boolean isBlacklisted(Address address) {
      return super.isBlacklisted(address)
          || (isClaimingMastership() && connections().get(address) == null);
    }

    private ServerConnectionManager connections() {
      return node.getServer().getConnectionManager(EndpointQualifier.MEMBER);
    }

    /** The search for tables to merge with would wait five seconds for each dead node in turn. */
    @Override
    public Collection<Address> getFilteredPossibleAddresses() {
      return super.getFilteredPossibleAddresses().stream()
          .filter(address -> connections().getOrConnect(address, true) != null)
          .toList();
    }
  }

  private record Port(ServerSocketChannel listener, Address bound, Address advertised)
      implements AddressPicker {
    @Override
    public void pickAddress() {
      // The listener is bound already.
    }

    @Override
    public Address getBindAddress(EndpointQualifier endpoint) {
      return bound;
    }

    @Override
    public Address getPublicAddress(EndpointQualifier endpoint) {
      return advertised;
    }

    @Override
    public ServerSocketChannel getServerSocketChannel(EndpointQualifier endpoint) {
      return listener;
    }

    @Override
    public Map<EndpointQualifier, Address> getBindAddressMap() {
      return Map.of(EndpointQualifier.MEMBER, bound);
    }

    @Override
    public Map<EndpointQualifier, Address> getPublicAddressMap() {
      return Map.of(EndpointQualifier.MEMBER, advertised);
    }

    @Override
    public Map<EndpointQualifier, ServerSocketChannel> getServerSocketChannels() {
      return Map.of(EndpointQualifier.MEMBER, listener);
    }
  }
}
