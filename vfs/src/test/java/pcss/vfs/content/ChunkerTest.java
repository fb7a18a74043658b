package pcss.vfs.content;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class ChunkerTest {
  private final byte[] bytes = new byte[8 << 20];

  private List<Integer> cuts(int step) {
    List<Integer> lengths = new ArrayList<>();
    for (int start = 0; start + Chunker.MAX <= bytes.length; ) {
      byte[] rest = Arrays.copyOfRange(bytes, start, start + Chunker.MAX);
      int cut = 0;
      for (int searched = 0; cut == 0; searched += step) {
        cut = Chunker.cut(rest, searched, Math.min(rest.length, searched + step));
      }
      lengths.add(cut);
      start += cut;
    }
    return lengths;
  }

  @Test
  void cutsDependOnTheBytesAndNotOnHowTheyArrive() {
    new Random(1).nextBytes(bytes);
    assertThat(cuts(Chunker.MAX))
        .isEqualTo(cuts(37))
        .isEqualTo(cuts(32 << 10))
        .doesNotHaveDuplicates()
        .allMatch(length -> length > Chunker.MIN && length < Chunker.MAX);
  }

  @Test
  void bytesWithNoCutPointAreCutAtTheMaximum() {
    assertThat(cuts(1000)).containsOnly(Chunker.MAX);
  }
}
