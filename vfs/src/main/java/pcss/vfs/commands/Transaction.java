package pcss.vfs.commands;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.JournalTables;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Place;
import pcss.vfs.tables.Resolver;
import pcss.vfs.tables.Subtree;
import pcss.vfs.tables.Tables;
import pcss.vfs.tables.TrashTable;
import pcss.vfs.tables.VersionTable;

/** The steps that commands share, each keeping usage, folder times and the change feed right. */
public final class Transaction {
  static final int FILE_MODE = 0644;
  static final int FOLDER_MODE = 0755;

  final Tables tables;
  final long drive;
  final long time;
  private long lastId;
  private Resolver paths;

  private Transaction(Tables tables, Envelope envelope, long lastId) {
    this.tables = tables;
    this.drive = envelope.drive();
    this.time = envelope.time();
    this.lastId = lastId;
    this.paths = new Resolver(tables.entries(), drive, null);
  }

  /** Applies a command, unless it was applied before. The caller commits, or rolls back. */
  public static Outcome apply(Tables tables, Envelope envelope) throws VfsException {
    JournalTables journal = tables.journal();
    byte[] earlier = journal.outcomeOf(envelope.id());
    if (earlier != null) {
      return Codec.decode(earlier, Outcome.class);
    }
    Outcome outcome = run(tables, envelope);
    journal.addOutcome(envelope.id(), Codec.encode(outcome));
    return outcome;
  }

  /** Applies a command that the caller knows to be new. Several nodes may use one envelope id. */
  public static Outcome run(Tables tables, Envelope envelope) throws VfsException {
    JournalTables journal = tables.journal();
    Transaction tx = new Transaction(tables, envelope, Math.max(journal.lastId(), envelope.id()));
    Outcome outcome = envelope.command().apply(tx);
    journal.setLastId(tx.lastId);
    return outcome;
  }

  long newId() {
    return ++lastId;
  }

  Instant now() {
    return Instant.ofEpochMilli(time);
  }

  void confineTo(Subtree subtree) {
    paths = new Resolver(tables.entries(), drive, subtree);
  }

  Place resolve(DrivePath path, Resolver.Last last) throws VfsException {
    return paths.resolve(path, last);
  }

  Place resolveMakingFolders(DrivePath path, Resolver.Last last) throws VfsException {
    return paths.resolve(path, last, absent -> createFolder(absent, FOLDER_MODE));
  }

  /** An entry of this drive, wherever it hangs. */
  @Nullable Node byId(long id) throws VfsException {
    Node node = tables.entries().byId(id);
    return node != null && node.drive() == drive ? node : null;
  }

  void changed(Node node) throws VfsException {
    tables.journal().addChange(drive, node.id());
  }

  /** Counts bytes against the quota, or gives them back. */
  void charge(long bytes) throws VfsException {
    tables.drives().get(drive).requireRoom(bytes);
    tables.drives().addUsed(drive, bytes);
  }

  Node createFolder(Place place, int mode) throws VfsException {
    return create(place, Entry.Type.FOLDER, mode, null);
  }

  /** Makes an empty file, a folder or a link. */
  Node create(Place place, Entry.Type type, int mode, @Nullable String target) throws VfsException {
    place.requireAbsent();
    long id = newId();
    long size = target == null ? 0 : target.getBytes(UTF_8).length;
    long content = type == Entry.Type.FILE ? id : 0;
    Node node =
        new Node(
            place.parent(),
            place.name(),
            id,
            drive,
            type,
            size,
            mode & 07777,
            time,
            time,
            content,
            target);
    tables.entries().insert(node);
    linked(node);
    return node;
  }

  /** Notes that an entry has come into its folder, or is about to leave it. */
  void linked(Node node) throws VfsException {
    tables.entries().touch(node.parent(), time);
    changed(node);
  }

  /** Makes or replaces the file at a place, within the quota. */
  Outcome putFile(Place place, Manifest manifest, @Nullable Instant modified) throws VfsException {
    boolean isNew = place.node() == null;
    Node file = isNew ? create(place, Entry.Type.FILE, FILE_MODE, null) : place.requireFile();
    charge(manifest.size() - file.size());
    Attributes times = new Attributes(null, modified == null ? now() : modified, null);
    Node written = setContent(file, manifest, true, times);
    return isNew ? Outcome.created(written) : Outcome.changed(written);
  }

  /** Gives a file new bytes. The caller sees to usage. */
  Node setContent(Node file, Manifest manifest, boolean keepOld, Attributes attributes)
      throws VfsException {
    Node written = file;
    if (file.size() != manifest.size() || !tables.contents().is(file.content(), manifest)) {
      if (keepOld) {
        archive(file, file.id());
      } else {
        tables.contents().delete(file.content());
      }
      written = file.withContent(newId(), manifest.size());
      tables.contents().put(written.content(), manifest);
    }
    written = written.with(attributes);
    tables.entries().update(written);
    changed(written);
    return written;
  }

  /** Hands a file's content to a new version of {@code entry}. Emptiness is not worth a version. */
  void archive(Node file, long entry) throws VfsException {
    if (file.size() > 0) {
      tables
          .versions()
          .insert(
              new VersionTable.Row(
                  newId(), drive, entry, file.content(), file.size(), file.modified(), time));
    }
  }

  /** Moves the entry at a place to the trash, with all below it. */
  void trash(Place place) throws VfsException {
    Node node = place.require();
    place.parent();
    long id = newId();
    long bytes = tables.entries().totals(node).bytes();
    tables
        .trash()
        .insert(
            new TrashTable.Row(
                id, drive, node.id(), paths.ownersPath(place), node.type(), bytes, time));
    tables.entries().move(node, Node.TRASH, Long.toString(id));
    charge(-bytes);
    linked(node);
  }

  /** Deletes an empty folder for good. */
  void removeFolder(Place place) throws VfsException {
    Node folder = place.requireFolder();
    place.parent();
    if (!tables.entries().children(folder.id(), "", 1).isEmpty()) {
      throw new VfsException(Reason.NOT_EMPTY, place.asked() + " is not empty.");
    }
    tables.entries().delete(folder);
    linked(folder);
  }
}
