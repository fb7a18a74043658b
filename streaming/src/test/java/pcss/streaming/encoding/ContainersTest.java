package pcss.streaming.encoding;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.streaming.media.Container;
import pcss.streaming.media.Ffmpeg;

class ContainersTest {
  /** A file's name, and the options that make it. */
  private static final String SAMPLES =
      """
      MP4.3gp -s 128x96
      MATROSKA.webm -c:v libvpx
      AVI.avi
      ASF.wmv
      FLV.flv
      OGG.ogv
      PROGRAM_STREAM.vob
      TRANSPORT_STREAM.ts
      TRANSPORT_STREAM.m2ts
      MXF.mxf
      NUT.nut
      REAL_MEDIA.rm
      WTV.wtv
      GXF.gxf -s 720x576
      DV.dv -s 720x576
      FLASH.swf
      IVF.ivf
      Y4M.y4m
      GIF.gif
      ANIMATED_PNG.apng
      H264.h264
      HEVC.hevc -x265-params log-level=none
      AV1.obu -cpu-used 8
      MPEG_VIDEO.m2v
      MPEG4_VIDEO.m4v -f m4v
      """;

  @Test
  void eachContainerIsToldByItsBytesAndDecodedByItsDemuxer(@TempDir Path folder)
      throws IOException {
    Studio studio = new Studio(folder);
    List<String[]> samples = SAMPLES.lines().map(line -> line.split(" ", 2)).toList();
    studio.ffmpeg(
        samples.stream()
            .map(sample -> sample.length == 1 ? sample[0] : sample[1] + " " + sample[0])
            .collect(Collectors.joining(" ", "-f lavfi -i testsrc2=64x48:r=25:d=0.2 ", "")));

    List<String> inputs = new ArrayList<>();
    List<String> maps = new ArrayList<>();
    for (String[] sample : samples) {
      Path file = folder.resolve(sample[0]);
      Container container = Container.valueOf(sample[0].substring(0, sample[0].indexOf('.')));
      assertThat(Container.of(Files.readAllBytes(file))).contains(container);
      inputs.addAll(Ffmpeg.reading(file, container.demuxer()));
      maps.add("-map " + maps.size() + ":V:0");
    }
    String play = String.join(" ", inputs) + " " + String.join(" ", maps) + " -f framecrc -";
    String pictures = new String(studio.ffmpeg(play).output(), StandardCharsets.UTF_8);
    for (int i = 0; i < samples.size(); i++) {
      assertThat(pictures).as(samples.get(i)[0]).contains("\n" + i + ", ");
    }
  }
}
