package pcss.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import org.apache.hc.core5.http.ClassicHttpResponse;
import org.apache.hc.core5.http.Header;
import pcss.client.wire.Json;

/** A node's answer, as a stream of its body. Closing it early drops the connection. */
final class Response extends InputStream {
  private static final int MAX_TEXT_BYTES = 64 << 20;

  final Node node;
  private final Connection connection;
  private final ClassicHttpResponse head;
  private InputStream body;
  private boolean ended;
  private boolean closed;

  Response(Node node, Connection connection, ClassicHttpResponse head) throws IOException {
    this.node = node;
    this.connection = connection;
    this.head = head;
    this.ended = head.getEntity() == null;
    this.body = ended ? nullInputStream() : head.getEntity().getContent();
  }

  int status() {
    return head.getCode();
  }

  /** Empty if it is absent. */
  String header(String name) {
    Header header = head.getFirstHeader(name);
    return header == null ? "" : header.getValue();
  }

  long number(String name) throws PcssException {
    try {
      return Long.parseUnsignedLong(header(name));
    } catch (NumberFormatException e) {
      throw Answers.lacks(name, e);
    }
  }

  /** Takes the whole body into memory and frees the connection, so that reading cannot fail. */
  void buffer() throws IOException {
    try (InputStream self = this) {
      byte[] bytes = self.readNBytes(MAX_TEXT_BYTES);
      body = new ByteArrayInputStream(bytes);
    }
  }

  /** Closes an answer whose last byte is read. Meeting the body's end keeps the connection. */
  void finish() {
    try {
      ended = read() < 0;
    } catch (IOException e) {
      ended = false;
    }
    close();
  }

  /** The body of a buffered answer; a missing node if it is empty. */
  JsonNode json() throws PcssException {
    try {
      return Json.read(new String(body.readAllBytes(), UTF_8));
    } catch (IOException e) {
      throw new PcssException(PcssException.Reason.FAILED, foreign(), e);
    }
  }

  /** The refusal that a buffered answer stands for. */
  PcssException problem() {
    String detail;
    try {
      detail = json().path("detail").textValue();
    } catch (PcssException notJson) {
      detail = null;
    }
    // Another program's 404 must not pass for a missing file. An answer to HEAD has no detail.
    boolean ours = detail != null || !header("Tus-Resumable").isEmpty();
    return ours || status() == 401 || status() > 501
        ? PcssException.ofStatus(status(), detail == null ? foreign() : detail)
        : new PcssException(PcssException.Reason.FAILED, foreign());
  }

  private String foreign() {
    String location = header("Location");
    return node.url
        + " answered "
        + status()
        + (location.isEmpty() ? ", and not as pcss does." : ", and points to " + location + ".");
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return read(one, 0, 1) < 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    if (closed) {
      return -1;
    }
    connection.note(true);
    try {
      int count = body.read(buffer, offset, length);
      ended = count < 0;
      return count;
    } finally {
      connection.note(false);
    }
  }

  @Override
  public void close() {
    if (!closed) {
      closed = true;
      node.release(connection, ended);
    }
  }
}
