package pcss.supernode.cluster.reading;

import static java.util.concurrent.CompletableFuture.completedFuture;
import static java.util.concurrent.CompletableFuture.failedFuture;

import java.io.UncheckedIOException;
import java.time.Duration;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import pcss.caching.rtdc.Overlay;
import pcss.caching.rtdc.Rtdc;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.presence.Presence;
import pcss.supernode.cluster.references.References;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;

/** Carries RTDc's messages: to neighbours over {@link Presence}, to owners over the table. */
final class RingMessages implements Overlay<Reference> {
  private static final Duration LIMIT = Duration.ofSeconds(1);
  private static final String ASK = "rtdc-ask";
  private static final String FOLLOW = "rtdc-follow";
  private static final String TELL = "rtdc-tell";
  private static final String WARN = "rtdc-warn";

  record Key(long key) {}

  record Digest(long digest) {}

  record Change(long key, boolean cached) {}

  /** A reference travels with its age, since the nodes' clocks differ. */
  record Known(Set<String> holders, long ageNanos) {}

  record Keys(@Nullable Set<Long> keys) {}

  private final Members members;
  private final Presence presence;
  private final References references;
  private final Ring ring;

  RingMessages(Members members, Presence presence, References references, Ring ring) {
    this.members = members;
    this.presence = presence;
    this.references = references;
    this.ring = ring;
  }

  /** Hands the other nodes' messages to this node's cache. */
  void deliverTo(Rtdc<Reference> cache) {
    presence.answer(
        ASK,
        (from, body) ->
            cache
                .answer(read(body, Key.class).key)
                .thenApply(
                    found ->
                        found
                            .map(known -> new Known(known.holders(), known.age().toNanos()))
                            .orElse(new Known(Set.of(), 0)))
                .thenApply(Documents::write));
    presence.answer(
        FOLLOW,
        (from, body) ->
            completedFuture(
                Documents.write(
                    new Keys(
                        cache.followedBy(from, read(body, Digest.class).digest).orElse(null)))));
    presence.answer(
        TELL,
        (from, body) -> {
          Change change = read(body, Change.class);
          cache.neighbourChanged(from, change.key, change.cached);
          return completedFuture(Links.NOTHING);
        });
    presence.answer(
        WARN,
        (from, body) -> {
          cache.drop(read(body, Key.class).key);
          return completedFuture(Links.NOTHING);
        });
  }

  @Override
  public double distance(long key) {
    return ring.distance(references.owner(key));
  }

  @Override
  public CompletableFuture<Optional<Reference>> askOwner(long key) {
    return references.holders(key).thenApply(holders -> reference(new Known(holders, 0)));
  }

  @Override
  public CompletableFuture<Optional<Reference>> askNeighbour(String neighbour, long key) {
    return send(neighbour, ASK, new Key(key))
        .thenApply(reply -> reference(read(reply, Known.class)));
  }

  @Override
  public CompletableFuture<Optional<Set<Long>>> follow(String neighbour, long digest) {
    return send(neighbour, FOLLOW, new Digest(digest))
        .thenApply(reply -> Optional.ofNullable(read(reply, Keys.class).keys));
  }

  @Override
  public void tell(String follower, long key, boolean cached) {
    var unused = send(follower, TELL, new Change(key, cached));
  }

  @Override
  public void warn(String neighbour, long key) {
    var unused = send(neighbour, WARN, new Key(key));
  }

  private CompletableFuture<byte[]> send(String to, String subject, Record message) {
    return members
        .roster()
        .member(to)
        .map(member -> presence.ask(member, subject, Documents.write(message), LIMIT))
        .orElseGet(() -> failedFuture(VfsException.notFound("The node " + to)));
  }

  private static Optional<Reference> reference(Known known) {
    return known.holders.isEmpty()
        ? Optional.empty()
        : Optional.of(new Reference(Set.copyOf(known.holders), System.nanoTime() - known.ageNanos));
  }

  private static <T extends Record> T read(byte[] body, Class<T> type) {
    try {
      return Documents.read(body, type);
    } catch (VfsException e) {
      throw new UncheckedIOException(e);
    }
  }
}
