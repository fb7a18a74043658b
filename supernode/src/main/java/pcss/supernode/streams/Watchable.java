package pcss.supernode.streams;

import java.util.Objects;
import pcss.streaming.plain.Footage;
import pcss.streaming.segments.Layout;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Drive;

/**
 * A stream that somebody may watch, because they can read its file.
 *
 * @param drive where they reach the file
 * @param file at the path by which they know it
 */
public record Watchable(Video video, Reel reel, Drive drive, Entry file) {
  public int segments() throws VfsException {
    return reel.count(video);
  }

  /** What has been encoded so far; throws {@code CONFLICT} if that is nothing. */
  public Footage footage() throws VfsException {
    Layout layout = video.layout();
    int segments = segments();
    if (layout == null || segments == 0) {
      throw notReady();
    }
    return new StoredFootage(video, reel, layout, segments);
  }

  public VfsException notReady() {
    return new VfsException(
        Reason.CONFLICT,
        Objects.requireNonNullElse(video.error(), "The video is still being encoded."));
  }
}
