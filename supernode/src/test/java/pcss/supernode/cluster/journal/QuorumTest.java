package pcss.supernode.cluster.journal;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class QuorumTest {
  private static final List<String> THREE = List.of("a", "b", "c");

  private static Standing follower(long term) {
    return new Standing(term, "", -1, THREE, List.of(), List.of());
  }

  @Test
  void aLeaderCountsOnlyWithAMajorityThatKnowsNoLaterTerm() {
    Standing leader = new Standing(5, "a", 9, THREE, List.of(), List.of("d"));
    assertThat(Quorum.isConfirmed(leader, Map.of("a", leader, "b", follower(5)))).isTrue();
    assertThat(Quorum.isConfirmed(leader, Map.of("a", leader))).isFalse();
    assertThat(Quorum.isConfirmed(leader, Map.of("a", leader, "b", follower(6)))).isFalse();
    assertThat(Quorum.isConfirmed(leader, Map.of("a", leader, "d", follower(5)))).isFalse();
    assertThat(Quorum.isConfirmed(leader, Map.of("a", leader, "b", Standing.UNKNOWN))).isFalse();
    assertThat(Quorum.isConfirmed(follower(5), Map.of("a", follower(5), "b", follower(5))))
        .isFalse();
  }

  @Test
  void whileTheVotersChangeBothSetsMustAgree() {
    Standing leader = new Standing(5, "a", 9, List.of("a"), THREE, List.of());
    assertThat(Quorum.isConfirmed(leader, Map.of("a", leader))).isFalse();
    assertThat(Quorum.isConfirmed(leader, Map.of("a", leader, "c", follower(5)))).isTrue();
  }
}
