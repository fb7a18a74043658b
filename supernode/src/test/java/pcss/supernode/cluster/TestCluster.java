package pcss.supernode.cluster;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.roster.Roster;
import pcss.supernode.cluster.trust.Identity;
import pcss.supernode.cluster.trust.Trust;

/** Members with real certificates and free loopback ports, and nothing running on them yet. */
public final class TestCluster {
  /** Below the range from which the kernel picks the ports of outgoing connections. */
  private static final AtomicInteger NEXT_PORT =
      new AtomicInteger(10_000 + (int) (ProcessHandle.current().pid() % 100) * 100);

  /** One member's view. */
  public record Seat(Identity identity, Members members, Trust trust) {
    public Member self() {
      return members.self();
    }
  }

  public final List<Seat> seats = new ArrayList<>();
  private Roster roster = new Roster(0, List.of(), List.of());

  /** One storing member in each zone named. */
  public TestCluster(String... zones) throws IOException {
    for (String zone : zones) {
      add(zone, 0);
    }
  }

  @CanIgnoreReturnValue
  public Seat add(String zone, int level) throws IOException {
    Identity.Candidate candidate = Identity.Candidate.create();
    Identity identity =
        seats.isEmpty()
            ? Identity.found()
            : candidate.accept(seats.get(0).identity().certify(candidate.publicKey()));
    Member member = new Member(identity.id(), zone, freeAddress(), identity.key(), level, false);
    change(roster.with(member));
    Members members = new Members(member, roster);
    Seat seat = new Seat(identity, members, new Trust(identity, members));
    seats.add(seat);
    return seat;
  }

  /** Tells everyone but the member itself, which may go on as if it belonged. */
  public void remove(Seat seat) {
    seats.remove(seat);
    change(roster.without(seat.self()::equals));
  }

  public void change(Roster changed) {
    roster = changed.next();
    seats.forEach(seat -> seat.members().learn(roster));
  }

  public static Address freeAddress() {
    while (true) {
      Address address = new Address("127.0.0.1", NEXT_PORT.getAndAdd(5));
      try {
        for (Address.Service service : Address.Service.values()) {
          new ServerSocket(address.port(service), 1, InetAddress.getLoopbackAddress()).close();
        }
        return address;
      } catch (IOException taken) {
        // Try the next five.
      }
    }
  }
}
