package pcss.supernode.cluster.references;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.HashMap;
import java.util.HashSet;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import org.junit.jupiter.api.Test;

class BucketTest {
  @Test
  void itAgreesWithAMapOfSetsThroughItsBytes() {
    Random random = new Random(3);
    Map<Long, Set<String>> model = new HashMap<>();
    byte[] bytes = null;
    for (int step = 0; step < 5000; step++) {
      long content = random.nextLong(-10, 10);
      String holder = "nœud-" + random.nextInt(3);
      boolean holds = random.nextBoolean();
      Set<String> holders = model.computeIfAbsent(content, id -> new HashSet<>());
      Bucket bucket = new Bucket(bytes);
      assertThat(bucket.holders(content)).isEqualTo(holders);
      assertThat(bucket.set(holder, content, holds))
          .isEqualTo(holds ? holders.add(holder) : holders.remove(holder));
      bytes = bucket.bytes();
    }
  }
}
