package pcss.vfs.journal;

import java.nio.BufferUnderflowException;
import java.nio.ByteBuffer;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.NoSuchElementException;
import pcss.vfs.VfsException;

/**
 * An entry of the shared log: a version byte, the kind (1 byte), the request (8), the basis (8),
 * the count of parts (4), the request of each part (8), and a body.
 */
final class Proposal {
  /** A longer command is sent in parts, so that no entry holds up the log. */
  static final int MAX_BODY = 512 << 10;

  private static final byte VERSION = 1;

  /** What an entry asks for. */
  enum Kind {
    /** A piece of a long command, kept as this entry's receipt. */
    PART('p'),
    /** An {@link Envelope}: the bodies of its parts, and then this body. */
    COMMAND('c'),
    /** A command that names chunks, whose copies were pinned after its basis. */
    CONTENT('n'),
    /** A node begins a collection, which earlier pins do not hold off. */
    FENCE('f');

    private final byte code;

    Kind(char code) {
      this.code = (byte) code;
    }
  }

  final Kind kind;

  /** Random. However often an entry is sent, only the first with this number has an effect. */
  final long request;

  /** The last index that the sender had applied. */
  final long basis;

  final List<Long> parts;
  final byte[] body;

  Proposal(Kind kind, long request, long basis, List<Long> parts, byte[] body) {
    this.kind = kind;
    this.request = request;
    this.basis = basis;
    this.parts = parts;
    this.body = body;
  }

  byte[] encode() {
    ByteBuffer out = ByteBuffer.allocate(22 + Long.BYTES * parts.size() + body.length);
    out.put(VERSION).put(kind.code).putLong(request).putLong(basis).putInt(parts.size());
    parts.forEach(out::putLong);
    return out.put(body).array();
  }

  static Proposal decode(byte[] bytes) throws VfsException {
    ByteBuffer in = ByteBuffer.wrap(bytes);
    try {
      int code = in.get() == VERSION ? in.get() : 0;
      Kind kind = Arrays.stream(Kind.values()).filter(k -> k.code == code).findAny().orElseThrow();
      long request = in.getLong();
      long basis = in.getLong();
      List<Long> parts = new ArrayList<>();
      for (int left = in.getInt(); left > 0; left--) {
        parts.add(in.getLong());
      }
      return new Proposal(
          kind, request, basis, parts, Arrays.copyOfRange(bytes, in.position(), bytes.length));
    } catch (BufferUnderflowException | NoSuchElementException e) {
      throw unreadable(e);
    }
  }

  /** Not a refusal: the other nodes may be able to read it, so this one must stop here. */
  static VfsException unreadable(Exception cause) {
    return new VfsException(
        VfsException.Reason.UNAVAILABLE,
        "The cluster's journal has an entry from a later release; upgrade this node.",
        cause);
  }
}
