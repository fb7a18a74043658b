package pcss.streaming.encoding;

import java.io.IOException;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/** Takes what a job makes: a layout, and then segments in order. Any thread may call it. */
interface Output {
  void layout(Layout layout) throws IOException;

  void segment(Segment segment) throws IOException;

  /** The job has moved on, though it may have nothing to show yet. */
  default void progress() throws IOException {}
}
