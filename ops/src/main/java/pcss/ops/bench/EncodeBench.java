package pcss.ops.bench;

import static java.nio.charset.StandardCharsets.US_ASCII;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import pcss.streaming.encoding.Encoder;

/** Encodes a 720p30 file into layers, from the start of the child process to its end. */
final class EncodeBench {
  private static final int SECONDS = 30;
  private static final double TICKS_A_SECOND = 100;

  /** Grain and a pan, without which a test pattern is far easier than a camera's video. */
  private static final String PICTURES =
      "testsrc2=1280x720:r=30,noise=alls=24,scroll=h=0.0021:v=0.0013,noise=alls=4:allf=t";

  private EncodeBench() {}

  static void run(Lab lab) throws IOException, InterruptedException {
    int seconds = lab.scaled(SECONDS);
    Path clip = lab.folder.resolve("clip.mp4");
    String making =
        "-f lavfi -i "
            + PICTURES
            + " -f lavfi -i anoisesrc=c=pink -ac 2 -t "
            + seconds
            + " -c:v libx264 -preset veryfast -b:v 5M";
    lab.processes.run("ffmpeg", List.of(making.split(" ")), clip);
    List<Double> speeds = new ArrayList<>();
    List<Double> costs = new ArrayList<>();
    List<Double> starts = new ArrayList<>();
    for (int round = 0; round <= lab.rounds; round++) {
      lab.settle();
      double used = childSeconds();
      speeds.add(seconds / Lab.seconds(() -> starts.add(encode(clip, lab.folder))));
      costs.add((childSeconds() - used) / seconds);
    }
    lab.report(new Figure("720p30.real-time.ratio", Lab.warmMedian(speeds)).wantAtLeast(1));
    lab.report(new Figure("720p30.processor-per-second.s", Lab.warmMedian(costs)));
    lab.report(new Figure("720p30.first-segment.s", Lab.warmMedian(starts)));
  }

  /** Returns the seconds until the first segment. */
  private static double encode(Path clip, Path scratch) throws IOException, InterruptedException {
    try (Encoder encoder = Encoder.ofFile(clip, scratch, null, 0)) {
      double first = Lab.seconds(encoder::next);
      while (encoder.next() != null) {}
      return first;
    }
  }

  /** The processor time of this process's children that have ended, and of theirs. */
  private static double childSeconds() throws IOException {
    String stat = Files.readString(Path.of("/proc/self/stat"), US_ASCII);
    String[] fields = stat.substring(stat.lastIndexOf(')')).split(" ", -1);
    return (Long.parseLong(fields[14]) + Long.parseLong(fields[15])) / TICKS_A_SECOND;
  }
}
