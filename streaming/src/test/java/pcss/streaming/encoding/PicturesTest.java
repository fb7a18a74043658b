package pcss.streaming.encoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import com.google.common.primitives.Bytes;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.OptionalInt;
import java.util.stream.IntStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** Whatever the source's shape and colours, its pictures come out upright, square and BT.709. */
class PicturesTest {
  private static final String RGB = "format=rgb24,crop=1:1";

  private Studio studio;

  @BeforeEach
  void open(@TempDir Path folder) {
    studio = new Studio(folder);
  }

  @ParameterizedTest
  @CsvSource({
    "1920, 1080, 59.94, 1280x720, 30",
    "2160, 3840, 50, 720x1280, 25",
    "1440, 1080, 23.976, 960x720, 24",
    "1920, 800, 48, 1280x532, 24",
    "641, 481, 0.2, 640x480, 1",
    "640, 480, 1000, 640x480, 30",
    "4000, 2, 0, 1280x32, 30"
  })
  void theTopLayerFits720p(int width, int height, double rate, String size, int frames) {
    Result result = new Result(studio);
    result.layout(
        Ladder.of(new Probe(width, height, rate, rate, false, "", "", OptionalInt.empty(), 0), 0));
    assertThat(result.size()).isEqualTo(size);
    assertThat(result.layout().framesPerSecond()).isEqualTo(frames);
  }

  @ParameterizedTest
  @CsvSource({"1:1, 1, 32x32", "17:9, 1, 60x32", "75:51, 1, 74x50", "48:48, 2, 96x48"})
  void oddTinyAndWidePixelsKeepTheirShapeAndColour(String size, int pixel, String expected)
      throws IOException {
    String source = "color=0xc04020:r=5:d=0.4,format=rgb24,scale=" + size + ",setsar=" + pixel;
    Result result = studio.encode(studio.clip("a.mov", "-f lavfi -i " + source + " -c:v png"));
    assertThat(result.size()).isEqualTo(expected);
    assertThat(result.layout().audio()).isFalse();
    assertNear(result.samples(RGB + ":0:0"), 6, 0xc0, 0x40, 0x20, 0xc0, 0x40, 0x20);
  }

  @ParameterizedTest
  @CsvSource({
    "out_color_matrix=bt601, -pix_fmt yuv420p",
    "out_color_matrix=bt709:out_range=pc, -pix_fmt yuv422p -colorspace bt709 -color_range pc",
    "out_color_matrix=bt709, -pix_fmt yuv420p10le -colorspace bt709"
  })
  void coloursSurviveOtherMatricesRangesAndDepths(String conversion, String format)
      throws IOException {
    String source = "color=0x20c040:64x48:r=5:d=0.2,format=rgb24 -vf scale=" + conversion;
    Path clip = studio.clip("a.mkv", "-f lavfi -i " + source + " " + format + " -c:v ffv1");
    assertNear(studio.encode(clip).samples(RGB), 6, 0x20, 0xc0, 0x40);
  }

  /** Untouched, these whites of 203 cd/m² would be a dull 148 and 191. */
  @ParameterizedTest
  @CsvSource({"smpte2084, 573", "arib-std-b67, 721"})
  void hdrIsToneMapped(String transfer, int white) throws IOException {
    assumeTrue(new String(studio.output("-filters"), ISO_8859_1).contains(" zscale "));
    Path clip =
        studio.clip(
            "a.mkv",
            "-f lavfi -i color=s=64x48:r=5:d=0.2,format=yuv420p10le,lutyuv=%d:512:512 -c:v ffv1 -colorspace bt2020nc -color_primaries bt2020 -color_trc %s"
                .formatted(white, transfer));
    assertNear(studio.encode(clip).samples(RGB), 12, 218, 218, 218);
  }

  @Test
  void aPhonesRotationIsApplied() throws IOException {
    String leftIsWhite = "color=black:96x48:r=5:d=0.2,drawbox=0:0:48:48:white:fill";
    byte[] mp4 = Files.readAllBytes(studio.clip("a.mp4", "-f lavfi -i " + leftIsWhite));
    int matrix = new String(mp4, ISO_8859_1).lastIndexOf("tkhd") + 44;
    ByteBuffer.wrap(mp4, matrix, 20).asIntBuffer().put(new int[] {0, 1 << 16, 0, -1 << 16, 0});

    Result result = studio.encode(studio.file("turned", mp4));
    assertThat(result.size()).isEqualTo("48x96");
    assertNear(result.samples("format=gray,scale=1:2:flags=area"), 8, 255, 0);
  }

  @Test
  void coverArtIsNotTheVideo() throws IOException {
    Path clip =
        studio.clip(
            "a.mp4",
            "-f lavfi -i color=s=200x200:d=0.04 -f lavfi -i color=s=64x48:d=0.2 -map 0 -map 1"
                + " -c:v:0 png -disposition:v:0 attached_pic");
    assertThat(studio.encode(clip).size()).isEqualTo("64x48");
  }

  @Test
  void interlacedFieldsLeaveNoComb() throws IOException {
    String fields = "color=s=64x48:r=10:d=1,geq=lum=40+16*N:cb=128:cr=128,interlace=lowpass=0";
    Path clip =
        studio.clip("a.mkv", "-f lavfi -i " + fields + " -flags +ildct -q:v 1 -c:v mpeg2video");
    int[] rows = studio.encode(clip).samples("select=eq(n\\,2),extractplanes=y,crop=1:2");
    assertThat(rows[0]).isCloseTo(rows[1], within(4));
  }

  @Test
  void aChangeOfShapeMidwayIsLetterboxed() throws IOException {
    String white = "-f lavfi -i color=white:%s:r=5:d=1 -f h264 -";
    byte[] both =
        Bytes.concat(
            studio.output(white.formatted("96x48")), studio.output(white.formatted("48x96")));
    int[] columns =
        studio.encode(studio.file("a", both)).samples("format=gray,scale=8:1:flags=area");
    assertThat(columns).hasSize(10 * 8);
    assertNear(new int[] {columns[0], columns[3], columns[72], columns[75]}, 8, 255, 255, 0, 255);
  }

  private static void assertNear(int[] actual, int distance, int... expected) {
    assertThat(IntStream.of(actual).asDoubleStream().toArray())
        .containsExactly(
            IntStream.of(expected).asDoubleStream().toArray(), within((double) distance));
  }
}
