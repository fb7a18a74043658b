package pcss.supernode.accounts;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.function.Predicate;
import java.util.stream.Stream;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/** The SSH keys and tokens of each user, oldest first. */
public final class Credentials {
  private static final int MAX_EACH = 100;
  private static final int MAX_TOKEN_NAME_LENGTH = 200;

  private interface Edit {
    Account apply(Account account) throws VfsException;
  }

  private final AccountStore store;
  private final Clock clock;

  Credentials(AccountStore store, Clock clock) {
    this.store = store;
    this.clock = clock;
  }

  public List<SshKey> keys(User user) throws VfsException {
    return require(store.read(), user).keys();
  }

  /** Adds the key in the line of an OpenSSH {@code .pub} file. */
  @CanIgnoreReturnValue
  public SshKey addKey(User user, String line) throws VfsException {
    SshKey key = SshKeys.parse(line, now());
    edit(
        user,
        account -> {
          if (account.keys().stream().anyMatch(known -> known.key().equals(key.key()))) {
            throw new VfsException(Reason.EXISTS, "The key " + key.fingerprint() + " is known.");
          }
          return account.withKeys(with(account.keys(), key, "keys"));
        });
    return key;
  }

  public void revokeKey(User user, String id) throws VfsException {
    edit(
        user,
        account ->
            account.withKeys(without(account.keys(), key -> key.id().equals(id), "The key " + id)));
  }

  public List<Token> tokens(User user) throws VfsException {
    return require(store.read(), user).tokens().stream().map(Account.HashedToken::token).toList();
  }

  public Token.Issued issueToken(User user, String name) throws VfsException {
    if (name.isBlank() || name.length() > MAX_TOKEN_NAME_LENGTH) {
      throw new VfsException(Reason.INVALID, "A token's name has 1 to 200 characters.");
    }
    String secret = Secrets.token();
    Token token = new Token(Secrets.id(), name, now());
    Account.HashedToken hashed = new Account.HashedToken(token, Secrets.tokenHash(secret));
    edit(user, account -> account.withTokens(with(account.tokens(), hashed, "tokens")));
    return new Token.Issued(token, secret);
  }

  public void revokeToken(User user, String id) throws VfsException {
    edit(
        user,
        account ->
            account.withTokens(
                without(account.tokens(), t -> t.token().id().equals(id), "The token " + id)));
  }

  private void edit(User user, Edit edit) throws VfsException {
    store.change(
        accounts -> {
          Account changed = edit.apply(require(accounts, user));
          store.save(accounts, changed);
          return changed;
        });
  }

  /** A later user of the same name is someone else. */
  private static Account require(AccountStore.Snapshot accounts, User user) throws VfsException {
    Account account = accounts.require(user.name());
    if (account.user().driveId() != user.driveId()) {
      throw VfsException.notFound("The user " + user.name());
    }
    return account;
  }

  private Instant now() {
    return clock.instant().truncatedTo(ChronoUnit.SECONDS);
  }

  private static <T> List<T> with(List<T> items, T added, String what) throws VfsException {
    if (items.size() >= MAX_EACH) {
      throw new VfsException(
          Reason.CONFLICT, "A user has at most " + MAX_EACH + " " + what + "; revoke one first.");
    }
    return Stream.concat(items.stream(), Stream.of(added)).toList();
  }

  private static <T> List<T> without(List<T> items, Predicate<T> removed, String what)
      throws VfsException {
    if (items.stream().noneMatch(removed)) {
      throw VfsException.notFound(what);
    }
    return items.stream().filter(removed.negate()).toList();
  }
}
