package pcss.supernode.accounts;

import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.NavigableMap;
import java.util.TreeMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Records;

/**
 * The accounts as records, with a copy in memory that is read again whenever any record changes.
 *
 * <p>Every change also rewrites one guard record. A change decided on a stale copy therefore fails,
 * which keeps rules that span users, such as "one admin remains", true whoever else writes.
 */
final class AccountStore {
  private static final Logger LOG = LoggerFactory.getLogger(AccountStore.class);
  private static final String GUARD = "accounts/guard";
  private static final String USER = "accounts/user/";
  private static final String RETIRED_DRIVE = "accounts/retired-drive/";

  /** All accounts at one moment. The maps are never changed. */
  record Snapshot(
      long revision,
      long guardRevision,
      NavigableMap<String, Account> byName,
      Map<String, Account> byTokenHash,
      Map<String, Account> bySessionHash,
      Map<String, Long> recordRevisions) {

    Account require(String name) throws VfsException {
      Account account = byName.get(name);
      if (account == null) {
        throw VfsException.notFound("The user " + name);
      }
      return account;
    }
  }

  private static final Snapshot EMPTY =
      new Snapshot(-1, 0, new TreeMap<>(), Map.of(), Map.of(), Map.of());

  private final Records records;
  private volatile Snapshot snapshot = EMPTY;

  AccountStore(Records records) {
    this.records = records;
  }

  Snapshot read() throws VfsException {
    Snapshot known = snapshot;
    return known.revision() == records.revision() ? known : reload();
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

  void save(Snapshot basis, Account account) throws VfsException {
    records.update(List.of(guard(basis), edit(basis, account.name(), account.toJson())));
  }

  /** Removes the account and, in the same step, notes that its drive is to be deleted. */
  void remove(Snapshot basis, Account account) throws VfsException {
    long drive = account.user().driveId();
    records.update(
        List.of(
            guard(basis),
            edit(basis, account.name(), null),
            new Records.Edit(RETIRED_DRIVE + drive, 0, Long.toString(drive))));
  }

  /** The notes that {@link #remove} left; each value is a drive's id. */
  List<Records.Item> retiredDrives() throws VfsException {
    return records.all(RETIRED_DRIVE);
  }

  void forget(Records.Item note) throws VfsException {
    records.update(List.of(new Records.Edit(note.key(), note.revision(), null)));
  }

  private static Records.Edit guard(Snapshot basis) {
    return new Records.Edit(GUARD, basis.guardRevision(), "{}");
  }

  private static Records.Edit edit(Snapshot basis, String name, @Nullable String value) {
    return new Records.Edit(USER + name, basis.recordRevisions().getOrDefault(name, 0L), value);
  }

  private synchronized Snapshot reload() throws VfsException {
    long revision = records.revision();
    if (snapshot.revision() == revision) {
      return snapshot;
    }
    long guard = records.get(GUARD).map(Records.Item::revision).orElse(0L);
    NavigableMap<String, Account> byName = new TreeMap<>();
    Map<String, Account> byTokenHash = new HashMap<>();
    Map<String, Account> bySessionHash = new HashMap<>();
    Map<String, Long> revisions = new HashMap<>();
    for (Records.Item item : records.all(USER)) {
      Account account = Account.fromJson(item.key(), item.value());
      byName.put(account.name(), account);
      revisions.put(account.name(), item.revision());
      account.tokens().forEach(token -> byTokenHash.put(token.hash(), account));
      account.sessions().forEach(session -> bySessionHash.put(session.hash(), account));
    }
    snapshot = new Snapshot(revision, guard, byName, byTokenHash, bySessionHash, revisions);
    return snapshot;
  }
}
