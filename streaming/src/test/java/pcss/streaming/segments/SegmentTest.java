package pcss.streaming.segments;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatIllegalArgumentException;

import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.stream.Stream;
import org.junit.jupiter.api.Test;

/** The stored format, which old segments and every player rely on. */
class SegmentTest {
  private static final HexFormat HEX = HexFormat.of();

  @Test
  void aTrackIsAVersionACountLengthsAndPackets() {
    byte[] track = HEX.parseHex("01" + "0002" + "00000001" + "00000002" + "aa" + "bbcc");
    assertThat(Track.pack(List.of(HEX.parseHex("aa"), HEX.parseHex("bbcc")))).isEqualTo(track);
    assertThat(Track.unpack(track)).map(HEX::formatHex).containsExactly("aa", "bbcc");
    for (int length = 0; length < track.length; length++) {
      byte[] cut = Arrays.copyOf(track, length);
      assertThatIllegalArgumentException().isThrownBy(() -> new Segment(0, List.of(cut), null));
    }
  }

  @Test
  void joiningHidesTheLowerFramesAndMayLengthenTheirHeaders() {
    assertThat(join("0010" + "87ff11", "000c" + "87f022", "000c" + "87f033"))
        .isEqualTo("857f8011" + "857822" + "87f033" + "da" + "040000000300000003000000" + "da");
    assertThat(join("0010" + "83ff11", "000c" + "87f022"))
        .isEqualTo("81ff11" + "87f022" + "d9" + "0300000003000000" + "d9");
    assertThat(join("0010" + "83ff11")).isEqualTo("83ff11");
  }

  private static String join(String... packets) {
    List<byte[]> layers =
        Stream.of(packets).map(packet -> Track.pack(List.of(HEX.parseHex(packet)))).toList();
    return HEX.formatHex(new Segment(0, layers, null).pictures().get(0));
  }
}
