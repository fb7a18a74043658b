package pcss.supernode.rest;

import static org.assertj.core.api.Assertions.assertThat;

import java.math.BigInteger;
import java.util.HashSet;
import java.util.Optional;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import pcss.caching.ranges.ByteRange;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

class ParserFuzzTest {
  private static final int ROUNDS = 20_000;

  private final Random random = new Random(20_240_531);

  private String soup(int maxPieces, String... pieces) {
    return random
        .ints(random.nextInt(maxPieces + 1), 0, pieces.length)
        .mapToObj(i -> pieces[i])
        .collect(Collectors.joining());
  }

  @Test
  void anyRangeHeaderGivesPartOfTheFileOrAllOr416() {
    Set<String> outcomes = new HashSet<>();
    for (int i = 0; i < ROUNDS; i++) {
      String header =
          "bytes=" + soup(5, "-", "-", "0", "7", "42", ",", " ", "+", "٣", "9".repeat(19));
      long size = random.nextInt(50);
      Optional<ByteRange> range = ByteRange.parse(header, size);
      range.ifPresent(r -> assertThat(r.start()).as(header).isBetween(0L, r.end()));
      range.ifPresent(r -> assertThat(r.end()).as(header).isLessThanOrEqualTo(size));
      outcomes.add(range.map(r -> r.length() > 0 ? "part" : "416").orElse("all"));
    }
    assertThat(outcomes).containsExactlyInAnyOrder("part", "all", "416");
  }

  @Test
  void aWellFormedRangeSelectsItsBytesHoweverLargeItsEnd() {
    for (int i = 0; i < ROUNDS; i++) {
      long size = 1 + random.nextLong(1L << 40);
      long first = random.nextLong(size);
      BigInteger last = new BigInteger(random.nextInt(80), random).add(BigInteger.valueOf(first));
      long end = last.min(BigInteger.valueOf(size - 1)).longValue() + 1;
      assertThat(ByteRange.parse("bytes=" + first + "-" + last, size))
          .contains(new ByteRange(first, end));
    }
  }

  @Test
  void anyNameSurvivesEncodingAndDecoding() throws VfsException {
    for (int i = 0; i < ROUNDS; i++) {
      String name =
          "x" + soup(12, "%", "25", "2F", "+", " ", ";", "\\", "#", "?", ".", "é", "😀", "\n");
      assertThat(UrlPath.encode(name)).matches("[A-Za-z0-9%._~-]+");
      assertThat(UrlPath.decode(UrlPath.encode(name)).names()).containsExactly(name);
    }
  }

  @Test
  void anyRawPathIsRefusedOrStaysInsideTheRoot() {
    int refused = 0;
    for (int i = 0; i < ROUNDS; i++) {
      String raw =
          soup(8, "/", "..", ".", "%2e", "%2F", "%", "%0", "0", "%C0%AE", "%C3", "%A9", "a", "é");
      try {
        assertThat(UrlPath.decode(raw).names())
            .as(raw)
            .noneMatch(name -> name.matches("\\.{0,2}") || name.contains("\0"));
      } catch (VfsException e) {
        assertThat(e.reason()).isEqualTo(Reason.INVALID);
        refused++;
      }
    }
    assertThat(refused).isStrictlyBetween(0, ROUNDS);
  }
}
