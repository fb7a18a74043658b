package pcss.supernode.sftp;

import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.KeyPair;
import java.util.List;
import org.apache.sshd.common.NamedResource;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.loader.openssh.OpenSSHKeyPairResourceParser;
import org.apache.sshd.common.config.keys.writer.openssh.OpenSSHKeyPairResourceWriter;
import org.apache.sshd.common.keyprovider.KeyPairProvider;
import pcss.vfs.LocalFiles;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/** The server's identity, in OpenSSH's file format. A key that exists is never replaced. */
final class HostKeys {
  private HostKeys() {}

  /** Ed25519 first, then ECDSA for the clients that lack it. */
  static List<KeyPair> loadOrCreate(Path folder) throws IOException {
    return List.of(
        loadOrCreate(folder.resolve("ssh_host_ed25519_key"), KeyPairProvider.SSH_ED25519),
        loadOrCreate(folder.resolve("ssh_host_ecdsa_key"), KeyPairProvider.ECDSA_SHA2_NISTP256));
  }

  private static KeyPair loadOrCreate(Path file, String type) throws IOException {
    try {
      if (!Files.exists(file, LinkOption.NOFOLLOW_LINKS)) {
        KeyPair pair = KeyUtils.generateKeyPair(type, 256);
        save(pair, file);
        return pair;
      }
      return OpenSSHKeyPairResourceParser.INSTANCE
          .loadKeyPairs(null, NamedResource.ofName(file.toString()), null, Files.readAllLines(file))
          .iterator()
          .next();
    } catch (IOException | GeneralSecurityException | RuntimeException e) {
      throw new VfsException(
          Reason.UNAVAILABLE,
          "The host key " + file + " cannot be used; restore it, or delete it to get a new one.",
          e);
    }
  }

  private static void save(KeyPair pair, Path file) throws IOException, GeneralSecurityException {
    ByteArrayOutputStream out = new ByteArrayOutputStream();
    OpenSSHKeyPairResourceWriter.INSTANCE.writePrivateKey(pair, "pcss", null, out);
    LocalFiles.replace(file, out.toByteArray());
  }
}
