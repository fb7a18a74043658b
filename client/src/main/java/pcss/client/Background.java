package pcss.client;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.io.InterruptedIOException;

/** Threads that do not keep a program alive, and waits that fail as I/O does. */
final class Background {
  private Background() {}

  /** Something that an interrupt can end. */
  interface Wait<T> {
    T get() throws InterruptedException, IOException;
  }

  static void start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
  }

  @CanIgnoreReturnValue
  static <T> T await(Wait<T> wait) throws IOException {
    try {
      return wait.get();
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
      throw new InterruptedIOException("Interrupted.");
    }
  }

  static void pause(long millis) throws IOException {
    await(
        () -> {
          Thread.sleep(millis);
          return millis;
        });
  }
}
