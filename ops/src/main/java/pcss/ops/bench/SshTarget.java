package pcss.ops.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/**
 * An SFTP server on loopback, and how a client reaches it.
 *
 * @param root the remote path of the folder to work in; empty for the server's own root
 * @param options for the client, beyond its defaults
 */
record SshTarget(String name, String user, int port, String root, List<String> options) {
  /** OpenSSH's server over {@code folder}. It admits only the client's throwaway key. */
  static SshTarget openSsh(Lab lab, SshClient client, Path folder)
      throws IOException, InterruptedException {
    int port = Processes.freePort();
    Path settings =
        Files.write(
            lab.folder.resolve("sshd_config"),
            List.of(
                "ListenAddress 127.0.0.1:" + port,
                "HostKey " + SshClient.newKey(lab, "sshd_key"),
                "AuthorizedKeysFile " + client.publicKeyFile(),
                "AuthenticationMethods publickey",
                "StrictModes no",
                "PidFile none",
                "DisableForwarding yes",
                "ForceCommand internal-sftp",
                "Subsystem sftp internal-sftp"));
    String user = System.getProperty("user.name");
    if (user.equals("root")) {
      // Debian's sshd wants this empty folder, which its service would have made.
      Files.createDirectories(Path.of("/run/sshd"));
    }
    lab.processes.serve(port, "sshd", "-D", "-e", "-f", settings);
    return new SshTarget("openssh", user, port, folder.toString(), List.of());
  }

  static SshTarget rclone(Lab lab, SshClient client, Path folder)
      throws IOException, InterruptedException {
    int port = Processes.freePort();
    lab.processes.serve(
        port,
        "rclone",
        List.of("serve", "sftp", folder, "--addr", "127.0.0.1:" + port, "--config", "/dev/null"),
        List.of(
            "--key", SshClient.newKey(lab, "rclone_key"), "--cache-dir", lab.newFolder("cache")),
        List.of("--authorized-keys", client.publicKeyFile()));
    return new SshTarget("rclone", "bench", port, "", List.of());
  }

  /** The same server, with the cipher that pcss steers OpenSSH's client to. */
  SshTarget onGcm() {
    return new SshTarget(
        name + "-gcm", user, port, root, List.of("-o", "Ciphers=aes128-gcm@openssh.com"));
  }

  String path(String below) {
    return root + "/" + below;
  }

  @Override
  public String toString() {
    return name;
  }
}
