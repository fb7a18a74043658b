package pcss.streaming.encoding;

import java.io.BufferedOutputStream;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.locks.LockSupport;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;

/** The child JVM. It runs one {@link Job}, and ends with the server however that dies. */
final class EncoderMain implements Output {
  private static final Duration PARENT_CHECKS = Duration.ofMillis(250);
  private static final Duration PROGRESS_REPORTS = Duration.ofMillis(250);

  private final DataOutputStream server =
      new DataOutputStream(new BufferedOutputStream(new FileOutputStream(FileDescriptor.out)));
  private long reportedNanos = System.nanoTime();

  /** The arguments are a folder for its files, and the server's process id. */
  public static void main(String[] args) {
    System.setOut(System.err);
    Threads.start("parent", () -> exitAfter(Long.parseLong(args[1])));
    try {
      new EncoderMain().run(Path.of(args[0]));
    } catch (IOException serverGone) {
      // Nobody is left to tell.
    } finally {
      exit();
    }
  }

  private void run(Path folder) throws IOException {
    try {
      new Job(Wire.readOrder(new DataInputStream(System.in)), System.in, folder, this).run();
      send(Wire.END, () -> {});
    } catch (EncodingException e) {
      send(Wire.FAILURE, () -> server.writeUTF(String.valueOf(e.getMessage())));
    } catch (IOException | RuntimeException e) {
      // Its message may name a path.
      String sentence = "The encoder failed with " + e.getClass().getSimpleName() + ".";
      send(Wire.FAILURE, () -> server.writeUTF(sentence));
    }
  }

  /** The end of standard input cannot tell, since it also ends a live video. */
  private static void exitAfter(long parent) {
    while (ProcessHandle.current().parent().filter(now -> now.pid() == parent).isPresent()) {
      LockSupport.parkNanos(PARENT_CHECKS.toNanos());
    }
    exit();
  }

  private static void exit() {
    ProcessHandle.current().children().forEach(ProcessHandle::destroyForcibly);
    Runtime.getRuntime().halt(0);
  }

  @Override
  public void layout(Layout layout) throws IOException {
    send(Wire.LAYOUT, () -> Wire.write(layout, server));
  }

  @Override
  public void segment(Segment segment) throws IOException {
    send(Wire.SEGMENT, () -> Wire.write(segment, server));
  }

  @Override
  public synchronized void progress() throws IOException {
    if (System.nanoTime() - reportedNanos > PROGRESS_REPORTS.toNanos()) {
      send(Wire.PROGRESS, () -> {});
    }
  }

  private interface Body {
    void write() throws IOException;
  }

  private synchronized void send(int tag, Body body) throws IOException {
    server.writeByte(tag);
    body.write();
    server.flush();
    reportedNanos = System.nanoTime();
  }
}
