package pcss.supernode.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.hash.Hashing;
import java.security.MessageDigest;
import java.time.Clock;
import java.util.Optional;
import java.util.stream.Stream;

/**
 * Lets a login vouch for a text, in a way that every node can check. The key is the stored form of
 * the credential, so a signature lapses with it.
 */
public final class Signatures {
  private final AccountStore store;
  private final Authenticator authenticator;
  private final Clock clock;

  Signatures(AccountStore store, Authenticator authenticator, Clock clock) {
    this.store = store;
    this.authenticator = authenticator;
    this.clock = clock;
  }

  /** 64 hexadecimal digits. */
  public static String sign(String key, String text) {
    return Hashing.hmacSha256(key.getBytes(UTF_8)).hashString(text, UTF_8).toString();
  }

  public static boolean matches(String key, String text, String signature) {
    return MessageDigest.isEqual(sign(key, text).getBytes(UTF_8), signature.getBytes(UTF_8));
  }

  /** The login of a user that made a {@link Login#sign signature}, if it still holds. */
  public Optional<Login> signer(String name, String text, String signature) {
    Account account = store.current().byName().get(name);
    return account == null
        ? Optional.empty()
        : credentials(account)
            .filter(key -> matches(key, text, signature))
            .findFirst()
            .flatMap(
                key ->
                    authenticator.login(
                        account, key, now -> credentials(now).anyMatch(key::equals)));
  }

  private Stream<String> credentials(Account account) {
    return Stream.of(
            Stream.of(account.passwordHash()),
            account.sessions().stream()
                .filter(session -> session.expires().isAfter(clock.instant()))
                .map(Account.Session::hash),
            account.tokens().stream().map(Account.HashedToken::hash))
        .flatMap(some -> some);
  }
}
