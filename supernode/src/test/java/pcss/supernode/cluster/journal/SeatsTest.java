package pcss.supernode.cluster.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import pcss.supernode.cluster.roster.Member;

class SeatsTest {
  /**
   * A name's first letter is its zone; one that ends in ! is draining, and in ? has long been down.
   */
  private static List<Member> nodes(String names) {
    return Arrays.stream(names.split(" "))
        .filter(name -> !name.isEmpty())
        .map(name -> new Member(name, name.substring(0, 1), null, "", 0, name.endsWith("!")))
        .toList();
  }

  @ParameterizedTest
  @CsvSource({
    "1, a, a, b, a",
    "3, a, a, b, a",
    "3, a, a, b c, a b c",
    "3, a, a, a2 b c, a b c",
    "3, a, a b c, d, a b c",
    "5, a, a b c, d, a b c",
    "5, a, a b c, d e, a b c d e",
    "3, a, a b c?, d, a b d",
    "3, a, a b c?, '', a b c?",
    "3, a, a b, '', a b",
    "1, b, a b, '', b",
    "3, a!, a! b c, d, b c d",
    "3, a, a b? c!, d, a c! d",
    "1, a!, a!, b, b",
    "1, a!, a!, '', a!",
    "3, e, a? b c d e, '', b c e"
  })
  void seatsGoToLiveNodesInDifferentZones(
      int target, String leader, String voters, String spares, String expected) {
    assertThat(
            Seats.plan(
                target, leader, nodes(voters), nodes(spares), node -> node.id().endsWith("?")))
        .containsExactlyInAnyOrderElementsOf(nodes(expected));
  }
}
