package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.TRUNCATE_EXISTING;
import static java.nio.file.StandardOpenOption.WRITE;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.lucene.util.IOUtils;
import org.jspecify.annotations.Nullable;
import pcss.vfs.drive.Download;

/**
 * The server's end of {@link ExtractorMain}: starts the child when it is needed, and kills it when
 * a document takes too long. One thread extracts; any may close.
 */
final class Extractor implements Closeable {
  private static final Duration START_TIME = Duration.ofSeconds(30);
  private static final List<String> JVM_OPTIONS =
      List.of(
          "-Xms32m",
          "-Xmx256m",
          "-XX:+UseSerialGC",
          "-XX:TieredStopAtLevel=1",
          "-XX:+ExitOnOutOfMemoryError",
          "-XX:-UsePerfData",
          "-XX:+DisplayVMOutputToStderr",
          "-Xlog:disable",
          "-Djava.awt.headless=true",
          "-Dfile.encoding=UTF-8",
          "-Dslf4j.provider=org.slf4j.helpers.NOP_FallbackServiceProvider",
          "-Dslf4j.internal.verbosity=ERROR",
          "-Dorg.apache.commons.logging.Log=org.apache.commons.logging.impl.NoOpLog");

  private final Path folder;
  private final Duration timeLimit;
  private final Duration idleTime;

  @GuardedBy("this")
  private @Nullable Process child;

  @GuardedBy("this")
  private boolean closed;

  /** Uses {@code folder} for temporary files, and empties it. */
  Extractor(Path folder, Duration timeLimit, Duration idleTime) {
    this.folder = folder.toAbsolutePath();
    this.timeLimit = timeLimit;
    this.idleTime = idleTime;
  }

  /**
   * The text of a file, or empty if the file killed the child or ran out of time.
   *
   * @throws IOException if the file is not to blame, as when the disk is full
   */
  Optional<String> extract(Download file, Format format) throws IOException {
    Files.createDirectories(folder);
    try {
      try (FileChannel copy = FileChannel.open(input(), CREATE, WRITE, TRUNCATE_EXISTING)) {
        Excerpt.spool(file, format, copy);
      }
      // A second try, since the child may just have left for idleness, or been killed from outside.
      for (int attempt = 0; attempt < 2; attempt++) {
        Process process = running();
        Deadline deadline = new Deadline(process, timeLimit);
        try (deadline) {
          return Optional.of(ask(process, format));
        } catch (IOException died) {
          end(process);
          requireOpen();
          if (deadline.passed()) {
            break;
          }
        }
      }
      return Optional.empty();
    } finally {
      Files.deleteIfExists(input());
    }
  }

  private Path input() {
    return folder.resolve("document");
  }

  private static String ask(Process process, Format format) throws IOException {
    DataOutputStream requests = new DataOutputStream(process.getOutputStream());
    requests.writeUTF(format.name());
    requests.flush();
    DataInputStream answers = new DataInputStream(process.getInputStream());
    int length = answers.readInt();
    if (length < 0 || length > 3 * Excerpt.MAX_CHARS) {
      throw new IOException("The extractor's answer has an impossible length.");
    }
    byte[] text = new byte[length];
    answers.readFully(text);
    return new String(text, UTF_8);
  }

  private Process running() throws IOException {
    Process process;
    Path scratch = folder.resolve("scratch");
    Path log = folder.resolve("start.log");
    synchronized (this) {
      requireOpen();
      if (child != null && child.isAlive()) {
        return child;
      }
      IOUtils.rm(scratch);
      Files.createDirectories(scratch);
      process = command(scratch).redirectError(log.toFile()).start();
      child = process;
    }
    Deadline deadline = new Deadline(process, START_TIME);
    try (deadline) {
      if (new DataInputStream(process.getInputStream()).readInt() != ExtractorMain.READY) {
        throw new IOException("It wrote something else than its greeting.");
      }
      return process;
    } catch (IOException e) {
      end(process);
      String said = new String(Files.readAllBytes(log), UTF_8).strip();
      throw new IOException("The extractor process did not start. " + said, e);
    }
  }

  private ProcessBuilder command(Path scratch) {
    List<String> command = new ArrayList<>();
    Stream.of("/usr/bin/nice", "/bin/nice")
        .filter(nice -> Files.isExecutable(Path.of(nice)))
        .findFirst()
        .ifPresent(command::add);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    command.add("-Djava.io.tmpdir=" + scratch);
    command.add("-XX:ErrorFile=" + scratch.resolve("crash.log"));
    command.add(ExtractorMain.class.getName());
    command.add(input().toString());
    command.add(Long.toString(idleTime.toMillis()));
    ProcessBuilder builder = new ProcessBuilder(command);
    // The server's passwords and JVM options are not for a process that reads strangers' files.
    builder.environment().keySet().retainAll(Set.of("LANG", "LC_ALL", "LC_CTYPE", "SystemRoot"));
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return builder;
  }

  private synchronized void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("The extractor is closed.");
    }
  }

  private static void end(Process process) {
    process.destroyForcibly().onExit().join();
  }

  @Override
  public synchronized void close() {
    closed = true;
    if (child != null) {
      end(child);
    }
  }
}
