package pcss.supernode.cluster.roster;

/**
 * A node of the cluster.
 *
 * @param address where the others reach it
 * @param key the fingerprint of its public key
 * @param level 0 for a node that stores copies; for an edge node its level, 1 being nearest to
 *     users
 * @param draining whether its copies and its vote are being handed to others
 */
public record Member(
    String id, String zone, Address address, String key, int level, boolean draining) {

  public boolean edge() {
    return level > 0;
  }

  /** Whether its copies count, and it may vote. */
  public boolean stores() {
    return !edge() && !draining;
  }

  public Member in(String newZone) {
    return new Member(id, newZone, address, key, level, draining);
  }

  public Member withDraining(boolean now) {
    return new Member(id, zone, address, key, level, now);
  }
}
