package pcss.index.child;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.Closeable;
import java.io.DataInputStream;
import java.io.DataOutputStream;
import java.io.IOException;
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

/**
 * The server's end of a {@link ChildLoop}: starts the child when it is needed, and kills it when a
 * file takes too long. One thread asks at a time; any may close.
 */
public final class ChildJvm implements Closeable {
  private static final Duration START_TIME = Duration.ofSeconds(30);
  private static final List<String> JVM_OPTIONS =
      List.of(
          "-Xms32m",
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

  /**
   * What a child runs.
   *
   * @param main a class whose {@code main} calls {@link ChildLoop#serve}
   * @param background whether it gives way to other processes, since nobody waits for it
   */
  public record Program(Class<?> main, int heapMebibytes, int maxAnswerBytes, boolean background) {}

  private final Program program;
  private final Path folder;
  private final Duration timeLimit;
  private final Duration idleTime;

  @GuardedBy("this")
  private @Nullable Process child;

  @GuardedBy("this")
  private boolean closed;

  /** Uses {@code folder} for temporary files. */
  public ChildJvm(Program program, Path folder, Duration timeLimit, Duration idleTime) {
    this.program = program;
    this.folder = folder.toAbsolutePath();
    this.timeLimit = timeLimit;
    this.idleTime = idleTime;
  }

  /** Keeps the server's passwords and JVM options from a process that reads strangers' files. */
  private static ProcessBuilder withoutSecrets(List<String> command) {
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().retainAll(Set.of("LANG", "LC_ALL", "LC_CTYPE", "SystemRoot"));
    return builder;
  }

  /** Where the caller puts the file that it asks about, and deletes it afterwards. */
  public Path input() throws IOException {
    return Files.createDirectories(folder).resolve("input");
  }

  /**
   * The child's answer, or empty if the file killed it or ran out of time.
   *
   * @throws IOException if the file is not to blame, as when the disk is full
   */
  public Optional<byte[]> ask(String request) throws IOException {
    // A second try, since the child may just have left for idleness, or been killed from outside.
    for (int attempt = 0; attempt < 2; attempt++) {
      Process process = running();
      Deadline deadline = new Deadline(process, timeLimit);
      try (deadline) {
        return Optional.of(exchange(process, request));
      } catch (IOException died) {
        end(process);
        requireOpen();
        if (deadline.passed()) {
          break;
        }
      }
    }
    return Optional.empty();
  }

  private byte[] exchange(Process process, String request) throws IOException {
    DataOutputStream requests = new DataOutputStream(process.getOutputStream());
    requests.writeUTF(request);
    requests.flush();
    DataInputStream answers = new DataInputStream(process.getInputStream());
    int length = answers.readInt();
    if (length < 0 || length > program.maxAnswerBytes()) {
      throw new IOException("The child's answer has an impossible length.");
    }
    byte[] answer = new byte[length];
    answers.readFully(answer);
    return answer;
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
      if (new DataInputStream(process.getInputStream()).readInt() != ChildLoop.READY) {
        throw new IOException("It wrote something else than its greeting.");
      }
      return process;
    } catch (IOException e) {
      end(process);
      String said = new String(Files.readAllBytes(log), UTF_8).strip();
      throw new IOException("The process that reads files did not start. " + said, e);
    }
  }

  private ProcessBuilder command(Path scratch) throws IOException {
    List<String> command = new ArrayList<>();
    Stream.of("/usr/bin/nice", "/bin/nice")
        .filter(nice -> program.background() && Files.isExecutable(Path.of(nice)))
        .findFirst()
        .ifPresent(command::add);
    command.add(Path.of(System.getProperty("java.home"), "bin", "java").toString());
    command.addAll(JVM_OPTIONS);
    command.add("-Xmx" + program.heapMebibytes() + "m");
    command.add("-Djava.io.tmpdir=" + scratch);
    command.add("-XX:ErrorFile=" + scratch.resolve("crash.log"));
    command.add(program.main().getName());
    command.add(input().toString());
    command.add(Long.toString(idleTime.toMillis()));
    ProcessBuilder builder = withoutSecrets(command);
    builder.environment().put("CLASSPATH", System.getProperty("java.class.path"));
    return builder;
  }

  private synchronized void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("The process that reads files is closed.");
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
