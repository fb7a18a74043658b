package pcss.index.child;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.io.PrintStream;
import java.nio.file.Path;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.TimeUnit;
import java.util.function.Supplier;

/**
 * The child's end of a {@link ChildJvm}. It ends when it has been idle, and at once when its input
 * closes, which it does however the server dies.
 *
 * <p>It writes {@link #READY}. Then each request is a string, and each answer is a length and that
 * many bytes.
 */
public final class ChildLoop {
  public static final int READY = 0x70637373;

  /** What a child does with a file. */
  public interface Work {
    byte[] answer(Path file, String request);
  }

  private ChildLoop() {}

  /**
   * Never returns.
   *
   * @param args those of {@code main}: the file to read, and the milliseconds to stay idle for
   */
  public static void serve(String[] args, Supplier<Work> start)
      throws IOException, InterruptedException {
    Path file = Path.of(args[0]);
    long idleMillis = Long.parseLong(args[1]);
    DataOutputStream answers = new DataOutputStream(System.out);
    PrintStream silence = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    System.setOut(silence);
    BlockingQueue<String> requests = new LinkedBlockingQueue<>();
    Thread listener = new Thread(() -> listen(requests), "requests");
    listener.setDaemon(true);
    listener.start();

    Work work = start.get();
    System.setErr(silence);
    answers.writeInt(READY);
    answers.flush();
    for (String request; (request = requests.poll(idleMillis, TimeUnit.MILLISECONDS)) != null; ) {
      byte[] bytes = work.answer(file, request);
      answers.writeInt(bytes.length);
      answers.write(bytes);
      answers.flush();
    }
    Runtime.getRuntime().halt(0);
  }

  private static void listen(BlockingQueue<String> requests) {
    try (DataInputStream input = new DataInputStream(System.in)) {
      while (true) {
        requests.add(input.readUTF());
      }
    } catch (IOException serverGone) {
      Runtime.getRuntime().halt(0);
    }
  }
}
