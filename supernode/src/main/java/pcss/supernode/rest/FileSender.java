package pcss.supernode.rest;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.eclipse.jetty.util.IteratingCallback;
import pcss.caching.ranges.ByteRange;
import pcss.streaming.plain.WebmFile;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Download;

/**
 * Writes part of a file as fast as the client takes it, holding no thread in between. It owns the
 * source and the slot.
 */
final class FileSender extends IteratingCallback {
  /** The JDK copies all that is offered before each socket write, however little is taken. */
  private static final int WRITE_BYTES = 256 * 1024;

  /** The bytes of what is sent. */
  interface Source extends AutoCloseable {
    /** At least one of the {@code left} bytes that are due from a position. */
    ByteBuffer next(long position, long left) throws IOException;

    @Override
    default void close() {}

    static Source of(Download download) {
      return new Source() {
        @Override
        public ByteBuffer next(long position, long left) throws VfsException {
          return FileSender.next(download, position, left);
        }

        @Override
        public void close() {
          download.close();
        }
      };
    }

    static Source of(WebmFile file) {
      return (position, left) -> {
        ByteBuffer bytes = file.next(position);
        return bytes.slice(
            bytes.position(), (int) Math.min(Math.min(left, WRITE_BYTES), bytes.remaining()));
      };
    }
  }

  private final PathRoutes.Call call;
  private final Exchange exchange;
  private final Source source;
  private final Admission.Slot slot;
  private final long end;
  private long position;

  FileSender(PathRoutes.Call call, Source source, Admission.Slot slot, ByteRange range) {
    this.call = call;
    this.exchange = call.exchange();
    this.source = source;
    this.slot = slot;
    this.position = range.start();
    this.end = range.end();
  }

  /** At least one of the {@code left} bytes that are due from a position. */
  static ByteBuffer next(Download download, long position, long left) throws VfsException {
    ByteBuffer bytes = download.next(position, (int) Math.min(left, WRITE_BYTES));
    if (!bytes.hasRemaining()) {
      throw new VfsException(Reason.CONFLICT, download.entry().path() + " shrank as it was read.");
    }
    return bytes;
  }

  @Override
  protected Action process() throws IOException {
    if (position == end) {
      return Action.SUCCEEDED;
    }
    call.viewer().requireStillAllowed(call.drive());
    ByteBuffer bytes = source.next(position, end - position);
    position += bytes.remaining();
    exchange.response().write(position == end, bytes, this);
    return Action.SCHEDULED;
  }

  @Override
  protected void onCompleteSuccess() {
    release();
    exchange.callback().succeeded();
  }

  @Override
  protected void onCompleteFailure(Throwable failure) {
    release();
    exchange.fail(failure);
  }

  private void release() {
    try (slot) {
      source.close();
    }
  }
}
