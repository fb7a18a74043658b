package pcss.ops.bench;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;

/** OpenSSH's client and sshfs at their defaults, with a throwaway key. */
final class SshClient {
  private final Lab lab;
  private final Path key;
  private final Path settings;

  SshClient(Lab lab) throws IOException, InterruptedException {
    this.lab = lab;
    this.key = newKey(lab, "client_key");
    this.settings =
        Files.write(
            lab.folder.resolve("ssh_config"),
            List.of(
                "IdentityFile " + key,
                "IdentitiesOnly yes",
                "IdentityAgent none",
                "BatchMode yes",
                "StrictHostKeyChecking accept-new",
                "UserKnownHostsFile " + lab.folder.resolve("known_hosts"),
                "LogLevel ERROR"));
  }

  static Path newKey(Lab lab, String name) throws IOException, InterruptedException {
    Path file = lab.folder.resolve(name);
    lab.processes.run("ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", file);
    return file;
  }

  Path publicKeyFile() {
    return Path.of(key + ".pub");
  }

  String publicKey() throws IOException {
    return Files.readString(publicKeyFile());
  }

  /** Connects, runs one command, and disconnects. */
  @CanIgnoreReturnValue
  Processes.Running sftp(SshTarget target, String command)
      throws IOException, InterruptedException {
    Path batch = Files.writeString(lab.folder.resolve("batch"), command + "\n");
    return lab.processes.run(
        "sftp",
        List.of("-F", settings, "-b", batch, "-P", target.port()),
        target.options(),
        target.user() + "@127.0.0.1");
  }

  /** Works in a mounted folder, and returns a result. */
  interface Mounted {
    double use(Path mount) throws IOException, InterruptedException;
  }

  /** Mounts afresh, so that nothing is cached, and unmounts afterwards. */
  double mounted(SshTarget target, Mounted work) throws IOException, InterruptedException {
    Path mount = lab.newFolder("mount");
    Object unmounted = Files.getAttribute(mount, "unix:dev");
    Processes.Running sshfs =
        lab.processes.start(
            Map.of(),
            "sshfs",
            List.of("-f", "-F", settings, "-p", target.port()),
            target.options(),
            target.user() + "@127.0.0.1:" + target.path(""),
            mount);
    try {
      sshfs.await(() -> !Files.getAttribute(mount, "unix:dev").equals(unmounted));
      return work.use(mount);
    } finally {
      sshfs.stop();
    }
  }
}
