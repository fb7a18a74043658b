package pcss.ops.clients;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.util.List;
import java.util.Map;
import java.util.concurrent.TimeUnit;

/** One user at a bash prompt in a folder of their own, with the functions of prelude.sh. */
final class Shell {
  final String name;
  final Path folder;
  private final Server server;

  Shell(Server server, String name) throws IOException {
    this.server = server;
    this.name = name;
    this.folder = Files.createDirectories(server.home.resolve(name));
    for (String resource : List.of("prelude.sh", "paramiko_client.py")) {
      try (InputStream in = Shell.class.getResourceAsStream(resource)) {
        Files.copy(in, folder.resolve(resource), StandardCopyOption.REPLACE_EXISTING);
      }
    }
    Files.write(
        folder.resolve("ssh_config"),
        List.of(
            "HostName 127.0.0.1",
            "Port " + server.sftpPort,
            "User " + name,
            "IdentitiesOnly yes",
            "IdentityAgent none",
            "IdentityFile " + folder.resolve("key"),
            "UserKnownHostsFile " + folder.resolve("known_hosts"),
            "StrictHostKeyChecking accept-new",
            "BatchMode yes",
            "LogLevel ERROR"));
  }

  /** A script that is running. */
  record Job(Process process, Path output) implements AutoCloseable {
    String text() throws IOException {
      return new String(Files.readAllBytes(output), UTF_8);
    }

    int status() {
      return process.onExit().orTimeout(3, TimeUnit.MINUTES).join().exitValue();
    }

    @Override
    public void close() {
      List<ProcessHandle> children = process.descendants().toList();
      process.destroy();
      children.forEach(ProcessHandle::destroy);
      status();
    }
  }

  Job start(String script) throws IOException {
    Path file = Files.createTempFile(server.home, "script", ".sh");
    Path output = Files.createTempFile(server.home, "output", "");
    Files.writeString(file, ". ./prelude.sh\n" + script);
    ProcessBuilder builder = new ProcessBuilder("bash", file.toString()).directory(folder.toFile());
    builder
        .environment()
        .putAll(
            Map.of(
                "NAME",
                name,
                "PASSWORD",
                Server.PASSWORD,
                "URL",
                "http://127.0.0.1:" + server.httpPort,
                "PORT",
                "" + server.sftpPort,
                "DATA",
                server.data.toString(),
                "LAUNCHER",
                Server.LAUNCHER.toString(),
                "HOME",
                folder.toString(),
                "LC_ALL",
                "C.UTF-8"));
    return new Job(
        builder.redirectErrorStream(true).redirectOutput(output.toFile()).start(), output);
  }

  /** Runs a script in which every command must succeed, and returns what it printed. */
  String run(String script) throws IOException {
    try (Job job = start(script)) {
      job.process().getOutputStream().close();
      assertThat(job.status()).as(job.text()).isZero();
      return job.text();
    }
  }

  /** Runs a script that must fail, and returns what it printed. */
  String fail(String script) throws IOException {
    try (Job job = start(script)) {
      job.process().getOutputStream().close();
      assertThat(job.status()).as(job.text()).isNotZero();
      return job.text();
    }
  }

  /** Runs a script with the drive mounted at {@code mnt}. */
  String mounted(String script) throws IOException {
    assumeTrue(Files.isWritable(Path.of("/dev/fuse")), "sshfs needs /dev/fuse");
    return run("mount_drive\n" + script);
  }

  void awaitSuccess(String script) throws IOException {
    run("eventually() { " + script + "; }\nuntil_true eventually");
  }
}
