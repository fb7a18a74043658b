package pcss.streaming.encoding;

import java.io.IOException;

/** A failure whose message is one sentence for the user, with no path of the server in it. */
final class EncodingException extends IOException {
  static final String KILLED = "The encoder crashed, or was killed.";

  private static final long serialVersionUID = 1;

  EncodingException(String sentence) {
    super(sentence);
  }

  EncodingException(String sentence, Throwable cause) {
    super(sentence, cause);
  }
}
