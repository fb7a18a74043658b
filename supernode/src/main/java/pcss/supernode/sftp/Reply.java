package pcss.supernode.sftp;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.nio.ByteBuffer;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;

/** Builds one packet at a time, in a buffer that is used again. */
final class Reply {
  static final int VERSION = 2;
  static final int HANDLE = 102;
  static final int DATA = 103;
  static final int NAME = 104;
  static final int ATTRS = 105;
  static final int EXTENDED = 201;

  private static final int STATUS = 101;

  /** The status codes of version 3 that we use. Clients show one above 8 as an I/O error. */
  enum Status {
    OK(0),
    EOF(1),
    NO_SUCH_FILE(2),
    PERMISSION_DENIED(3),
    FAILURE(4),
    BAD_MESSAGE(5),
    UNSUPPORTED(8);

    private final int code;

    Status(int code) {
      this.code = code;
    }
  }

  private ByteBuffer out = ByteBuffer.allocate(1024);
  private @Nullable String warning;

  /** Starts a packet, dropping whatever was begun. */
  @CanIgnoreReturnValue
  Reply begin(int type, int id) {
    warning = null;
    out.clear().putInt(0).put((byte) type).putInt(id);
    return this;
  }

  private ByteBuffer room(int bytes) {
    if (out.remaining() < bytes) {
      out = ByteBuffer.allocate(Math.max(2 * out.capacity(), size() + bytes)).put(out.flip());
    }
    return out;
  }

  int size() {
    return out.position();
  }

  @CanIgnoreReturnValue
  Reply uint32(long value) {
    room(4).putInt((int) value);
    return this;
  }

  @CanIgnoreReturnValue
  Reply uint64(long value) {
    room(8).putLong(value);
    return this;
  }

  @CanIgnoreReturnValue
  Reply text(String value) {
    byte[] bytes = value.getBytes(UTF_8);
    room(4 + bytes.length).putInt(bytes.length).put(bytes);
    return this;
  }

  /** Fills in a count that was written as 0 at {@code position}. */
  void patch(int position, int value) {
    out.putInt(position, value);
  }

  /** Fills a buffer, stopping early only at the end of a file. */
  interface Source {
    void fill(ByteBuffer target) throws VfsException;
  }

  /** Adds up to {@code limit} bytes as one field, and returns how many there were. */
  int bytes(int limit, Source source) throws VfsException {
    ByteBuffer field = room(4 + limit).slice(size() + 4, limit);
    source.fill(field);
    out.putInt(field.position()).position(size() + field.position());
    return field.position();
  }

  void status(int id, Status status, String message) {
    begin(STATUS, id).uint32(status.code).text(message).text("en");
  }

  /** A reply that is one name, with no attributes. */
  void name(int id, String name) {
    begin(NAME, id).uint32(1).text(name).text(name).uint32(0);
  }

  void ok(int id) {
    status(id, Status.OK, "Success");
  }

  /** The one place where the file system's refusals become SFTP's, as OpenSSH maps errno. */
  void refusal(int id, VfsException refusal) {
    Status status =
        switch (refusal.reason()) {
          case NOT_FOUND, NOT_A_FOLDER, LINK_LOOP -> Status.NO_SUCH_FILE;
          case DENIED -> Status.PERMISSION_DENIED;
          case INVALID -> Status.BAD_MESSAGE;
          default -> Status.FAILURE;
        };
    status(id, status, refusal.getMessage());
    warning =
        switch (refusal.reason()) {
          case INVALID, TOO_LARGE, QUOTA_EXCEEDED, DISK_FULL, CORRUPT, UNAVAILABLE ->
              refusal.getMessage();
          default -> null;
        };
  }

  /** The cause of a refusal that its status code does not explain. */
  @Nullable String warning() {
    return warning;
  }

  /** The finished packet, with its length. */
  ByteBuffer packet() {
    return out.putInt(0, size() - 4).slice(0, size());
  }
}
