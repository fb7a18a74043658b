package pcss.streaming.encoding;

import java.io.IOException;
import java.nio.channels.SeekableByteChannel;
import java.nio.file.Files;
import java.nio.file.StandardOpenOption;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.stream.DoubleStream;
import java.util.stream.IntStream;
import pcss.streaming.plain.Footage;
import pcss.streaming.plain.WebmFile;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/** What a job made, and what a player sees and hears in it. */
final class Result implements Output, Footage {
  final List<Segment> all = new CopyOnWriteArrayList<>();
  private final Studio studio;
  private Layout layout;

  Result(Studio studio) {
    this.studio = studio;
  }

  @Override
  public void layout(Layout layout) {
    this.layout = layout;
  }

  @Override
  public Layout layout() {
    return layout;
  }

  @Override
  public void segment(Segment segment) {
    all.add(segment);
  }

  @Override
  public int segments() {
    return all.size();
  }

  @Override
  public boolean complete() {
    return true;
  }

  @Override
  public double seconds() {
    return (double) all.stream().mapToInt(Segment::pictureCount).sum() / layout.framesPerSecond();
  }

  @Override
  public boolean live() {
    return false;
  }

  @Override
  public Segment read(int number, int layers) {
    return new Segment(
        number, all.get(number).layers().subList(0, layers), all.get(number).audio());
  }

  @Override
  public long storedBytes(int number, int layers) {
    Segment segment = read(number, layers);
    return segment.layers().stream().mapToLong(track -> track.length).sum()
        + (layout.audio() ? segment.audio().length : 0);
  }

  /** The top layer's size, as {@code 64x48}. */
  String size() {
    return layout.layers().get(2).width() + "x" + layout.layers().get(2).height();
  }

  /** Saves the first layers in the studio's folder, and gives the file's name. */
  String webm(int layers) throws IOException {
    WebmFile webm = new WebmFile(this, layers);
    String name = layers + ".webm";
    try (SeekableByteChannel file =
        Files.newByteChannel(studio.file(name, new byte[0]), StandardOpenOption.WRITE)) {
      while (file.position() < webm.length()) {
        file.write(webm.next(file.position()));
      }
    }
    return name;
  }

  /** The bytes of every picture, after {@code filters}. */
  int[] samples(String filters) throws IOException {
    byte[] bytes = studio.output("-i " + webm(3) + " -vf " + filters + " -f rawvideo -");
    return IntStream.range(0, bytes.length).map(i -> bytes[i] & 0xff).toArray();
  }

  /** The time that each picture of a {@link Studio#CLOCK} shows. */
  double[] clock() throws IOException {
    return IntStream.of(samples("extractplanes=y,crop=1:1"))
        .mapToDouble(brightness -> (brightness - 16) / 30.0)
        .toArray();
  }

  /** The seconds at which sound starts and stops, in turn. */
  double[] soundEdges() throws IOException {
    byte[] sound = studio.output("-i " + webm(1) + " -ac 1 -ar 8000 -f s8 -");
    DoubleStream.Builder edges = DoubleStream.builder();
    boolean playing = false;
    for (int start = 0; start + 40 <= sound.length; start += 40) {
      if (playing != IntStream.range(start, start + 40).anyMatch(i -> Math.abs(sound[i]) > 4)) {
        playing = !playing;
        edges.add(start / 8000.0);
      }
    }
    return edges.build().toArray();
  }
}
