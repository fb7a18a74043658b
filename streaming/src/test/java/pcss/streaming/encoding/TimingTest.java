package pcss.streaming.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Duration;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import java.util.stream.LongStream;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.streaming.segments.Segment;

/** Pictures and sound keep their times, however unevenly the source has them. */
class TimingTest {
  /** Sound that starts late, has a gap and ends early; and a picture that stands for a while. */
  private static final String UNEVEN =
      "-f lavfi -i color=s=32x32:r=5:d=7,"
          + Studio.CLOCK
          + ",select='not(between(t,1.1,4.9))'"
          + " -itsoffset 1 -f lavfi -i sine=r=48000:d=5:samples_per_frame=480,volume=4"
          + ",aselect='not(between(t,1.5,3.5))'"
          + " -vsync vfr -ac 6 ";

  private Studio studio;

  @BeforeEach
  void open(@TempDir Path folder) {
    studio = new Studio(folder);
  }

  @Test
  void gapsAreFilledWithTheLastPictureAndWithSilence() throws IOException {
    Result result = studio.encode(studio.clip("a.mkv", UNEVEN + "-c:a pcm_s16le"));
    assertThat(result.all).extracting(Segment::pictureCount).containsExactly(10, 10, 10, 5);
    assertThat(result.all)
        .extracting(each -> each.sounds().size())
        .containsExactly(100, 100, 100, 50);
    assertThat(result.clock())
        .containsExactly(times(35, 5).map(t -> t > 1 && t < 5 ? 1 : t).toArray(), within(0.09));
    assertThat(result.soundEdges()).containsExactly(new double[] {1, 2.5, 4.5, 6}, within(0.1));
  }

  @ParameterizedTest
  @ValueSource(strings = {"a.mp4", "a.mkv", "a.ts"})
  void aResumedRunHasTheTimelineOfAnUnbrokenOne(String name) throws IOException {
    String beeps = "sine=r=44100:d=7,volume='4*between(t,4.3,5.1)':eval=frame";
    Path clip =
        studio.clip(
            name,
            "-f lavfi -i color=s=32x32:r=5:d=7,%s,select='not(between(t,1.1,4.5))' -f lavfi -i %s -vsync vfr -c:v libx264 -g 4 -qp 5 -c:a aac -output_ts_offset 3"
                .formatted(Studio.CLOCK, beeps));
    Result whole = studio.encode(clip);
    double[] clock = whole.clock();
    double[] edges = whole.soundEdges();
    assertThat(edges).containsExactly(new double[] {4.3, 5.1}, within(0.08));

    Result rest = studio.encode(new Order(clip, whole.layout(), 2), InputStream.nullInputStream());
    assertThat(rest.all).extracting(Segment::number).containsExactly(2, 3);
    rest.all.addAll(0, whole.all.subList(0, 2));
    assertThat(rest.clock()).containsExactly(clock, within(0.09));
    assertThat(rest.soundEdges()).containsExactly(edges, within(0.011));
  }

  @Test
  void aFastSourceLosesEveryOtherPicture() throws IOException {
    String source = "color=s=32x32:r=60:d=0.5,geq=lum=16+7*N:cb=128:cr=128";
    Result result = studio.encode(studio.clip("a.mkv", "-f lavfi -i " + source + " -c:v ffv1"));
    assertThat(result.clock()).containsExactly(times(15, 30 / 14.0).toArray(), within(0.14));
  }

  @Test
  void theFirstAndLastPicturesStandForAsLongAsTheSoundPlays() throws IOException {
    Path clip =
        studio.clip(
            "a.mkv",
            "-itsoffset 1 -f lavfi -i color=s=32x32:r=5:d=1,%s -f lavfi -i sine=d=3 -vsync vfr -c:a pcm_s16le"
                .formatted(Studio.CLOCK));
    assertThat(studio.encode(clip).clock())
        .containsExactly(
            times(15, 5).map(t -> Math.max(0, Math.min(t - 1, 0.8))).toArray(), within(0.09));
  }

  @Test
  void aLiveEncoderThatFallsBehindLowersItsEffortUntilItHasCaughtUp() {
    Pace pace = new Pace(25);
    IntStream.range(0, 100).forEach(i -> pace.took(Duration.ofMillis(30)));
    assertThat(pace.quantizer()).isEqualTo(Vp9Encoder.MIN_QUANTIZER);

    IntStream.range(0, 25).forEach(i -> pace.took(Duration.ofMillis(60)));
    assertThat(pace.quantizer()).isEqualTo(Vp9Encoder.MAX_QUANTIZER);
    assertThat(LongStream.range(0, 6).filter(pace::repeats)).containsExactly(1L, 3L, 5L);

    IntStream.range(0, 50).forEach(i -> pace.took(Duration.ofMillis(20)));
    assertThat(pace.quantizer()).isEqualTo(Vp9Encoder.MIN_QUANTIZER);
    assertThat(LongStream.range(0, 6).filter(pace::repeats)).isEmpty();
  }

  private static DoubleStream times(int count, double rate) {
    return IntStream.range(0, count).mapToDouble(i -> i / rate);
  }
}
