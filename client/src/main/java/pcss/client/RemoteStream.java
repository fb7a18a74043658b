package pcss.client;

import java.io.EOFException;
import java.io.IOException;
import java.io.InputStream;
import java.util.Objects;
import org.jspecify.annotations.Nullable;
import pcss.client.PcssException.Reason;

/** A range of one content. After a broken connection it goes on where it was, on any node. */
final class RemoteStream extends InputStream {
  private static final int BREAKS_WITHOUT_PROGRESS = 5;

  private final Nodes nodes;
  private final String path;
  private final String etag;
  private final long end;
  private long position;
  private @Nullable Response response;
  private boolean closed;

  private RemoteStream(Nodes nodes, String path, String etag, long start, long end) {
    this.nodes = nodes;
    this.path = path;
    this.etag = etag;
    this.position = start;
    this.end = end;
  }

  /** Whatever the file holds now. */
  static RemoteStream whole(Nodes nodes, String path) throws IOException {
    Response first = nodes.stream(Request.api("GET", "/files", path));
    try {
      long size = first.number("Content-Length");
      RemoteStream stream = new RemoteStream(nodes, path, first.header("ETag"), 0, size);
      stream.response = first;
      return stream;
    } catch (PcssException e) {
      first.close();
      throw e;
    }
  }

  /** Asks for nothing until the first read. */
  static RemoteStream range(Nodes nodes, Entry file, long offset, long length) {
    long end = offset + Math.min(length, Math.max(0, file.size() - offset));
    return new RemoteStream(nodes, file.path(), file.etag(), offset, end);
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    Objects.checkFromIndexSize(offset, length, buffer.length);
    if (closed) {
      throw new IOException("The stream of " + path + " is closed.");
    }
    if (length == 0 || position == end) {
      return length == 0 ? 0 : -1;
    }
    for (int breaks = 1; ; breaks++) {
      Response from = response == null ? request() : response;
      response = from;
      try {
        int count = from.read(buffer, offset, (int) Math.min(length, end - position));
        if (count < 0) {
          throw new EOFException();
        }
        position += count;
        if (position == end) {
          from.finish();
        }
        return count;
      } catch (IOException broken) {
        from.close();
        response = null;
        nodes.avoid(from.node);
        if (breaks == BREAKS_WITHOUT_PROGRESS) {
          throw new PcssException(
              Reason.FAILED, "The download of " + path + " keeps breaking off.", broken);
        }
      }
    }
  }

  private Response request() throws IOException {
    String range = position + "-" + (end - 1);
    Response answer =
        nodes.stream(
            Request.api("GET", "/files", path)
                .header("Range", "bytes=" + range)
                .header("If-Match", etag));
    if (position > 0 && !answer.header("Content-Range").startsWith("bytes " + position + "-")) {
      answer.close();
      throw Answers.lacks("Content-Range", null);
    }
    return answer;
  }

  @Override
  public void close() {
    closed = true;
    if (response != null) {
      response.close();
    }
  }
}
