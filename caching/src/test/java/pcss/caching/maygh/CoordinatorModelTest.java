package pcss.caching.maygh;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

/** Random calls, each checked against a plain record of what every online peer has said. */
class CoordinatorModelTest {
  private static final double RATIO = 1.5;
  private static final long MAX_BYTES = 100;

  private static final class Said {
    final String swarm;
    final Set<String> hashes = new HashSet<>();
    long downloaded;
    long uploaded;

    Said(String swarm) {
      this.swarm = swarm;
    }

    boolean mayServe(Content content, long size) {
      return swarm.equals(content.swarm())
          && hashes.contains(content.hash())
          && uploaded + size <= Math.min(RATIO * downloaded, MAX_BYTES);
    }
  }

  private final Map<String, Said> online = new HashMap<>();
  private final Set<Content> announced = new HashSet<>();
  private final Coordinator coordinator =
      new Coordinator(new Allowance(RATIO, MAX_BYTES), this::changed);
  private int served;

  @ParameterizedTest
  @ValueSource(longs = {1, 2, 3, 4})
  void onlyOnlineHoldersOfTheSwarmArePickedWithinTheirAllowanceAndTheMapsAgree(long seed) {
    Random random = new Random(seed);
    for (int step = 0; step < 2000; step++) {
      act(random);
      Set<Content> held = new HashSet<>();
      for (Said said : online.values()) {
        said.hashes.forEach(hash -> held.add(new Content(said.swarm, hash)));
      }
      assertThat(held.equals(Set.copyOf(coordinator.held()))).as("held at %d", step).isTrue();
      assertThat(held.equals(announced)).as("announced at %d", step).isTrue();
    }
    assertThat(served).isGreaterThan(50);
    online.keySet().forEach(coordinator::leave);
    assertThat(coordinator.held()).isEmpty();
    assertThat(announced).isEmpty();
  }

  private void act(Random random) {
    String peer = "p" + random.nextInt(12);
    String swarm = "s" + random.nextInt(2);
    String address = "10.0." + random.nextInt(3) + ".1";
    List<String> hashes = random.ints(3, 0, 8).mapToObj(n -> "h" + n).toList();
    Said said = online.getOrDefault(peer, new Said("of a peer that is offline"));
    switch (random.nextInt(16)) {
      case 0, 1 -> {
        coordinator.join(peer, swarm, address);
        online.put(peer, new Said(swarm));
      }
      case 2 -> {
        coordinator.leave(peer);
        online.remove(peer);
      }
      case 3, 4, 5 -> {
        coordinator.have(peer, hashes);
        said.hashes.addAll(hashes);
      }
      case 6 -> {
        coordinator.drop(peer, hashes);
        hashes.forEach(said.hashes::remove);
      }
      case 7, 8 -> {
        said.downloaded = random.nextInt(120);
        said.uploaded = random.nextInt(40);
        coordinator.ledger(peer, said.downloaded, said.uploaded);
      }
      default ->
          pick(
              new Content(swarm, hashes.get(0)),
              random.nextInt(1, 50),
              new Asker(peer, address, Set.of("p" + random.nextInt(12))));
    }
  }

  private void pick(Content content, long size, Asker asker) {
    Map<String, Said> able = new HashMap<>(online);
    Said self = able.remove(asker.id());
    able.keySet().removeAll(asker.avoid());
    able.values().removeIf(said -> !said.mayServe(content, size));
    Optional<String> picked = coordinator.pick(content, size, asker);
    if (able.isEmpty() || (self != null && !self.swarm.equals(content.swarm()))) {
      assertThat(picked).isEmpty();
    } else {
      assertThat(able).containsKey(picked.orElseThrow());
      Objects.requireNonNull(able.get(picked.orElseThrow())).uploaded += size;
      served++;
    }
  }

  private void changed(Content content) {
    boolean news = coordinator.holds(content) ? announced.add(content) : announced.remove(content);
    assertThat(news).as("a change of %s", content).isTrue();
  }
}
