package pcss.supernode.shares;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.net.InetAddress;
import java.security.MessageDigest;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import pcss.supernode.accounts.Authenticator;
import pcss.supernode.accounts.Signatures;

/** A link that is in force, as a visitor sees it. */
public final class ShareLink {
  /** How long a visitor who gave the password need not give it again. */
  public static final Duration PASS_LIFETIME = Duration.ofHours(12);

  private static final Pattern PASS = Pattern.compile("([0-9]{1,18})\\.[0-9a-f]{64}");

  private final Share share;
  private final String name;
  private final Home home;
  private final Authenticator authenticator;
  private final Clock clock;

  ShareLink(Share share, String name, Home home, Authenticator authenticator, Clock clock) {
    this.share = share;
    this.name = name;
    this.home = home;
    this.authenticator = authenticator;
    this.clock = clock;
  }

  /** What the shared entry is called now. */
  public String name() {
    return name;
  }

  public @Nullable Instant expires() {
    return share.expires();
  }

  /** The shared entry and all below it, for reading. Each use checks that the link still holds. */
  public Home home() {
    return home;
  }

  public boolean allowsPeers() {
    return share.peers();
  }

  public boolean hasPassword() {
    return share.passwordHash() != null;
  }

  /**
   * Whether a password opens the link; any does if it has none.
   *
   * @throws pcss.supernode.accounts.ThrottledException as a login would
   */
  public boolean opensWith(String password, InetAddress from) {
    String hash = share.passwordHash();
    return hash == null || authenticator.matches("/s/" + share.id(), password, hash, from);
  }

  /** Proof of the password that any node accepts. It is signed with the password's salted hash. */
  public String issuePass() {
    return pass(clock.instant().plus(PASS_LIFETIME).getEpochSecond());
  }

  public boolean accepts(String pass) {
    Matcher parts = PASS.matcher(pass);
    if (!parts.matches()) {
      return false;
    }
    long until = Long.parseLong(parts.group(1));
    return until > clock.instant().getEpochSecond()
        && MessageDigest.isEqual(pass.getBytes(UTF_8), pass(until).getBytes(UTF_8));
  }

  private String pass(long until) {
    return until + "." + Hashing.hmacSha256(key().getBytes(UTF_8)).hashLong(until);
  }

  /** Vouches for a text, for a visitor who has opened the link. Any node can check it. */
  public String sign(String text) {
    return Signatures.sign(key(), text);
  }

  public boolean hasSigned(String text, String signature) {
    return Signatures.matches(key(), text, signature);
  }

  private String key() {
    return share.id() + share.passwordHash();
  }
}
