package pcss.supernode.shares;

import static java.nio.charset.StandardCharsets.UTF_8;
import static java.util.Objects.requireNonNullElse;

import java.time.Clock;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.Collection;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.accounts.Secrets;
import pcss.supernode.accounts.User;
import pcss.vfs.Access;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/** Makes and ends shares. Every change is durable, and binds all who use the share, on return. */
public final class Shares {
  private static final Logger LOG = LoggerFactory.getLogger(Shares.class);
  private static final int MAX_PER_OWNER = 1000;
  private static final int MAX_RECEIVED = 200;

  private final Storage storage;
  private final Accounts accounts;
  private final Clock clock;
  private final ShareStore store;

  /** {@code clock} decides when a link has expired. */
  public Shares(Storage storage, Accounts accounts, Clock clock) {
    this.storage = storage;
    this.accounts = accounts;
    this.clock = clock;
    this.store = new ShareStore(storage.records(), accounts);
  }

  /** The one by which links expire, on which all nodes agree. */
  public Clock clock() {
    return clock;
  }

  /** The tree that a user sees. */
  public Home home(User user) {
    return new Home(this, storage.drive(user.driveId()), null);
  }

  /** A user's own shares. */
  public List<Share> madeBy(User owner) throws VfsException {
    return store.read().byId().values().stream()
        .filter(share -> share.owner() == owner.driveId())
        .toList();
  }

  /** Null for a link. */
  public @Nullable String recipientOf(Share share) throws VfsException {
    User user = store.read().users().get(share.recipient());
    return user == null ? null : user.name();
  }

  public Share createLink(
      User owner,
      DrivePath path,
      @Nullable String password,
      @Nullable Instant expires,
      boolean peers)
      throws VfsException {
    if (expires != null && !expires.isAfter(clock.instant())) {
      throw new VfsException(Reason.INVALID, "The expiry " + expires + " has passed already.");
    }
    Entry entry = owned(owner, path);
    String hash = password == null ? null : accounts.hash(password);
    return store.change(
        all -> add(all, owner, entry, nameOf(owner, entry), 0, false, hash, expires, peers));
  }

  /** If the user has this folder already, only {@code writable} changes, and any {@code peers}. */
  public Share shareFolder(
      User owner, DrivePath path, String with, boolean writable, @Nullable Boolean peers)
      throws VfsException {
    return store.change(all -> grant(all, owner, path, with, writable, peers));
  }

  private Share grant(
      ShareStore.Snapshot all,
      User owner,
      DrivePath path,
      String with,
      boolean writable,
      @Nullable Boolean peers)
      throws VfsException {
    User recipient = accounts.user(with);
    if (recipient.driveId() == owner.driveId()) {
      throw new VfsException(Reason.INVALID, "A folder cannot be shared with its owner.");
    }
    Entry entry = owned(owner, path);
    if (!entry.isFolder()) {
      throw new VfsException(
          Reason.NOT_A_FOLDER, path + " is not a folder; share a file with a link.");
    }
    Collection<Share> received = all.receivedBy(recipient.driveId()).values();
    for (Share earlier : received) {
      if (earlier.entry() == entry.id()) {
        return store.save(
            all,
            earlier
                .with(earlier.entry(), earlier.name(), writable)
                .withPeers(requireNonNullElse(peers, earlier.peers())));
      }
    }
    if (received.size() >= MAX_RECEIVED) {
      throw new VfsException(
          Reason.CONFLICT,
          with + " has " + MAX_RECEIVED + " folders of others, which is the limit.");
    }
    String name = freeName(all, recipient.driveId(), nameOf(owner, entry), owner.name());
    return add(
        all,
        owner,
        entry,
        name,
        recipient.driveId(),
        writable,
        null,
        null,
        requireNonNullElse(peers, false));
  }

  private Entry owned(User owner, DrivePath path) throws VfsException {
    Area area = home(owner).areaOf(path);
    if (area.share() != null) {
      throw new VfsException(Reason.DENIED, "Only " + area.owner() + " can share " + path + ".");
    }
    return area.drive().stat(path);
  }

  private static String nameOf(User owner, Entry entry) {
    return entry.path().isRoot() ? owner.name() : entry.name();
  }

  private String freeName(ShareStore.Snapshot all, long drive, String wanted, String owner)
      throws VfsException {
    String name = wanted;
    for (int tries = 1; isTaken(all, drive, name); tries++) {
      String suffix = " (" + owner + (tries == 1 ? "" : " " + tries) + ")";
      String stem = wanted;
      while ((stem + suffix).getBytes(UTF_8).length > DrivePath.MAX_NAME_BYTES) {
        stem = stem.substring(0, stem.offsetByCodePoints(stem.length(), -1));
      }
      name = stem + suffix;
    }
    return name;
  }

  private boolean isTaken(ShareStore.Snapshot all, long drive, String name) throws VfsException {
    return all.receivedBy(drive).containsKey(name)
        || storage.drive(drive).statIfAny(DrivePath.ROOT.child(name)).isPresent();
  }

  private Share add(
      ShareStore.Snapshot all,
      User owner,
      Entry entry,
      String name,
      long recipient,
      boolean writable,
      @Nullable String passwordHash,
      @Nullable Instant expires,
      boolean peers)
      throws VfsException {
    if (madeBy(owner).size() >= MAX_PER_OWNER) {
      throw new VfsException(
          Reason.CONFLICT, "A user has at most " + MAX_PER_OWNER + " shares; revoke one first.");
    }
    Share share =
        new Share(
            Secrets.unguessableId(),
            owner.driveId(),
            entry.id(),
            entry.isFolder(),
            name,
            recipient,
            writable,
            passwordHash,
            expires,
            clock.instant().truncatedTo(ChronoUnit.MILLIS),
            peers);
    return store.save(all, share);
  }

