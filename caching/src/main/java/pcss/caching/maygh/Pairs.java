package pcss.caching.maygh;

import java.util.ArrayDeque;
import java.util.Collection;
import java.util.Deque;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/**
 * Who has lately been sent to whom, and so probably still has a connection. Askers of other
 * coordinators leave unseen, so the oldest are forgotten. Its coordinator's lock guards it.
 */
final class Pairs {
  private static final int MAX_PEERS = 4096;
  private static final int MAX_PARTNERS = 16;

  private final Map<String, Deque<String>> partners = new LinkedHashMap<>(16, 0.75f, true);

  /** The latest first. */
  Collection<String> of(String peer) {
    Deque<String> found = partners.get(peer);
    return found == null ? List.of() : found;
  }

  void add(String one, String other) {
    remember(one, other);
    remember(other, one);
  }

  void forget(String peer) {
    partners.remove(peer);
  }

  private void remember(String peer, String partner) {
    Deque<String> latest = partners.computeIfAbsent(peer, first -> new ArrayDeque<>());
    latest.remove(partner);
    latest.addFirst(partner);
    if (latest.size() > MAX_PARTNERS) {
      latest.removeLast();
    }
    if (partners.size() > MAX_PEERS) {
      forget(partners.keySet().iterator().next());
    }
  }
}
