package pcss.supernode.cluster.link;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.BufferedInputStream;
import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.net.ProtocolException;
import java.net.Socket;
import java.nio.ByteBuffer;
import java.util.Arrays;
import java.util.concurrent.CompletableFuture;
import pcss.vfs.VfsException;

/**
 * A call or its answer: the body's length (4 bytes), the call's number (8), a kind (1), the body.
 * The kind of a call is its {@link Call} code. That of an answer is 0, or 1 for a refusal, whose
 * body is a reason, a space and a sentence.
 */
final class Frame {
  static final int MAX_BODY = 16 << 20;
  private static final int HEADER = 13;
  private static final int REFUSAL = 1;

  final long number;
  final int kind;
  final byte[] body;

  Frame(long number, int kind, byte[] body) {
    this.number = number;
    this.kind = kind;
    this.body = body;
  }

  Frame answer(byte[] reply) {
    return new Frame(number, 0, reply);
  }

  Frame refuse(VfsException why) {
    return new Frame(number, REFUSAL, (why.reason() + " " + why.getMessage()).getBytes(UTF_8));
  }

  /** Gives this answer to whoever waits for it. */
  void settle(CompletableFuture<byte[]> waiting) {
    if (kind != REFUSAL) {
      waiting.complete(body);
      return;
    }
    String[] parts = new String(body, UTF_8).split(" ", 2);
    VfsException.Reason reason =
        Arrays.stream(VfsException.Reason.values())
            .filter(known -> known.name().equals(parts[0]))
            .findFirst()
            .orElse(VfsException.Reason.UNAVAILABLE);
    waiting.completeExceptionally(new VfsException(reason, parts[parts.length - 1]));
  }

  static DataInputStream input(Socket socket) throws IOException {
    return new DataInputStream(new BufferedInputStream(socket.getInputStream()));
  }

  static OutputStream output(Socket socket) throws IOException {
    return new BufferedOutputStream(socket.getOutputStream());
  }

  static Frame read(DataInputStream in) throws IOException {
    int length = in.readInt();
    if (length < 0 || length > MAX_BODY) {
      throw new ProtocolException("a message is too long");
    }
    Frame frame = new Frame(in.readLong(), in.readUnsignedByte(), new byte[length]);
    in.readFully(frame.body);
    return frame;
  }

  void write(OutputStream out) throws IOException {
    out.write(
        ByteBuffer.allocate(HEADER).putInt(body.length).putLong(number).put((byte) kind).array());
    out.write(body);
    out.flush();
  }
}
