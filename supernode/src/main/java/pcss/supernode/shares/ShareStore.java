package pcss.supernode.shares;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.stream.Collectors;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.accounts.GuardedRecords;
import pcss.supernode.accounts.User;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Records;

/** The shares as {@link GuardedRecords}. */
final class ShareStore {
  private static final Logger LOG = LoggerFactory.getLogger(ShareStore.class);
  private static final String GUARD = "shares/guard";
  private static final String SHARE = "shares/share/";
  private static final int SWEPT_AT_ONCE = 100;

  /**
   * All shares at one moment. The collections are never changed.
   *
   * @param users by the id of their drive
   * @param received by the recipient's drive, and then by the name in it
   * @param orphans the ids of shares whose owner or recipient was deleted
   */
  record Snapshot(
      GuardedRecords.Basis basis,
      Map<Long, User> users,
      Map<String, Share> byId,
      Map<Long, Map<String, Share>> received,
      List<String> orphans) {
    Map<String, Share> receivedBy(long drive) {
      return received.getOrDefault(drive, Map.of());
    }

    User owner(Share share) {
      return requireNonNull(users.get(share.owner()));
    }
  }

  private final Accounts accounts;
  private final GuardedRecords<Snapshot> shares;

  ShareStore(Records records, Accounts accounts) {
    this.accounts = accounts;
    this.shares = new GuardedRecords<>(records, GUARD, SHARE, this::snapshot);
  }

  Snapshot read() throws VfsException {
    return shares.read();
  }

  @CanIgnoreReturnValue
  <T> T change(GuardedRecords.Change<Snapshot, T> change) throws VfsException {
    return shares.change(change);
  }

  @CanIgnoreReturnValue
  Share save(Snapshot all, Share share) throws VfsException {
    update(all, share.id(), share.toJson());
    return share;
  }

  void remove(Snapshot all, Share share) throws VfsException {
    update(all, share.id(), null);
  }

  private void update(Snapshot all, String id, @Nullable String value) throws VfsException {
    List<Records.Edit> edits = new ArrayList<>(List.of(all.basis.edit(SHARE + id, value)));
    all.orphans.stream()
        .limit(SWEPT_AT_ONCE)
        .forEach(old -> edits.add(all.basis.edit(SHARE + old, null)));
    shares.update(all.basis, edits);
  }

  /** The users are read after the shares, so no share is taken for the orphan of a newer user. */
  private Snapshot snapshot(GuardedRecords.Basis basis, List<Records.Item> items)
      throws VfsException {
    Snapshot all =
        new Snapshot(
            basis,
            accounts.users().stream().collect(Collectors.toMap(User::driveId, user -> user)),
            new HashMap<>(),
            new HashMap<>(),
            new ArrayList<>());
    for (Records.Item item : items) {
      try {
        add(all, Share.fromJson(item.value()));
      } catch (VfsException unreadable) {
        LOG.error("A share is off: {}", unreadable.getMessage());
      }
    }
    return all;
  }

  private static void add(Snapshot all, Share share) {
    if (!all.users.containsKey(share.owner())
        || !(share.isLink() || all.users.containsKey(share.recipient()))) {
      all.orphans.add(share.id());
      return;
    }
    all.byId.put(share.id(), share);
    if (!share.isLink()) {
      all.received
          .computeIfAbsent(share.recipient(), id -> new HashMap<>())
          .put(share.name(), share);
    }
  }
}
