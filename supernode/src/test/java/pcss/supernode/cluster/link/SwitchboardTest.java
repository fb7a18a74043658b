package pcss.supernode.cluster.link;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static pcss.supernode.cluster.link.Threads.await;

import java.io.IOException;
import java.time.Duration;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import pcss.supernode.cluster.TestCluster;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Roster;
import pcss.supernode.cluster.trust.Identity;
import pcss.supernode.cluster.trust.Invite;
import pcss.supernode.cluster.trust.Trust;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;

class SwitchboardTest {
  private static final Duration LIMIT = Duration.ofSeconds(30);
  private TestCluster cluster;
  private TestCluster.Seat host;
  private Switchboard board;

  @BeforeEach
  void listen() throws IOException {
    cluster = new TestCluster("a", "b");
    host = cluster.seats.get(0);
    board =
        Switchboard.open(
            host.self().address().socket(Address.Service.CALLS), host.trust(), host.members());
    board.answer(Call.PING, (caller, body) -> body);
    board.answer(Call.JOIN, (caller, body) -> caller.getBytes(UTF_8));
  }

  @AfterEach
  void close() throws IOException {
    board.close();
  }

  private byte[] call(SSLContext tls, Call call) throws VfsException {
    try (Link link = Link.open(host.self().address(), tls, key -> true)) {
      return await(link.send(call, new byte[] {7}, LIMIT));
    }
  }

  @Test
  void aRemovedMemberLosesItsOpenConnectionAndGetsNoOther() throws IOException {
    TestCluster.Seat leaver = cluster.seats.get(1);
    try (Link link = Link.open(host.self().address(), leaver.trust().tls(), key -> true)) {
      assertThat(await(link.send(Call.PING, new byte[] {7}, LIMIT))).containsExactly(7);
      cluster.remove(leaver);
      assertThatThrownBy(() -> await(link.send(Call.PING, new byte[1], LIMIT)))
          .hasMessageContaining("cannot be reached");
    }
    assertThatThrownBy(() -> call(leaver.trust().tls(), Call.PING))
        .hasMessageContaining("cannot be reached");
  }

  @Test
  void theAuthoritysKeyAloneOpensNothing() throws IOException {
    Identity.Candidate key = Identity.Candidate.create();
    Identity minted = key.accept(cluster.seats.get(1).identity().certify(key.publicKey()));
    assertThatThrownBy(() -> call(new Trust(minted, host.members()).tls(), Call.PING))
        .hasMessageContaining("cannot be reached");
  }

  @Test
  void anOpenInviteAllowsTheJoinAndNothingElse() throws IOException {
    Invite invite = Invite.parse(Invite.create(host.identity(), host.self().address()).text());
    assertThatThrownBy(() -> call(invite.tls(), Call.JOIN))
        .hasMessageContaining("cannot be reached");
    cluster.change(host.members().roster().withGuests(List.of(new Roster.Guest(invite.key(), 0))));
    assertThat(call(invite.tls(), Call.JOIN)).asString(UTF_8).isEqualTo(invite.key());
    assertThatThrownBy(() -> call(invite.tls(), Call.PING))
        .hasMessageContaining("cannot be reached");
  }

  @Test
  void anInviteAcceptsOnlyTheNodeThatIssuedIt() throws IOException {
    for (Identity issuer : List.of(Identity.found(), cluster.seats.get(1).identity())) {
      Invite invite = Invite.create(issuer, host.self().address());
      cluster.change(
          host.members().roster().withGuests(List.of(new Roster.Guest(invite.key(), 0))));
      assertThatThrownBy(() -> call(invite.tls(), Call.JOIN))
          .hasMessageContaining("not the node that issued the invite");
    }
  }

  @Test
  void aRefusalKeepsItsReasonAndWordsAndTheConnectionGoesOn() throws IOException {
    board.answer(
        Call.STORE,
        (caller, body) -> {
          throw Failures.diskFull(null);
        });
    TestCluster.Seat caller = cluster.seats.get(1);
    try (Links links = new Links(caller.trust(), caller.members())) {
      assertThatThrownBy(() -> links.call(host.self(), Call.STORE, new byte[1 << 20], LIMIT))
          .isInstanceOfSatisfying(
              VfsException.class,
              e -> assertThat(e.reason()).isEqualTo(VfsException.Reason.DISK_FULL))
          .hasMessage("The server's disk is full.");
      assertThatThrownBy(() -> links.call(host.self(), Call.SECURE, Links.NOTHING, LIMIT))
          .hasMessageContaining("still starting");
    }
  }
}
