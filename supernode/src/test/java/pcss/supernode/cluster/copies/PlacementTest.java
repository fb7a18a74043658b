package pcss.supernode.cluster.copies;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.Test;
import pcss.supernode.cluster.roster.Member;

class PlacementTest {
  private static List<Member> nodes(Random random) {
    int zones = 1 + random.nextInt(5);
    return IntStream.range(0, 1 + random.nextInt(8))
        .mapToObj(
            i ->
                new Member(
                    i + "-" + random.nextInt(), "z" + random.nextInt(zones), null, "", 0, false))
        .toList();
  }

  private static long zones(List<Member> nodes) {
    return nodes.stream().map(Member::zone).distinct().count();
  }

  @Test
  void copiesAreAsManyAndAsFarApartAsTheNodesAllowAndEveryNodeAgrees() {
    Random random = new Random(1);
    for (int content = 0; content < 5000; content++) {
      List<Member> nodes = nodes(random);
      List<Member> copies =
          new ArrayList<>(nodes.stream().filter(n -> random.nextInt(4) == 0).toList());
      List<Member> added = Placement.additions(content, copies, nodes, 3);
      List<Member> shuffled = new ArrayList<>(nodes);
      Collections.shuffle(shuffled, random);
      assertThat(Placement.additions(content, copies, shuffled, 3)).isEqualTo(added);
      boolean fresh = copies.size() <= 1;
      copies.addAll(added);
      assertThat(copies)
          .doesNotHaveDuplicates()
          .hasSizeGreaterThanOrEqualTo(Math.min(3, nodes.size()));
      assertThat(zones(copies)).isGreaterThanOrEqualTo(Math.min(3, zones(nodes)));
      assertThat(!fresh || copies.size() <= 3).isTrue();
      assertThat(Placement.additions(content, copies, nodes, 3)).isEmpty();
    }
  }

  @Test
  void theNodesThatKeepAContentLeaveRepairNothingToDo() {
    Random random = new Random(2);
    for (int content = 0; content < 5000; content++) {
      List<Member> nodes = nodes(random);
      List<Member> holders =
          new ArrayList<>(nodes.stream().filter(n -> random.nextBoolean()).toList());
      holders.addAll(Placement.additions(content, holders, nodes, 3));
      List<Member> keepers = Placement.additions(content, List.of(), holders, 3);
      assertThat(Placement.additions(content, keepers, nodes, 3)).isEmpty();
    }
  }

  @Test
  void contentsSpreadEvenly() {
    List<Member> nodes =
        IntStream.range(0, 6).mapToObj(i -> new Member("n" + i, "z", null, "", 0, false)).toList();
    Map<Member, Long> counts =
        LongStream.range(0, 6000)
            .boxed()
            .flatMap(content -> Placement.additions(content << 20, List.of(), nodes, 3).stream())
            .collect(Collectors.groupingBy(node -> node, Collectors.counting()));
    assertThat(counts.values()).hasSize(6).allMatch(count -> Math.abs(count - 3000) < 200);
  }
}
