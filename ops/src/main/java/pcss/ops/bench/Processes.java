package pcss.ops.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import java.util.concurrent.TimeUnit;
import java.util.stream.Stream;

/** Runs other programs, and ends those that are still running when it is closed. */
final class Processes implements AutoCloseable {
  private static final Map<String, String> PACKAGES =
      Map.of(
          "sftp", "openssh-client",
          "ssh-keygen", "openssh-client",
          "sshd", "openssh-server",
          "nginx", "nginx-light");

  private final Path logs;
  private final List<Process> started = new CopyOnWriteArrayList<>();

  /** A program and the file that has its output. */
  record Running(String name, Process process, Path log) {
    String output() throws IOException {
      return new String(Files.readAllBytes(log), UTF_8);
    }

    /** Waits for a condition, for as long as the program lives. */
    void await(Check ready) throws IOException, InterruptedException {
      while (!ready.holds()) {
        if (process.waitFor(5, TimeUnit.MILLISECONDS)) {
          throw failure();
        }
      }
    }

    IOException failure() throws IOException {
      String output = output().strip();
      return new IOException(
          name + " failed: " + output.substring(Math.max(0, output.length() - 400)));
    }

    void stop() throws InterruptedException {
      process.destroy();
      process.waitFor();
    }
  }

  interface Check {
    boolean holds() throws IOException, InterruptedException;
  }

  Processes(Path logs) {
    this.logs = logs;
  }

  static String find(String program) throws IOException {
    String path = System.getenv().getOrDefault("PATH", "") + ":/usr/sbin:/sbin";
    for (String folder : path.split(":", -1)) {
      Path candidate = Path.of(folder, program).toAbsolutePath();
      if (!folder.isEmpty() && Files.isRegularFile(candidate) && Files.isExecutable(candidate)) {
        return candidate.toString();
      }
    }
    throw new IOException(
        "This benchmark needs "
            + program
            + "; install Debian's "
            + PACKAGES.getOrDefault(program, program)
            + ".");
  }

  /** Starts a program. A list among the arguments stands for its items. */
  Running start(Map<String, String> environment, String program, Object... arguments)
      throws IOException {
    List<String> command =
        new ArrayList<>(List.of(program.contains("/") ? program : find(program)));
    for (Object argument : arguments) {
      (argument instanceof List<?> many ? many : List.of(argument))
          .forEach(item -> command.add(item.toString()));
    }
    Path log = Files.createTempFile(logs, "output", ".log");
    ProcessBuilder builder = new ProcessBuilder(command).directory(logs.toFile());
    builder.environment().putAll(environment);
    Process process = builder.redirectErrorStream(true).redirectOutput(log.toFile()).start();
    process.getOutputStream().close();
    started.removeIf(earlier -> !earlier.isAlive());
    started.add(process);
    return new Running(program, process, log);
  }

  /** Runs a program that must succeed. */
  @CanIgnoreReturnValue
  Running run(String program, Object... arguments) throws IOException, InterruptedException {
    Running running = start(Map.of(), program, arguments);
    if (running.process.waitFor() != 0) {
      throw running.failure();
    }
    return running;
  }

  /** Starts a server, and waits until it accepts connections on a loopback port. */
  void serve(int port, String program, Object... arguments)
      throws IOException, InterruptedException {
    start(Map.of(), program, arguments)
        .await(
            () -> {
              try (Socket probe = new Socket(InetAddress.getLoopbackAddress(), port)) {
                return probe.isConnected();
              } catch (IOException notYet) {
                return false;
              }
            });
  }

  static int freePort() throws IOException {
    try (ServerSocket socket = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      return socket.getLocalPort();
    }
  }

  /** Waits until no program has used the processor for a moment, so that none robs the next. */
  void awaitQuiet() throws InterruptedException {
    awaitQuiet(20, Duration.ofMinutes(20));
  }

  /** Waits until all programs together use so many milliseconds of 400 at most, or for a limit. */
  void awaitQuiet(int busyMillis, Duration limit) throws InterruptedException {
    long deadline = System.nanoTime() + limit.toNanos();
    Duration before = Duration.ofDays(-1);
    for (Duration now = busy();
        now.minus(before).abs().toMillis() > busyMillis && System.nanoTime() < deadline;
        now = busy()) {
      before = now;
      Thread.sleep(400);
    }
  }

  private Duration busy() {
    return started.stream()
        .flatMap(process -> Stream.concat(Stream.of(process.toHandle()), process.descendants()))
        .map(process -> process.info().totalCpuDuration().orElse(Duration.ZERO))
        .reduce(Duration.ZERO, Duration::plus);
  }

  /** The newest first, so that a mount ends before its server. */
  @Override
  public void close() {
    for (int i = started.size() - 1; i >= 0; i--) {
      Process process = started.get(i);
      process.destroy();
      // One that is frozen does not hear the request.
      process.onExit().completeOnTimeout(process, 30, TimeUnit.SECONDS).join();
      process.destroyForcibly().onExit().join();
    }
  }
}
