package pcss.client.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.File;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Set;

/** Finds and runs the programs that a command needs. */
final class Programs {
  private final Map<String, String> environment;
  private final String job;
  private final String advice;

  private Programs(Map<String, String> environment, String job, String advice) {
    this.environment = environment;
    this.job = job;
    this.advice = advice;
  }

  static Programs forMounting(Map<String, String> environment) {
    return new Programs(environment, "Mounting", sshfsAdvice());
  }

  static Programs forLiveVideo(Map<String, String> environment) {
    String advice = "install it with apt, dnf, pacman, brew or winget, as the package ffmpeg";
    return new Programs(environment, "A live stream", advice);
  }

  /** Fails with what to install, if the program is not on the PATH. */
  Path require(String program) throws IOException {
    for (String folder : environment.getOrDefault("PATH", "").split(File.pathSeparator, -1)) {
      Path candidate = Path.of(folder, program).toAbsolutePath();
      if (!folder.isEmpty() && Files.isRegularFile(candidate) && Files.isExecutable(candidate)) {
        return candidate;
      }
    }
    throw new IOException(job + " needs " + program + "; " + advice + ".");
  }

  private static String sshfsAdvice() {
    String system = System.getProperty("os.name");
    if (system.startsWith("Mac")) {
      return "install macFUSE and its SSHFS package";
    }
    if (system.startsWith("Windows")) {
      return "install WinFsp and SSHFS-Win, and map the drive in Explorer";
    }
    return "install it with apt install sshfs, dnf install fuse-sshfs or pacman -S sshfs";
  }

  /** The program will not see this user's token or password. */
  ProcessBuilder command(String program, List<String> arguments) throws IOException {
    List<String> command = new ArrayList<>(List.of(require(program).toString()));
    command.addAll(arguments);
    ProcessBuilder builder = new ProcessBuilder(command);
    builder.environment().keySet().removeAll(Set.of("PCSS_TOKEN", "PCSS_PASSWORD"));
    return builder;
  }

  /** Returns its output. That goes to a file, since a daemon that it leaves would hold a pipe. */
  @CanIgnoreReturnValue
  String run(String program, List<String> arguments) throws IOException, InterruptedException {
    ProcessBuilder builder = command(program, arguments).redirectErrorStream(true);
    Path log = Files.createTempFile("pcss", ".log");
    try {
      Process process = builder.redirectOutput(log.toFile()).start();
      process.getOutputStream().close();
      int status = process.waitFor();
      String said = new String(Files.readAllBytes(log), UTF_8).strip();
      if (status != 0) {
        throw failure(program, said);
      }
      return said;
    } finally {
      Files.delete(log);
    }
  }

  /** What a program said as it failed, as one sentence. */
  static IOException failure(String program, String said) {
    String line = said.replaceAll("\\.?\\s*\\R", "; ").replaceFirst("\\.$", "");
    return new IOException(program + " failed: " + line + ".");
  }
}
