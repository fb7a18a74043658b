package pcss.streaming.plain;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import pcss.streaming.encoding.Encoder;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/** Footage in memory, which counts the segments that are read. */
record Film(Layout layout, List<Segment> all, boolean complete, boolean live, AtomicInteger reads)
    implements Footage {
  static final int RATE = 10;

  /** Five whole segments, which meet AAC's packets in every way, and one of a single picture. */
  static final int PICTURES = 101;

  private static Film withSound;

  /** Its tone rises, so that a shift by any number of samples shows. */
  static synchronized Film withSound(Path scratch) throws IOException {
    if (withSound == null) {
      Path source = scratch.resolve("source.mkv");
      Player.ffmpeg(
          "-f lavfi -i testsrc2=s=256x144:r=%d -f lavfi -i aevalsrc=0.5*sin(2*PI*t*(200+20*t)):s=48000"
                  .formatted(RATE)
              + " -t %s -c:v mpeg4 -c:a pcm_s16le".formatted((double) PICTURES / RATE),
          source);
      try (Encoder encoder = Encoder.ofFile(source, scratch, null, 0)) {
        List<Segment> segments = new ArrayList<>();
        for (Segment segment; (segment = encoder.next()) != null; ) {
          segments.add(segment);
        }
        withSound = finished(encoder.layout(), segments);
      }
    }
    return withSound.first(withSound.segments(), true, false);
  }

  static Film finished(Layout layout, List<Segment> segments) {
    return new Film(layout, segments, true, false, new AtomicInteger());
  }

  Film first(int segments, boolean isComplete, boolean isLive) {
    return new Film(layout, all.subList(0, segments), isComplete, isLive, new AtomicInteger());
  }

  Film silent() {
    return finished(
        new Layout(layout.layers(), RATE, false, 0),
        all.stream().map(each -> new Segment(each.number(), each.layers(), null)).toList());
  }

  @Override
  public int segments() {
    return all.size();
  }

  @Override
  public double seconds() {
    return all.stream().mapToInt(Segment::pictureCount).sum() / (double) RATE;
  }

  @Override
  public Segment read(int number, int layers) {
    reads.incrementAndGet();
    Segment whole = all.get(number);
    return new Segment(number, whole.layers().subList(0, layers), whole.audio());
  }

  @Override
  public long storedBytes(int number, int layers) {
    Segment whole = all.get(number);
    return whole.layers().stream().limit(layers).mapToLong(track -> track.length).sum()
        + (whole.audio() == null ? 0 : whole.audio().length);
  }
}
