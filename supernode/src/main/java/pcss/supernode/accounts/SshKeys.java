package pcss.supernode.accounts;

import java.io.IOException;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.interfaces.RSAPublicKey;
import java.time.Instant;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.PublicKeyEntry;
import org.apache.sshd.common.config.keys.PublicKeyEntryResolver;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/** Reads the line of an OpenSSH {@code .pub} file. */
final class SshKeys {
  private static final int MAX_LINE_LENGTH = 4096;
  private static final int MIN_RSA_BITS = 2048;
  private static final Set<String> TYPES =
      Set.of(
          "ssh-ed25519",
          "ecdsa-sha2-nistp256",
          "ecdsa-sha2-nistp384",
          "ecdsa-sha2-nistp521",
          "ssh-rsa");

  private SshKeys() {}

  static SshKey parse(String line, Instant now) throws VfsException {
    String text = line.strip();
    if (text.contains("PRIVATE KEY")) {
      throw invalid("That is a private key; send the line in the .pub file instead.");
    }
    if (text.length() > MAX_LINE_LENGTH || text.lines().count() > 1) {
      throw invalid("A key is one line of at most " + MAX_LINE_LENGTH + " characters.");
    }
    String[] parts = text.split("\\s+", 3);
    if (parts.length < 2 || !TYPES.contains(parts[0])) {
      throw invalid(
          "A key starts with ssh-ed25519, ecdsa-sha2-nistp256, -nistp384, -nistp521 or ssh-rsa,"
              + " followed by its Base64 text.");
    }
    PublicKey key = decode(parts[0], parts[1]);
    if (key instanceof RSAPublicKey rsa && rsa.getModulus().bitLength() < MIN_RSA_BITS) {
      throw invalid("An RSA key needs at least " + MIN_RSA_BITS + " bits.");
    }
    return new SshKey(
        Secrets.id(),
        PublicKeyEntry.toString(key),
        parts.length > 2 ? parts[2] : "",
        KeyUtils.getFingerPrint(key),
        now);
  }

  /** The form of {@link SshKey#key()}; empty for a kind of key that SSH has no form for. */
  static Optional<String> encode(PublicKey key) {
    try {
      return Optional.of(PublicKeyEntry.toString(key));
    } catch (IllegalArgumentException e) {
      return Optional.empty();
    }
  }

  private static PublicKey decode(String type, String base64) throws VfsException {
    try {
      return PublicKeyEntry.parsePublicKeyEntry(type + " " + base64)
          .resolvePublicKey(null, Map.of(), PublicKeyEntryResolver.FAILING);
    } catch (IOException | GeneralSecurityException | RuntimeException e) {
      throw new VfsException(Reason.INVALID, "The " + type + " key is damaged or cut short.", e);
    }
  }

  private static VfsException invalid(String message) {
    return new VfsException(Reason.INVALID, message);
  }
}
