package pcss.streaming.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/** The layers are scalable coding: each needs those below it, and improves on them. */
class LayersTest {
  @TempDir Path folder;

  @Test
  void everyPrefixOfARealClipDecodesWithRisingPsnr() throws IOException {
    Path cockatoo = Path.of(System.getenv().getOrDefault("PCSS_TEST_CLIP", ""));
    assumeTrue(Files.isRegularFile(cockatoo), "ops/test fetches the clip, and sets PCSS_TEST_CLIP");
    Studio studio = new Studio(folder);
    Files.copy(cockatoo, folder.resolve("whole.mp4"));
    Result result = studio.encode(studio.clip("real.mp4", "-i whole.mp4 -t 2.1 -c copy"));

    assertThat(result.size()).isEqualTo("1280x720");
    assertThat(result.segments()).isEqualTo(2);
    double below = 30;
    for (int layers = 1; layers <= 3; layers++) {
      String log =
          studio
              .ffmpeg(
                  "-i %s -i real.mp4 -an -lavfi [0]scale=1280:720[a];[1]format=yuv420p[b];[a][b]psnr -f null -"
                      .formatted(result.webm(layers)))
              .log();
      Matcher psnr = Pattern.compile("PSNR y:([\\d.]+)").matcher(log);
      assertThat(psnr.find()).as(log).isTrue();
      assertThat(Double.parseDouble(psnr.group(1))).isGreaterThan(below + 2);
      below = Double.parseDouble(psnr.group(1));

      int bitrate = result.layout().layers().get(layers - 1).bitrate();
      assertThat(result.all.get(0).layers().get(layers - 1).length * 8 / Layout.SEGMENT_SECONDS)
          .isBetween(bitrate * 3 / 4, bitrate * 5 / 4);
    }
  }

  /** Its layers are not exact halves, and the top one has two tiles. */
  @Test
  void anyPrefixDecodesFromAnySegmentButAnUpperLayerAloneDoesNot() throws IOException {
    Studio studio = new Studio(folder);
    Result result = studio.encode(studio.clip("a.mkv", "-f lavfi -i testsrc2=534x90:r=5:d=4"));
    result.all.remove(0);

    for (int layers = 1; layers <= 3; layers++) {
      Layout.Layer top = result.layout().layers().get(layers - 1);
      String play = "-i " + result.webm(layers) + " -f rawvideo -";
      byte[] pictures = studio.output(play);
      assertThat(pictures).hasSize(10 * top.width() * top.height() * 3 / 2);
      assertThat(Arrays.mismatch(pictures, studio.output("-c:v libvpx-vp9 " + play))).isEqualTo(-1);
    }
    Segment whole = result.all.get(0);
    for (int layer = 1; layer < 3; layer++) {
      result.all.set(0, new Segment(0, List.of(whole.layers().get(layer)), null));
      assertThat(studio.ffmpeg("-i " + result.webm(1) + " -f rawvideo -").output()).isEmpty();
    }
  }
}
