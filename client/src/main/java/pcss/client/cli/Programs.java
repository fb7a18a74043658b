package pcss.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds and runs the programs that mounting needs. */
final class Programs {
  private final Map<String, String> environment;

  Programs(Map<String, String> environment) {
    this.environment = environment;
  }

  /** Fails with what to install, if the program is not on the PATH. */
  Path require(String program) throws IOException {
    for (String folder : environment.getOrDefault("PATH", "").split(File.pathSeparator, -1)) {
      Path candidate = Path.of(folder, program).toAbsolutePath();
      if (!folder.isEmpty() && Files.isRegularFile(candidate) && Files.isExecutable(candidate)) {
        return candidate;
      }
    }
    throw new IOException("Mounting needs " + program + "; " + advice() + ".");
  }

  private static String advice() {
    String system = System.getProperty("os.name");
    if (system.startsWith("Mac")) {
      return "install macFUSE and its SSHFS package";
    }
    if (system.startsWith("Windows")) {
      return "install WinFsp and SSHFS-Win, and map the drive in Explorer";
    }
    return "install it with apt install sshfs, dnf install fuse-sshfs or pacman -S sshfs";
  }

  /** Its output goes to a file, since a daemon that it leaves behind would hold a pipe open. */
  void run(String program, List<String> arguments) throws IOException, InterruptedException {
    List<String> command = new ArrayList<>(List.of(require(program).toString()));
    command.addAll(arguments);
    Path log = Files.createTempFile("pcss", ".log");
    try {
      ProcessBuilder builder = new ProcessBuilder(command).redirectErrorStream(true);
      builder.environment().keySet().removeAll(Set.of("PCSS_TOKEN", "PCSS_PASSWORD"));
      Process process = builder.redirectOutput(log.toFile()).start();
      process.getOutputStream().close();
      if (process.waitFor() != 0) {
        String said = new String(Files.readAllBytes(log), UTF_8).strip();
        throw new IOException(program + " failed: " + said.replaceAll("\\.?\\s*\\R", "; ") + ".");
      }
    } finally {
      Files.delete(log);
    }
  }
}
