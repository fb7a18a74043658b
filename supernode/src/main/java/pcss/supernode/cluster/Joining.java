package pcss.supernode.cluster;

import static java.util.Objects.requireNonNull;

import java.io.EOFException;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.net.DatagramSocket;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.SocketException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.time.Duration;
import java.util.Base64;
import java.util.Map;
import javax.net.ssl.SSLException;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.journal.Snapshots;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Link;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Address;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.roster.Roster;
import pcss.supernode.cluster.trust.Identity;
import pcss.supernode.cluster.trust.Invite;
import pcss.supernode.cluster.trust.Trust;
import pcss.vfs.LocalFiles;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Replica;

/** The first start of a node that has an invite. It comes before its storage is opened. */
public final class Joining {
  private static final Duration LIMIT = Duration.ofSeconds(60);

  /** What a new node asks for. */
  record Request(String publicKey, String zone, Address address, int level) {}

  /** What it is granted. */
  record Welcome(Identity identity, Roster roster) {}

  /** The SSH host keys by file name, as Base64. */
  record HostKeys(Map<String, String> files) {}

  private Joining() {}

  /**
   * Joins if there is an invite and the node is not yet a member, or finishes a join that was cut
   * short. Returns whether it did either.
   */
  public static boolean run(Path data, ClusterSettings settings) throws IOException {
    settings.requireValid();
    String text = settings.invite();
    Invite invite = text == null ? null : Invite.parse(text);
    Seat seat = Seat.load(data).filter(found -> !found.isAlone()).orElse(null);
    if (seat == null && invite != null) {
      Replica.requireRoomForSeed(data);
      seat = apply(invite, settings);
      seat.save(data);
    } else if (seat == null && settings.edgeLevel() > 0) {
      throw new IOException("An edge node caches for a cluster, so --edge needs --join.");
    }
    if (seat == null || Replica.isSeeded(data) || hasLog(data)) {
      return false;
    }
    fetchState(data, seat);
    return true;
  }

  private static boolean hasLog(Path data) {
    String[] names = Seat.log(data).toFile().list();
    return names != null && names.length > 0;
  }

  private static Seat apply(Invite invite, ClusterSettings settings) throws IOException {
    InetSocketAddress inviter = invite.inviter().socket(Address.Service.CALLS);
    if (inviter.isUnresolved()) {
      throw new IOException("The invite names " + inviter.getHostString() + ", which is unknown.");
    }
    if (settings.advertise() == null
        && settings.bind().isLoopbackAddress()
        && !inviter.getAddress().isLoopbackAddress()) {
      throw new IOException(
          "Other machines cannot reach this node on "
              + settings.shownHost()
              + "; add --bind 0.0.0.0, or one of this machine's addresses.");
    }
    Ports ports = Ports.fresh(settings, addressTowards(inviter, settings.shownHost()));
    Identity.Candidate candidate = Identity.Candidate.create();
    Request request =
        new Request(
            candidate.publicKey(),
            settings.zoneOr(Cluster.DEFAULT_ZONE),
            ports.advertised(),
            settings.edgeLevel());
    try (Link link = Link.open(invite.inviter(), invite.tls(), pinned -> true)) {
      byte[] reply = Threads.await(link.send(Call.JOIN, Documents.write(request), LIMIT));
      Welcome welcome = Documents.read(reply, Welcome.class);
      Identity identity = candidate.accept(welcome.identity);
      Member self = welcome.roster.member(identity.id()).orElseThrow();
      return new Seat(identity, self, ports.first(), welcome.roster);
    } catch (VfsException e) {
      throw isTurnedAway(e.getCause()) ? new IOException(Reception.NOT_OPEN, e) : e;
    }
  }

  /** The inviter tells a stranger nothing: it ends the handshake, or the connection just after. */
  private static boolean isTurnedAway(@Nullable Throwable cause) {
    return cause instanceof EOFException
        || (cause instanceof SSLException && !(cause.getCause() instanceof CertificateException))
        || (cause instanceof SocketException
            && cause.getClass() == SocketException.class
            && !String.valueOf(cause.getMessage()).contains("unreachable"));
  }

  /** This machine's address on the route to another. No packet is sent. */
  private static String addressTowards(InetSocketAddress other, String otherwise) {
    try (DatagramSocket probe = new DatagramSocket(null)) {
      probe.connect(other);
      InetAddress own = probe.getLocalAddress();
      return own.isAnyLocalAddress() ? otherwise : own.getHostAddress();
    } catch (SocketException | UncheckedIOException e) {
      return otherwise;
    }
  }

  private static void fetchState(Path data, Seat seat) throws IOException {
    Members members = seat.members();
    IOException failure = null;
    try (Links links = new Links(new Trust(seat.identity(), members), members)) {
      for (Member source : members.others()) {
        try {
          Replica.seed(data, (namespace, keys) -> fetch(links, source, data, namespace, keys));
          return;
        } catch (IOException e) {
          failure = e;
        }
      }
    }
    throw new IOException(
        "This node has joined but has no data yet; start it again. "
            + requireNonNull(failure).getMessage(),
        failure);
  }

  private static void fetch(Links links, Member source, Path data, Path namespace, Path keys)
      throws IOException {
    byte[] reply = links.call(source, Call.HOST_KEYS, Links.NOTHING, Duration.ofSeconds(5));
    for (Map.Entry<String, String> key : Documents.read(reply, HostKeys.class).files.entrySet()) {
      if (key.getKey().matches("\\w[\\w.-]*")) {
        LocalFiles.replace(keys.resolve(key.getKey()), Base64.getDecoder().decode(key.getValue()));
      }
    }
    Snapshots.fetch(links, source, namespace);
    Files.createDirectories(Seat.log(data));
    LocalFiles.sync(Seat.folder(data));
  }
}
