package pcss.supernode.peers;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.github.benmanes.caffeine.cache.AsyncCache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.hash.Hashing;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.Semaphore;
import java.util.stream.Collectors;
import pcss.caching.maygh.Allowance;
import pcss.caching.maygh.Asker;
import pcss.caching.maygh.Content;
import pcss.caching.maygh.Coordinator;
import pcss.supernode.cluster.Fellows;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.references.References;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Member;

/**
 * The cluster's map from content to peers, in two steps: the DHT names the nodes that have a peer
 * with a content, and each of those knows its own peers. A peer thus comes and goes at one node, at
 * once, and a stale entry in the DHT costs only a question. Thread-safe.
 */
final class Directory {
  private static final Duration LIMIT = Duration.ofSeconds(1);
  private static final int NODES_ASKED = 3;
  private static final int MAX_SEARCHES = 256;

  /** The body of {@link Call#FIND_PEER}, whose answer is a peer's id, or nothing. */
  record Search(Content content, long size, Asker asker) {}

  private final Fellows fellows;
  private final Coordinator coordinator;
  private final Set<Content> unannounced = ConcurrentHashMap.newKeySet();
  private final Semaphore searches = new Semaphore(MAX_SEARCHES);

  /** A crowd asks for the same content at the same time. */
  private final AsyncCache<Long, Set<String>> recent =
      Caffeine.newBuilder()
          .expireAfterWrite(Duration.ofMillis(500))
          .maximumSize(10_000)
          .executor(Runnable::run)
          .buildAsync();

  /** Of the DHT, when this node last announced everything. Only {@link #announce} uses it. */
  private long epoch;

  Directory(Fellows fellows, Allowance allowance) {
    this.fellows = fellows;
    this.coordinator = new Coordinator(allowance, this::changed);
    fellows.answer(Call.FIND_PEER, (caller, body) -> answer(Documents.read(body, Search.class)));
  }

  /** This node's own peers. */
  Coordinator coordinator() {
    return coordinator;
  }

  private void changed(Content content) {
    // Until the DHT is there, nothing is owed to it: its first epoch has everything announced.
    if (!fellows.isAlone() && fellows.peerHolders().epoch() != 0) {
      unannounced.add(content);
    }
  }

  private static long keyOf(Content content) {
    return Hashing.sha256().hashString(content.swarm() + content.hash(), UTF_8).asLong();
  }

  /** Brings the DHT up to date. Call it often, from one thread. */
  void announce() throws IOException {
    if (fellows.isAlone()) {
      return;
    }
    References table = fellows.peerHolders();
    long now = table.epoch();
    if (now != epoch) {
      epoch = now;
      unannounced.addAll(coordinator.held());
    }
    List<Content> batch = List.copyOf(unannounced);
    batch.forEach(unannounced::remove);
    Map<Boolean, List<Long>> byHeld =
        batch.stream()
            .collect(
                Collectors.partitioningBy(
                    coordinator::holds, Collectors.mapping(Directory::keyOf, Collectors.toList())));
    try {
      for (Map.Entry<Boolean, List<Long>> keys : byHeld.entrySet()) {
        if (!keys.getValue().isEmpty()) {
          table.announce(keys.getValue(), keys.getKey());
        }
      }
    } catch (IOException e) {
      unannounced.addAll(batch);
      throw e;
    }
  }

  /** A peer of this node if there is one, as those are nearest. Never blocks, and never fails. */
  CompletableFuture<Optional<String>> find(Search search) {
    Optional<String> own = coordinator.pick(search.content, search.size, search.asker);
    if (own.isPresent() || fellows.isAlone() || !searches.tryAcquire()) {
      return CompletableFuture.completedFuture(own);
    }
    return recent
        .get(keyOf(search.content), (key, unused) -> fellows.peerHolders().holders(key))
        .thenCompose(
            ids ->
                ask(
                    fellows.nearest().stream()
                        .filter(node -> ids.contains(node.id()))
                        .limit(NODES_ASKED)
                        .toList(),
                    search))
        .exceptionally(failure -> Optional.empty())
        .whenComplete((peer, failure) -> searches.release());
  }

  private CompletableFuture<Optional<String>> ask(List<Member> nodes, Search search) {
    if (nodes.isEmpty()) {
      return CompletableFuture.completedFuture(Optional.empty());
    }
    return fellows
        .send(nodes.get(0), Call.FIND_PEER, Documents.write(search), LIMIT)
        .exceptionally(failure -> Links.NOTHING)
        .thenCompose(
            id ->
                id.length > 0
                    ? CompletableFuture.completedFuture(Optional.of(new String(id, UTF_8)))
                    : ask(nodes.subList(1, nodes.size()), search));
  }

  private byte[] answer(Search search) {
    if (!coordinator.holds(search.content)) {
      // Perhaps announced before a restart.
      changed(search.content);
    }
    return coordinator.pick(search.content, search.size, search.asker).orElse("").getBytes(UTF_8);
  }
}
