package pcss.streaming.plain;

import java.io.IOException;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/** The stored segments of one video, which may still be growing. Thread-safe. */
public interface Footage {
  Layout layout();

  /** How many can be read so far. */
  int segments();

  /** Whether no segment will be added. */
  boolean complete();

  /** The exact length of the segments so far. */
  double seconds();

  /** Whether it is being published now. */
  boolean live();

  /** A segment with its first {@code layers} layers and its audio. */
  Segment read(int number, int layers) throws IOException;

  /** The size of the tracks that {@link #read} gives, found without reading them. */
  long storedBytes(int number, int layers) throws IOException;
}
