package pcss.supernode.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.text.Normalizer;
import java.util.Base64;
import java.util.concurrent.Semaphore;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.bouncycastle.crypto.generators.Argon2BytesGenerator;
import org.bouncycastle.crypto.params.Argon2Parameters;

/**
 * Argon2id in the PHC string format. Each hash names its own cost, so the cost can be raised later.
 * Only two run at once, which bounds their memory to 38 MiB.
 */
final class PasswordHasher {
  private static final int MEMORY_KIB = 19 * 1024;
  private static final int PASSES = 2;
  private static final int SALT_BYTES = 16;
  private static final int HASH_BYTES = 32;
  private static final int MAX_RUNNING = 2;
  private static final int MAX_WAITING = 64;
  private static final Pattern PHC =
      Pattern.compile("\\$argon2id\\$v=19\\$m=(\\d+),t=(\\d+),p=(\\d+)\\$([^$]+)\\$([^$]+)");

  /** Costs as much to check as a real hash, and matches no password. */
  static final String DECOY = format(Secrets.bytes(SALT_BYTES), Secrets.bytes(HASH_BYTES));

  private final Semaphore running = new Semaphore(MAX_RUNNING, true);

  String hash(String password) {
    byte[] salt = Secrets.bytes(SALT_BYTES);
    return format(salt, derive(password, salt, MEMORY_KIB, PASSES, 1, HASH_BYTES));
  }

  boolean matches(String password, String hash) {
    if (running.getQueueLength() >= MAX_WAITING) {
      throw new ThrottledException("Too many logins are waiting", 2);
    }
    Matcher phc = PHC.matcher(hash);
    if (!phc.matches()) {
      return false;
    }
    byte[] expected = Base64.getDecoder().decode(phc.group(5));
    byte[] actual =
        derive(
            password,
            Base64.getDecoder().decode(phc.group(4)),
            Integer.parseInt(phc.group(1)),
            Integer.parseInt(phc.group(2)),
            Integer.parseInt(phc.group(3)),
            expected.length);
    return MessageDigest.isEqual(expected, actual);
  }

  private byte[] derive(
      String password, byte[] salt, int memoryKib, int passes, int lanes, int length) {
    running.acquireUninterruptibly();
    try {
      Argon2BytesGenerator argon2 = new Argon2BytesGenerator();
      argon2.init(
          new Argon2Parameters.Builder(Argon2Parameters.ARGON2_id)
              .withVersion(Argon2Parameters.ARGON2_VERSION_13)
              .withSalt(salt)
              .withMemoryAsKB(memoryKib)
              .withIterations(passes)
              .withParallelism(lanes)
              .build());
      byte[] hash = new byte[length];
      // Keyboards differ in how they compose accents.
      String composed = Normalizer.normalize(password, Normalizer.Form.NFC);
      argon2.generateBytes(composed.getBytes(UTF_8), hash);
      return hash;
    } finally {
      running.release();
    }
  }

  private static String format(byte[] salt, byte[] hash) {
    Base64.Encoder base64 = Base64.getEncoder().withoutPadding();
    return String.join(
        "$",
        "$argon2id$v=19",
        "m=" + MEMORY_KIB + ",t=" + PASSES + ",p=1",
        base64.encodeToString(salt),
        base64.encodeToString(hash));
  }
}
