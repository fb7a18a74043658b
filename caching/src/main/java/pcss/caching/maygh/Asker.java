package pcss.caching.maygh;

import java.util.Set;

/**
 * A peer that looks for content. It may belong to another coordinator.
 *
 * @param address an IP literal
 * @param avoid peers that it does not want to be offered
 */
public record Asker(String id, String address, Set<String> avoid) {
  public Asker {
    avoid = Set.copyOf(avoid);
  }
}
