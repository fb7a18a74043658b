package pcss.caching.maygh;

import java.util.HashSet;
import java.util.LinkedHashSet;
import java.util.Set;

/** One online browser. Its coordinator's lock guards it. */
final class Peer {
  private static final int MAX_PARTNERS = 32;

  final String id;
  final String swarm;
  final long prefix;
  final Set<String> hashes = new HashSet<>();

  /** The bytes that it may still be asked for: none until it has sent its ledger. */
  long remaining;

  /** The number of the pick that last chose it. */
  long lastPicked;

  /** Those that it most recently exchanged content with, oldest first. */
  private final Set<String> partners = new LinkedHashSet<>();

  Peer(String id, String swarm, long prefix) {
    this.id = id;
    this.swarm = swarm;
    this.prefix = prefix;
  }

  boolean isPairedWith(String other) {
    return partners.contains(other);
  }

  void pairWith(String other) {
    partners.remove(other);
    partners.add(other);
    if (partners.size() > MAX_PARTNERS) {
      partners.remove(partners.iterator().next());
    }
  }
}
