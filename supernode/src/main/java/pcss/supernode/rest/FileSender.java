package pcss.supernode.rest;

import java.io.IOException;
import java.nio.ByteBuffer;
import org.eclipse.jetty.io.EofException;
import org.eclipse.jetty.server.Request;
import org.eclipse.jetty.server.Response;
import org.eclipse.jetty.util.Callback;
import org.eclipse.jetty.util.IteratingCallback;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Download;

/**
 * Writes part of a file as fast as the client takes it, holding no thread in between. It owns the
 * download and the slot.
 *
 * <p>A failure before the first byte becomes a problem document. After it, the connection is cut
 * short of its Content-Length, so that no client takes the part for the whole.
 */
final class FileSender extends IteratingCallback {
  private static final Logger LOG = LoggerFactory.getLogger(FileSender.class);

  /** The JDK copies all that is offered before each socket write, however little is taken. */
  private static final int WRITE_BYTES = 256 * 1024;

  private final Caller caller;
  private final Download download;
  private final Admission.Slot slot;
  private final long end;
  private final Request request;
  private final Response response;
  private final Callback done;
  private long position;

  FileSender(
      Caller caller,
      Download download,
      Admission.Slot slot,
      ByteRange range,
      Request request,
      Response response,
      Callback done) {
    this.caller = caller;
    this.download = download;
    this.slot = slot;
    this.position = range.start();
    this.end = range.end();
    this.request = request;
    this.response = response;
    this.done = done;
  }

  @Override
  protected Action process() throws IOException {
    if (position == end) {
      return Action.SUCCEEDED;
    }
    caller.requireStillValid();
    ByteBuffer bytes = download.next(position, (int) Math.min(end - position, WRITE_BYTES));
    if (!bytes.hasRemaining()) {
      throw new VfsException(Reason.CONFLICT, download.entry().path() + " shrank as it was read.");
    }
    position += bytes.remaining();
    response.write(position == end, bytes, this);
    return Action.SCHEDULED;
  }

  @Override
  protected void onCompleteSuccess() {
    release();
    done.succeeded();
  }

  @Override
  protected void onCompleteFailure(Throwable failure) {
    release();
    if (!response.isCommitted()) {
      Problem.of(failure).send(request, response, done);
      return;
    }
    if (failure instanceof VfsException) {
      LOG.warn("A download was cut off: {}", failure.getMessage());
    }
    done.failed(new EofException(failure));
  }

  private void release() {
    try (slot) {
      download.close();
    }
  }
}
