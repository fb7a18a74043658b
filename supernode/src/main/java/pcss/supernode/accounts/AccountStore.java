package pcss.supernode.accounts;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Records;

/** The accounts as {@link GuardedRecords}. */
final class AccountStore {
  private static final Logger LOG = LoggerFactory.getLogger(AccountStore.class);
  private static final String GUARD = "accounts/guard";
  private static final String USER = "accounts/user/";
  private static final String RETIRED_DRIVE = "accounts/retired-drive/";

  /** All accounts at one moment. The maps are never changed. */
  record Snapshot(
      GuardedRecords.Basis basis,
      NavigableMap<String, Account> byName,
      Map<String, Account> byTokenHash,
      Map<String, Account> bySessionHash) {
    Account require(String name) throws VfsException {
      Account account = byName.get(name);
      if (account == null) {
        throw VfsException.notFound("The user " + name);
      }
      return account;
    }
  }

  private static final Snapshot EMPTY =
      new Snapshot(new GuardedRecords.Basis(0, Map.of()), new TreeMap<>(), Map.of(), Map.of());

  private final Records records;
  private final GuardedRecords<Snapshot> accounts;

  AccountStore(Records records) {
    this.records = records;
    this.accounts = new GuardedRecords<>(records, GUARD, USER, AccountStore::snapshot);
  }

  Snapshot read() throws VfsException {
    return accounts.read();
  }

  /** For checking credentials: when the accounts cannot be read, nobody is let in. */
  Snapshot current() {
    try {
      return read();
    } catch (VfsException e) {
      LOG.error("Logins are refused: {}", e.getMessage());
      return EMPTY;
    }
  }

  @CanIgnoreReturnValue
  <T> T change(GuardedRecords.Change<Snapshot, T> change) throws VfsException {
    return accounts.change(change);
  }

  void save(Snapshot all, Account account) throws VfsException {
    accounts.update(all.basis, List.of(all.basis.edit(USER + account.name(), account.toJson())));
  }

  /** Removes the account and, in the same step, notes that its drive is to be deleted. */
  void remove(Snapshot all, Account account) throws VfsException {
    long drive = account.user().driveId();
    accounts.update(
        all.basis,
        List.of(
            all.basis.edit(USER + account.name(), null),
            new Records.Edit(RETIRED_DRIVE + drive, 0, Long.toString(drive))));
  }

  /** The notes that {@link #remove} left; each value is a drive's id. */
  List<Records.Item> retiredDrives() throws VfsException {
    return records.all(RETIRED_DRIVE);
  }

  /** Does nothing if another deletion has dealt with the note. */
  void forget(Records.Item note) throws VfsException {
    try {
      records.update(List.of(new Records.Edit(note.key(), note.revision(), null)));
    } catch (VfsException e) {
      if (e.reason() != VfsException.Reason.CONFLICT) {
        throw e;
      }
    }
  }

  private static Snapshot snapshot(GuardedRecords.Basis basis, List<Records.Item> items)
      throws VfsException {
    Snapshot all = new Snapshot(basis, new TreeMap<>(), new HashMap<>(), new HashMap<>());
    for (Records.Item item : items) {
      Account account = Account.fromJson(item.key(), item.value());
      all.byName.put(account.name(), account);
      account.tokens().forEach(token -> all.byTokenHash.put(token.hash(), account));
      account.sessions().forEach(session -> all.bySessionHash.put(session.hash(), account));
    }
    return all;
  }
}
