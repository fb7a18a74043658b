package pcss.client;

import java.io.IOException;
import org.jspecify.annotations.Nullable;

/** A refusal by the service, or a failure to reach it. The message is one sentence for a user. */
public final class PcssException extends IOException {
  private static final long serialVersionUID = 1L;

  /** What went wrong. Later releases may add reasons. */
  public enum Reason {
    /** The request is malformed, or past a limit. */
    INVALID,
    /** The password or token is wrong. */
    UNAUTHENTICATED,
    /** The user may not do this. */
    FORBIDDEN,
    NOT_FOUND,
    /** The target exists, or is a file where a folder is needed, or the reverse. */
    CONFLICT,
    /** The file is no longer the one that the call was about. */
    CHANGED,
    /** The quota or the server's disk is full. */
    NO_SPACE,
    /** A node answered that it cannot serve now. A change may have taken effect. */
    UNAVAILABLE,
    /** No node answered. */
    UNREACHABLE,
    /** The connection broke during a change that is not safe to repeat; it may have been made. */
    UNCERTAIN,
    /** Content is damaged, or the server failed or did not answer as pcss does. */
    FAILED
  }

  private final Reason reason;

  PcssException(Reason reason, String message) {
    this(reason, message, null);
  }

  PcssException(Reason reason, String message, @Nullable Throwable cause) {
    super(message, cause);
    this.reason = reason;
  }

  static PcssException ofStatus(int status, String detail) {
    return new PcssException(
        switch (status) {
          case 400, 405, 413, 414, 415, 416, 431 -> Reason.INVALID;
          case 401 -> Reason.UNAUTHENTICATED;
          case 403 -> Reason.FORBIDDEN;
          case 404 -> Reason.NOT_FOUND;
          case 409 -> Reason.CONFLICT;
          case 412 -> Reason.CHANGED;
          case 507 -> Reason.NO_SPACE;
          case 408, 429, 502, 503, 504 -> Reason.UNAVAILABLE;
          default -> Reason.FAILED;
        },
        detail);
  }

  public Reason reason() {
    return reason;
  }
}
