package pcss.supernode.accounts;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.net.InetAddress;
import java.time.Clock;
import java.util.List;
import java.util.Objects;
import java.util.OptionalLong;
import java.util.regex.Pattern;
import pcss.supernode.audit.AuditLog;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Records;
import pcss.vfs.drive.Storage;

/**
 * Users, each with a drive of their own. Every change is durable, and binds every login, on return.
 * Who may ask for a change is the caller's business.
 */
public final class Accounts {
  static final int MAX_NAME_LENGTH = 64;
  private static final int MAX_PASSWORD_BYTES = 1024;
  private static final Pattern NAME = Pattern.compile("[A-Za-z0-9_][A-Za-z0-9._@-]*");

  private final Storage storage;
  private final AccountStore store;
  private final AuditLog audit;
  private final PasswordHasher hasher = new PasswordHasher();
  private final Authenticator authenticator;
  private final Credentials credentials;
  private final BrowserSessions sessions;
  private final Signatures signatures;

  private Accounts(Storage storage, Clock clock) {
    this.storage = storage;
    this.store = new AccountStore(storage.records());
    this.audit = new AuditLog(storage.directory(), clock);
    this.authenticator = new Authenticator(store, hasher, new Throttle(clock), audit);
    this.credentials = new Credentials(store, clock);
    this.sessions = new BrowserSessions(store, authenticator, clock);
    this.signatures = new Signatures(store, authenticator, clock);
  }

  public static Accounts open(Storage storage) throws VfsException {
    return open(storage, Clock.systemUTC());
  }

  static Accounts open(Storage storage, Clock clock) throws VfsException {
    Accounts accounts = new Accounts(storage, clock);
    accounts.store.read();
    try {
      accounts.deleteRetiredDrives();
    } catch (VfsException e) {
      // A node of a cluster must start without a quorum. The next deletion or start tries again.
      if (e.reason() != Reason.UNAVAILABLE) {
        throw e;
      }
    }
    return accounts;
  }

  /** A strong password that is easy to copy. */
  public static String generatePassword() {
    return Secrets.password();
  }

  public Authenticator authenticator() {
    return authenticator;
  }

  public AuditLog audit() {
    return audit;
  }

  public Credentials credentials() {
    return credentials;
  }

  public Signatures signatures() {
    return signatures;
  }

  public BrowserSessions sessions() {
    return sessions;
  }

  /** Every user, by name. */
  public List<User> users() throws VfsException {
    return store.read().byName().values().stream().map(Account::user).toList();
  }

  public User user(String name) throws VfsException {
    return store.read().require(name).user();
  }

  @CanIgnoreReturnValue
  public User create(String name, String password, boolean admin, OptionalLong quota)
      throws VfsException {
    if (name.length() > MAX_NAME_LENGTH || !NAME.matcher(name).matches()) {
      throw new VfsException(
          Reason.INVALID,
          "A user name has 1 to 64 ASCII letters, digits and _ . @ -, and does not start with"
              + " . @ or -.");
    }
    requireQuota(quota);
    return add(name, hash(password), admin, quota);
  }

  private synchronized User add(String name, String hash, boolean admin, OptionalLong quota)
      throws VfsException {
    requireFree(store.read(), name);
    // If the save fails, an empty drive is left over: harmless, unlike a user without one.
    User user = new User(storage.createDrive(name, quota).id(), name, admin, false);
    return store.change(
        accounts -> {
          requireFree(accounts, name);
          store.save(accounts, new Account(user, hash, List.of(), List.of(), List.of()));
          return user;
        });
  }

  private static void requireFree(AccountStore.Snapshot accounts, String name) throws VfsException {
    for (String taken : accounts.byName().keySet()) {
      if (taken.equalsIgnoreCase(name)) {
        throw new VfsException(Reason.EXISTS, "The user " + taken + " already exists.");
      }
    }
  }

  /**
   * Applies the change, unless it would leave no admin who can log in. A new password ends all
   * browser sessions.
   */
  @CanIgnoreReturnValue
  public User change(String name, UserChange change) throws VfsException {
    OptionalLong quota = change.quota();
    if (quota != null) {
      requireQuota(quota);
    }
    String hash = change.password() == null ? null : hash(change.password());
    return store.change(
        accounts -> {
          Account old = accounts.require(name);
          User user =
              new User(
                  old.user().driveId(),
                  name,
                  Objects.requireNonNullElse(change.admin(), old.user().admin()),
                  Objects.requireNonNullElse(change.disabled(), old.disabled()));
          Account changed =
              new Account(
                  user,
                  hash == null ? old.passwordHash() : hash,
                  old.keys(),
                  old.tokens(),
                  hash == null ? old.sessions() : List.of());
          if (!changed.isActiveAdmin()) {
            requireNotLastAdmin(accounts, old);
          }
          store.save(accounts, changed);
          if (quota != null) {
            storage.drive(user.driveId()).setQuota(quota);
          }
          return user;
        });
  }

  /**
   * Sets a new password if {@code current} is the password now; a token does not stand in for it.
   *
   * @return false if it is not
   * @throws ThrottledException as a login would
   */
  public boolean changeOwnPassword(String name, String current, String password, InetAddress from)
      throws VfsException {
    if (authenticator
        .log()
        .watch(
            LoginLog.Way.PASSWORD_CHANGE,
            name,
            from,
            () -> authenticator.passwordOnly(name, current, from))
        .isEmpty()) {
      return false;
    }
    change(name, UserChange.ofPassword(password));
    return true;
  }

  /** Deletes the user and, for good, all their files. */
  public void delete(String name) throws VfsException {
    store.change(
        accounts -> {
          Account account = accounts.require(name);
          requireNotLastAdmin(accounts, account);
          store.remove(accounts, account);
          return account;
        });
    deleteRetiredDrives();
  }

  /** Also finishes a deletion that a crash interrupted. */
  private void deleteRetiredDrives() throws VfsException {
    for (Records.Item note : store.retiredDrives()) {
      try {
        storage.deleteDrive(Long.parseLong(note.value()));
      } catch (VfsException e) {
        if (e.reason() != Reason.NOT_FOUND) {
          throw e;
        }
      }
      store.forget(note);
    }
  }

  /** The stored form of a password, for a user or for {@link Authenticator#matches}. */
  public String hash(String password) throws VfsException {
    if (password.isEmpty() || password.getBytes(UTF_8).length > MAX_PASSWORD_BYTES) {
      throw new VfsException(Reason.INVALID, "A password has 1 to 1,024 bytes.");
    }
    return hasher.hash(password);
  }

  private static void requireQuota(OptionalLong quota) throws VfsException {
    if (quota.orElse(0) < 0) {
      throw new VfsException(Reason.INVALID, "A quota cannot be negative.");
    }
  }

  private static void requireNotLastAdmin(AccountStore.Snapshot accounts, Account leaving)
      throws VfsException {
    if (leaving.isActiveAdmin()
        && accounts.byName().values().stream().filter(Account::isActiveAdmin).count() == 1) {
      throw new VfsException(
          Reason.CONFLICT, leaving.name() + " is the last admin; make another one first.");
    }
  }
}
