package pcss.supernode.accounts;

import java.net.InetAddress;
import java.time.Clock;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import pcss.vfs.VfsException;

/** Browser logins. They are kept with the account, so they hold on every node and over restarts. */
public final class BrowserSessions {
  public static final Duration LIFETIME = Duration.ofDays(30);

  /** One more ends the oldest. */
  private static final int MAX_PER_USER = 50;

  private final AccountStore store;
  private final Authenticator authenticator;
  private final Clock clock;

  BrowserSessions(AccountStore store, Authenticator authenticator, Clock clock) {
    this.store = store;
    this.authenticator = authenticator;
    this.clock = clock;
  }

  /**
   * Returns the new session's secret, or nothing if the password is wrong.
   *
   * @throws ThrottledException as any login would
   */
  public Optional<String> begin(String name, String password, InetAddress from)
      throws VfsException {
    Optional<Login> login =
        authenticator
            .log()
            .watch(
                LoginLog.Way.BROWSER,
                name,
                from,
                () -> authenticator.passwordOnly(name, password, from));
    if (login.isEmpty()) {
      return Optional.empty();
    }
    String secret = Secrets.unguessableId() + Secrets.unguessableId();
    return store.change(
        accounts -> {
          if (!login.get().valid()) {
            return Optional.empty();
          }
          Account account = accounts.require(name);
          List<Account.Session> kept = new ArrayList<>(account.sessions());
          kept.removeIf(session -> !isLive(session));
          kept.add(new Account.Session(Secrets.tokenHash(secret), clock.instant().plus(LIFETIME)));
          store.save(
              accounts,
              account.withSessions(
                  kept.subList(Math.max(0, kept.size() - MAX_PER_USER), kept.size())));
          return Optional.of(secret);
        });
  }

  public Optional<Login> find(String secret) {
    String hash = Secrets.tokenHash(secret);
    return Optional.ofNullable(store.current().bySessionHash().get(hash))
        .flatMap(
            account ->
                authenticator.login(
                    account,
                    hash,
                    now ->
                        now.sessions().stream().anyMatch(s -> s.hash().equals(hash) && isLive(s))));
  }

  /** Does nothing if there is no such session. */
  public void end(String secret) throws VfsException {
    String hash = Secrets.tokenHash(secret);
    store.change(
        accounts -> {
          Account account = accounts.bySessionHash().get(hash);
          if (account != null) {
            store.save(
                accounts,
                account.withSessions(
                    account.sessions().stream().filter(s -> !s.hash().equals(hash)).toList()));
          }
          return account != null;
        });
  }

  private boolean isLive(Account.Session session) {
    return session.expires().isAfter(clock.instant());
  }
}