  /** Turns peer delivery on or off, for the owner of a share. */
  public Share setPeers(User owner, String id, boolean on) throws VfsException {
    return store.change(
        all -> {
          Share share = all.byId().get(id);
          if (share == null || share.owner() != owner.driveId()) {
            throw VfsException.notFound("The share " + id);
          }
          return store.save(all, share.withPeers(on));
        });
  }

  /** Whether a link is in force with its peer delivery on. It reads only memory. */
  public boolean allowsPeers(String id) throws VfsException {
    return inForce(store.read(), id).filter(Share::peers).isPresent();
  }

  /** Whether a share is there, even if it rests or has expired. */
  public boolean exists(String id) throws VfsException {
    return store.read().byId().containsKey(id);
  }

  /** Ends a share, for its owner or its recipient. */
  public void end(long drive, String id) throws VfsException {
    store.change(
        all -> {
          Share share = all.byId().get(id);
          if (share == null || (share.owner() != drive && share.recipient() != drive)) {
            throw VfsException.notFound("The share " + id);
          }
          store.remove(all, share);
          return share;
        });
  }

  /** Gives a shared folder another name in its recipient's drive. */
  void rename(Share received, DrivePath to) throws VfsException {
    store.change(
        all -> {
          Share share = inForce(all, received.id()).orElseThrow(() -> ended(received));
          if (isTaken(all, share.recipient(), to.name())) {
            throw VfsException.exists(to);
          }
          return store.save(all, share.with(share.entry(), to.name(), share.writable()));
        });
  }

  /** Hands the links of a file to the one that has replaced it. If that fails, they stay dead. */
  void passOn(long oldFile, long newFile) {
    try {
      for (Share share : store.read().byId().values()) {
        if (share.entry() == oldFile) {
          store.change(all -> passOn(all, share.id(), newFile));
        }
      }
    } catch (VfsException e) {
      LOG.warn("A link did not pass to the file that replaced its own: {}", e.getMessage());
    }
  }

  /** False if the link was revoked meanwhile. */
  private boolean passOn(ShareStore.Snapshot all, String id, long file) throws VfsException {
    Share link = all.byId().get(id);
    if (link != null) {
      store.save(all, link.with(file, link.name(), false));
    }
    return link != null;
  }

  /**
   * Opens a link, without asking for its password.
   *
   * @throws VfsException NOT_FOUND alike if it is unknown, revoked or expired, or its entry is gone
   */
  public ShareLink link(String id) throws VfsException {
    ShareStore.Snapshot all = store.read();
    Share share = inForce(all, id).filter(Share::isLink).orElseThrow(Shares::deadLink);
    Drive whole = storage.drive(share.owner());
    Entry entry = whole.find(share.entry()).orElseThrow(Shares::deadLink);
    String name = nameOf(all.owner(share), entry);
    DrivePath top = entry.isFolder() ? DrivePath.ROOT : DrivePath.ROOT.child(name);
    Drive part = whole.part(share.entry(), top, access(share));
    return new ShareLink(share, name, new Home(null, part, share), accounts.authenticator(), clock);
  }

  /** The folders shared with a user, by their name in that user's drive. */
  Map<String, Share> receivedBy(long drive) throws VfsException {
    return store.read().receivedBy(drive);
  }

  /** Empty while the owner is disabled, or the folder is in the trash or gone. */
  Optional<Area> open(Share share) throws VfsException {
    ShareStore.Snapshot all = store.read();
    Drive whole = storage.drive(share.owner());
    if (inForce(all, share.id()).isEmpty() || whole.find(share.entry()).isEmpty()) {
      return Optional.empty();
    }
    Drive part = whole.part(share.entry(), DrivePath.ROOT.child(share.name()), access(share));
    return Optional.of(new Area(part, share, all.owner(share).name()));
  }

  /** Of an owner's shares with peer delivery that hold a path, the innermost. */
  Optional<PeerShare> peerShare(Drive own, DrivePath path) throws VfsException {
    ShareStore.Snapshot all = store.read();
    PeerShare innermost = null;
    for (Share share : all.byId().values()) {
      if (share.owner() == own.id() && share.peers() && inForce(all, share.id()).isPresent()) {
        DrivePath root = own.find(share.entry()).map(Entry::path).orElse(null);
        if (root != null
            && path.startsWith(root)
            && (innermost == null || root.startsWith(innermost.root()))) {
          innermost =
              new PeerShare(share, own.part(share.entry(), root, access(share)), path, root);
        }
      }
    }
    return Optional.ofNullable(innermost);
  }

  private Access access(Share share) {
    return toWrite -> {
      Share now = inForce(store.read(), share.id()).orElseThrow(() -> ended(share));
      if (toWrite && !now.writable()) {
        throw new VfsException(Reason.DENIED, share.name() + " is shared for reading only.");
      }
    };
  }

  private Optional<Share> inForce(ShareStore.Snapshot all, String id) {
    return Optional.ofNullable(all.byId().get(id))
        .filter(share -> !all.owner(share).disabled())
        .filter(share -> share.expires() == null || share.expires().isAfter(clock.instant()));
  }

  private static VfsException ended(Share share) {
    return share.isLink()
        ? deadLink()
        : new VfsException(Reason.DENIED, share.name() + " is no longer shared with you.");
  }

  private static VfsException deadLink() {
    return new VfsException(Reason.NOT_FOUND, "This link is unknown, revoked or expired.");
  }
}
