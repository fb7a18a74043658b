package pcss.supernode.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.SecureRandom;
import java.util.HexFormat;

/** Random ids, tokens and passwords. */
public final class Secrets {
  static final String TOKEN_PREFIX = "pcss_";

  /** Leaves out the characters that look alike, since people copy these by eye. */
  private static final String PASSWORD_ALPHABET = "abcdefghjkmnpqrstuvwxyz23456789";

  private static final SecureRandom RANDOM = new SecureRandom();

  private Secrets() {}

  static byte[] bytes(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  static String id() {
    return HexFormat.of().formatHex(bytes(8));
  }

  /** 128 random bits, in characters that are safe in a URL and on a command line. */
  public static String unguessableId() {
    return HexFormat.of().formatHex(bytes(16));
  }

  static String token() {
    return TOKEN_PREFIX + HexFormat.of().formatHex(bytes(32));
  }

  /** Four groups of five characters: 99 bits. */
  static String password() {
    StringBuilder password = new StringBuilder();
    for (int i = 0; i < 20; i++) {
      if (i > 0 && i % 5 == 0) {
        password.append('-');
      }
      password.append(PASSWORD_ALPHABET.charAt(RANDOM.nextInt(PASSWORD_ALPHABET.length())));
    }
    return password.toString();
  }

  /** A fast hash is enough for a token, which has 256 random bits. */
  static String tokenHash(String token) {
    try {
      MessageDigest sha256 = MessageDigest.getInstance("SHA-256");
      return HexFormat.of().formatHex(sha256.digest(token.getBytes(UTF_8)));
    } catch (NoSuchAlgorithmException e) {
      throw new IllegalStateException(e);
    }
  }
}
