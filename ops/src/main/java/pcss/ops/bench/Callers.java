package pcss.ops.bench;

import java.io.File;
import java.io.IOException;
import java.net.Socket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Optional;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import java.util.stream.Stream;

/** Tells which process is at the other end of a loopback connection, from Linux's /proc. */
final class Callers {
  private static final Path IPV4 = Path.of("/proc/net/tcp");
  private static final Path IPV6 = Path.of("/proc/net/tcp6");

  /** A table that changes while it is read can skip a row. */
  private static final int TRIES = 3;

  private Callers() {}

  static void requireLinux() throws IOException {
    if (!Files.isReadable(IPV4)) {
      throw new IOException("This benchmark needs Linux, to tell nodes apart by " + IPV4 + ".");
    }
  }

  /** False also if the caller has hung up already. */
  static boolean isAmong(Socket accepted, List<Process> processes) throws IOException {
    for (int i = 0; i < TRIES; i++) {
      Optional<String> socket = otherEnd(accepted);
      if (socket.isPresent()) {
        return processes.stream().anyMatch(process -> hasOpen(process, socket.get()));
      }
    }
    return false;
  }

  /** The name that the caller's socket has among its open files. */
  private static Optional<String> otherEnd(Socket accepted) throws IOException {
    Pattern wanted =
        Pattern.compile(
            ":%04X \\w+:%04X(?: +\\S+){6} +(\\d+)"
                .formatted(accepted.getPort(), accepted.getLocalPort()));
    for (Path table : List.of(IPV6, IPV4)) {
      Matcher row = wanted.matcher(Files.exists(table) ? Files.readString(table) : "");
      if (row.find()) {
        return Optional.of("socket:[" + row.group(1) + "]");
      }
    }
    return Optional.empty();
  }

  private static boolean hasOpen(Process process, String name) {
    File[] files = new File("/proc/" + process.pid() + "/fd").listFiles();
    return files != null && Stream.of(files).anyMatch(file -> leadsTo(file.toPath(), name));
  }

  private static boolean leadsTo(Path link, String name) {
    try {
      return Files.readSymbolicLink(link).toString().equals(name);
    } catch (IOException closedMeanwhile) {
      return false;
    }
  }
}
