package pcss.supernode.streams;

import java.io.IOException;
import pcss.streaming.plain.Footage;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/** A stream at one moment, for the writers of plain formats. */
record StoredFootage(Video video, Reel reel, Layout layout, int segments) implements Footage {
  @Override
  public boolean complete() {
    return video.state() != Video.State.ENCODING;
  }

  @Override
  public double seconds() {
    return video.state() == Video.State.READY
        ? video.seconds()
        : (double) segments * Layout.SEGMENT_SECONDS;
  }

  @Override
  public boolean live() {
    return video.live();
  }

  @Override
  public Segment read(int number, int layers) throws IOException {
    return reel.read(layout, number, layers);
  }

  @Override
  public long storedBytes(int number, int layers) throws IOException {
    return reel.storedBytes(layout, number, layers);
  }
}
