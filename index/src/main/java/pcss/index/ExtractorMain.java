package pcss.index;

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

/**
 * The child JVM that parses documents, one at a time. It ends when it has been idle, and at once
 * when its input closes, which it does however the server dies.
 *
 * <p>It writes {@link #READY}. Then each request is the name of a {@link Format}, for the file
 * given as the first argument, and each answer is a length and that many bytes of UTF-8.
 */
final class ExtractorMain {
  static final int READY = 0x70637373;

  private ExtractorMain() {}

  /** Takes the file to parse, and the milliseconds to stay idle for. */
  public static void main(String[] args) throws IOException, InterruptedException {
    Path file = Path.of(args[0]);
    long idleMillis = Long.parseLong(args[1]);
    DataOutputStream answers = new DataOutputStream(System.out);
    PrintStream silence = new PrintStream(OutputStream.nullOutputStream(), false, UTF_8);
    System.setOut(silence);
    BlockingQueue<Format> requests = new LinkedBlockingQueue<>();
    Thread listener = new Thread(() -> listen(requests), "requests");
    listener.setDaemon(true);
    listener.start();

    DocumentText documents = new DocumentText();
    System.setErr(silence);
    answers.writeInt(READY);
    answers.flush();
    for (Format format; (format = requests.poll(idleMillis, TimeUnit.MILLISECONDS)) != null; ) {
      String text =
          switch (format) {
            case JPEG, PNG, PHOTO -> PhotoTags.read(file);
            default -> documents.read(file, format);
          };
      byte[] bytes = text.substring(0, Math.min(text.length(), Excerpt.MAX_CHARS)).getBytes(UTF_8);
      answers.writeInt(bytes.length);
      answers.write(bytes);
      answers.flush();
    }
    Runtime.getRuntime().halt(0);
  }

  private static void listen(BlockingQueue<Format> requests) {
    try (DataInputStream input = new DataInputStream(System.in)) {
      while (true) {
        requests.add(Format.valueOf(input.readUTF()));
      }
    } catch (IOException serverGone) {
      Runtime.getRuntime().halt(0);
    }
  }
}
