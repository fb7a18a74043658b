package pcss.supernode.cluster.presence;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;
import static pcss.supernode.cluster.Strangers.isAnswered;
import static pcss.supernode.cluster.Strangers.showing;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.io.IOException;
import java.net.BindException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.Socket;
import java.net.SocketTimeoutException;
import java.nio.ByteBuffer;
import java.time.Duration;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.CompletionException;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLSocket;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.Test;
import pcss.supernode.cluster.Relay;
import pcss.supernode.cluster.TestCluster;
import pcss.supernode.cluster.TestCluster.Seat;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Address.Service;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.trust.Trust;

class SwimPresenceTest {
  private static final Duration LIMIT = Duration.ofSeconds(30);

  private final TestCluster cluster = new TestCluster("a", "b", "c");
  private final Seat a = cluster.seats.get(0);
  private final Seat b = cluster.seats.get(1);
  private final Seat c = cluster.seats.get(2);
  private final List<Closeable> running = new ArrayList<>();

  SwimPresenceTest() throws IOException {}

  @AfterEach
  void stop() throws IOException {
    for (Closeable each : running) {
      each.close();
    }
  }

  @CanIgnoreReturnValue
  private Presence start(Seat seat) throws IOException {
    return start(seat, seat.self().address());
  }

  @CanIgnoreReturnValue
  private Presence start(Seat seat, Address bound) throws IOException {
    Presence presence =
        SwimPresence.start(
            InetAddress.getLoopbackAddress(), bound.port(), seat.members(), seat.trust());
    presence.answer("who", (from, body) -> CompletableFuture.completedFuture(from.getBytes(UTF_8)));
    running.add(presence);
    return presence;
  }

  private static String who(Presence from, Seat to) {
    return new String(from.ask(to.self(), "who", new byte[0], LIMIT).join(), UTF_8);
  }

  private static byte[] hello() {
    return ByteBuffer.allocate(6).putInt("pcss".hashCode()).putShort((short) 1).array();
  }

  private static void awaitUp(Presence presence, Seat... seats) {
    List<String> ids = Arrays.stream(seats).map(seat -> seat.self().id()).toList();
    await().atMost(LIMIT).untilAsserted(() -> assertThat(presence.up()).hasSameElementsAs(ids));
  }

  @Test
  void aStoppedNodeIsDownUntilItRestarts() throws IOException {
    Presence first = start(a);
    start(b);
    Presence third = start(c);
    awaitUp(first, a, b, c);
    third.close();
    awaitUp(first, a, b);
    awaitUp(start(c), a, b, c);
    awaitUp(first, a, b, c);
  }

  @Test
  void bothSidesOfASilentPartitionNoticeItAndItsEnd() throws IOException {
    List<Relay> relays = new ArrayList<>();
    List<Presence> nodes = new ArrayList<>();
    for (Seat seat : List.of(a, b)) {
      Address bound = TestCluster.freeAddress();
      relays.add(
          new Relay(seat.self().address().port(Service.PRESENCE), bound.port(Service.PRESENCE)));
      nodes.add(start(seat, bound));
    }
    running.addAll(relays);
    nodes.forEach(node -> awaitUp(node, a, b));
    relays.forEach(Relay::cut);
    awaitUp(nodes.get(0), a);
    awaitUp(nodes.get(1), b);
    relays.forEach(Relay::mend);
    nodes.forEach(node -> awaitUp(node, a, b));
  }

  @Test
  void aRemovedMemberIsCutOffAndItsSuccessorIsNotTakenForIt() throws IOException {
    Presence first = start(a);
    Presence removed = start(b);
    assertThat(who(removed, a)).isEqualTo(b.self().id());
    cluster.remove(b);
    assertThatThrownBy(() -> who(removed, a)).isInstanceOf(CompletionException.class);
    awaitUp(first, a);
    removed.close();

    Member old = c.self();
    Address byName = new Address("localhost", b.self().address().port());
    cluster.change(
        a.members().roster().with(new Member(old.id(), "c", byName, old.key(), 0, false)));
    start(c);
    awaitUp(first, a, c);
    assertThat(who(first, c)).isEqualTo(a.self().id());
    Presence outdated = start(b, TestCluster.freeAddress());
    assertThatThrownBy(() -> who(outdated, c)).isInstanceOf(CompletionException.class);
    assertThatThrownBy(() -> who(first, b)).isInstanceOf(CompletionException.class);
  }

  @Test
  void aNodeAnswersNothingMeantForAnother() throws IOException {
    Presence first = start(a);
    start(c, b.self().address());
    assertThatThrownBy(() -> who(first, b)).hasMessageContaining("NoRemoteHandler");
  }

  @Test
  void onlyAMembersCertificateOverTls13IsAnswered() throws Exception {
    start(a);
    InetSocketAddress port = a.self().address().socket(Service.PRESENCE);
    byte[] hello = hello();
    SSLContext member = showing(a, b.trust().keyManager());
    SSLContext foreign = showing(a, new TestCluster("x").seats.get(0).trust().keyManager());
    assertThat(isAnswered(member, Trust.PROTOCOL, port, hello)).isTrue();
    assertThat(isAnswered(member, "TLSv1.2", port, hello)).isFalse();
    assertThat(isAnswered(showing(a), Trust.PROTOCOL, port, hello)).isFalse();
    assertThat(isAnswered(foreign, Trust.PROTOCOL, port, hello)).isFalse();
    assertThat(isAnswered(member, Trust.PROTOCOL, port, hello)).isTrue();
    cluster.remove(b);
    assertThat(isAnswered(member, Trust.PROTOCOL, port, hello)).as("resumed").isFalse();
  }

  @Test
  void oneStrangerTooManyClosesTheOldestAndNoMembersConnection() throws IOException {
    start(a);
    InetSocketAddress port = a.self().address().socket(Service.PRESENCE);
    SSLSocket member =
        (SSLSocket)
            b.trust().tls().getSocketFactory().createSocket(port.getAddress(), port.getPort());
    running.add(member);
    member.getOutputStream().write(hello());
    assertThat(member.getInputStream().readNBytes(hello().length)).isEqualTo(hello());

    List<Socket> strangers = new ArrayList<>();
    while (strangers.size() <= Switchboard.STRANGERS) {
      strangers.add(new Socket(port.getAddress(), port.getPort()));
    }
    running.addAll(strangers);
    // The handshake's own time limit would close them all at once.
    strangers.get(0).setSoTimeout((int) LIMIT.toMillis());
    strangers.get(0).getInputStream().readAllBytes();
    for (Socket open : List.of(strangers.get(1), member)) {
      open.setSoTimeout(200);
      assertThatThrownBy(open.getInputStream()::readAllBytes)
          .isInstanceOf(SocketTimeoutException.class);
    }
  }

  @Test
  void aTakenPortIsReported() throws IOException {
    start(a);
    assertThatThrownBy(() -> start(a))
        .isInstanceOf(IOException.class)
        .hasCauseInstanceOf(BindException.class);
  }
}
