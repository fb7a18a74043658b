package pcss.supernode.cluster.references;

import java.io.IOException;
import java.time.Duration;
import java.util.function.UnaryOperator;

/** Small values in the DHT that lapse unless they are written again, and may be lost sooner. */
public interface Notes {
  /**
   * Changes a value in one step, and returns the result. An absent value is empty. The change may
   * be tried several times, even on its own result, and writes nothing if it returns what it was
   * given.
   */
  byte[] change(String key, UnaryOperator<byte[]> change, Duration life) throws IOException;
}
