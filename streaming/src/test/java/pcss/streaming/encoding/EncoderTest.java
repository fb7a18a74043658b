package pcss.streaming.encoding;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import com.google.common.util.concurrent.Uninterruptibles;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.List;
import java.util.concurrent.CountDownLatch;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.streaming.segments.Segment;

/** The child processes, from the server's side. */
@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class EncoderTest {
  private static final String SOURCES = "-f lavfi -i testsrc2=64x48:r=10:d=7 -f lavfi -i sine=d=7";

  private static Studio studio;

  /** Its output overfills the pipes, so the processes stay for as long as nobody reads it. */
  private static Path endless;

  @TempDir Path scratch;

  @BeforeAll
  static void makeClips(@TempDir Path folder) throws IOException {
    studio = new Studio(folder);
    endless = studio.clip("long.mkv", "-f lavfi -i testsrc2=128x96:r=5:d=120 -c:v mpeg4");
  }

  @Test
  void aFileIsEncodedAtLowPriorityAndLeavesNothingBehind() throws IOException {
    try (Encoder encoder = Encoder.ofFile(endless, scratch, null, 0)) {
      assertThat(encoder.layout().seconds()).isEqualTo(120);
      assertThat(encoder.next().number()).isZero();
      List<ProcessHandle> processes = processes();
      assertThat(processes).hasSize(2);
      for (ProcessHandle process : processes) {
        assertThat(niceness(process))
            .isEqualTo(Math.min(19, niceness(ProcessHandle.current()) + 10));
      }
      encoder.close();
      assertThatThrownBy(encoder::next).hasMessage("Encoding was cancelled.");
      awaitEnd(processes);
    }
    assertThat(scratch).isEmptyDirectory();
  }

  @ParameterizedTest
  @ValueSource(strings = {"mpegts", "mp4 -movflags empty_moov -frag_duration 500000"})
  void liveSegmentsComeWhileTheInputIsOpenAndItsRecordingResumesThem(String format)
      throws IOException {
    byte[] stream = studio.output(SOURCES + " -c:v libx264 -g 10 -c:a aac -f " + format + " -");
    CountDownLatch published = new CountDownLatch(1);
    InputStream pause =
        new InputStream() {
          @Override
          public int read() {
            Uninterruptibles.awaitUninterruptibly(published);
            return -1;
          }

          @Override
          public int read(byte[] bytes, int offset, int length) {
            return read();
          }
        };
    int half = stream.length * 6 / 10;
    InputStream input =
        new SequenceInputStream(
            new ByteArrayInputStream(stream, 0, half),
            new SequenceInputStream(pause, new ByteArrayInputStream(stream, half, stream.length)));
    try (Encoder encoder = Encoder.ofLive(input, scratch)) {
      assertThat(encoder.next().sounds()).hasSize(100);
      published.countDown();
      assertThat(encoder.next().number()).isEqualTo(1);
      assertThat(encoder.next().number()).isEqualTo(2);
      int last = encoder.next().pictureCount();
      assertThat(encoder.next()).isNull();
      assertThat(encoder.layout().seconds()).isZero();

      Order resumed = new Order(studio.file("recording", stream), encoder.layout(), 3);
      assertThat(studio.encode(resumed, InputStream.nullInputStream()).all)
          .extracting(Segment::pictureCount)
          .containsExactly(last);
    }
  }

  @Test
  void theChildsReasonReachesTheServer() throws IOException {
    try (Encoder encoder = Encoder.ofLive(InputStream.nullInputStream(), scratch)) {
      assertThatThrownBy(encoder::layout).hasMessage("The video is empty.");
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"java", "ffmpeg"})
  void aCrashFailsTheJob(String program) throws IOException {
    try (Encoder encoder = Encoder.ofFile(endless, scratch, null, 0)) {
      assertThat(encoder.next()).isNotNull();
      List<ProcessHandle> processes = processes();
      processes.stream()
          .filter(process -> process.info().command().orElseThrow().endsWith(program))
          .forEach(ProcessHandle::destroyForcibly);
      assertThatThrownBy(() -> drain(encoder)).hasMessageContaining("crashed");
      awaitEnd(processes);
    }
  }

  @Test
  void aHangFailsTheJob() throws IOException {
    // Opening a pipe that nobody writes to blocks for ever.
    Path pipe = studio.folder().resolve("pipe");
    new ProcessBuilder("mkfifo", pipe.toString()).start().onExit().join();
    try (Encoder encoder = new Encoder(new Order(pipe, null, 0), scratch, Duration.ofSeconds(1))) {
      assertThatThrownBy(encoder::layout).hasMessageContaining("no progress");
      assertThat(processes()).isEmpty();
    }
  }

  @Test
  void theProcessesEndWithTheServer() throws IOException {
    Process server =
        new ProcessBuilder(
                ProcessHandle.current().info().command().orElseThrow(),
                "-XX:TieredStopAtLevel=1",
                "-cp",
                System.getProperty("java.class.path"),
                Server.class.getName(),
                studio.folder().resolve("unwritten").toString(),
                scratch.toString())
            .start();
    try {
      assertThat(server.getInputStream().read()).isEqualTo('!');
      List<ProcessHandle> processes = server.descendants().toList();
      assertThat(processes).isNotEmpty();
      server.destroyForcibly();
      awaitEnd(processes);
    } finally {
      server.destroyForcibly();
    }
  }

  /** Its child hangs on a pipe, and so cannot learn of the end from a failed read or write. */
  static final class Server {
    public static void main(String[] args) throws IOException {
      new ProcessBuilder("mkfifo", args[0]).start().onExit().join();
      try (Encoder encoder = Encoder.ofFile(Path.of(args[0]), Path.of(args[1]), null, 0)) {
        System.out.println('!');
        encoder.layout();
      }
    }
  }

  private static void drain(Encoder encoder) throws IOException {
    while (encoder.next() != null) {}
  }

  private static List<ProcessHandle> processes() {
    return ProcessHandle.current().descendants().toList();
  }

  /** An orphan that nobody reaps stays alive, but has no command. */
  private static void awaitEnd(List<ProcessHandle> processes) {
    await()
        .atMost(Duration.ofMinutes(2))
        .until(() -> processes.stream().allMatch(process -> process.info().command().isEmpty()));
  }

  private static int niceness(ProcessHandle process) throws IOException {
    String stat = Files.readString(Path.of("/proc/" + process.pid() + "/stat"));
    return Integer.parseInt(stat.substring(stat.lastIndexOf(')')).split(" ", -1)[17]);
  }
}
