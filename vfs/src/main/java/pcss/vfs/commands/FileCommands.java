package pcss.vfs.commands;

import java.time.Instant;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Place;
import pcss.vfs.tables.Resolver;

/** Commands that make entries and change their bytes or attributes. */
public final class FileCommands {
  private FileCommands() {}

  /** Makes an empty file. Unless it is exclusive, a file that is already there will do. */
  public record CreateFile(DrivePath path, int mode, boolean exclusive) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Place place =
          tx.resolve(path, exclusive ? Resolver.Last.NEW_ENTRY : Resolver.Last.NEW_TARGET);
      return place.node() == null || exclusive
          ? Outcome.created(tx.create(place, Entry.Type.FILE, mode, null))
          : Outcome.changed(place.requireFile());
    }
  }

  /** Makes one folder. */
  public record CreateFolder(DrivePath path, int mode) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      return Outcome.created(tx.createFolder(tx.resolve(path, Resolver.Last.NEW_ENTRY), mode));
    }
  }

  /** Makes whichever folders of a path are missing. */
  public record CreateFolders(DrivePath path) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Place place = tx.resolveMakingFolders(path, Resolver.Last.NEW_TARGET);
      return place.node() == null
          ? Outcome.created(tx.createFolder(place, Transaction.FOLDER_MODE))
          : Outcome.changed(place.requireFolder());
    }
  }

  /** Makes a symbolic link. */
  public record CreateLink(DrivePath path, String target) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      DrivePath.requireLinkTarget(target);
      Place place = tx.resolve(path, Resolver.Last.NEW_ENTRY);
      return Outcome.created(tx.create(place, Entry.Type.LINK, 0777, target));
    }
  }

  /** Makes or replaces a whole file, and the folders above it. Its chunks must be durable. */
  public record PutFile(
      DrivePath path, Manifest content, Precondition precondition, @Nullable Instant modified)
      implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Place place = tx.resolveMakingFolders(path, Resolver.Last.NEW_TARGET);
      place.require(precondition);
      return tx.putFile(place, content, modified);
    }
  }

  /**
   * Saves an open file, wherever it now is. Its chunks must be durable. The quota is not checked,
   * because each write was. If the entry is gone, nothing happens and the outcome has no node.
   *
   * @param supersedes a content that this same open file saved earlier, which needs no version
   */
  public record CommitFile(long entry, Manifest content, long supersedes, Attributes attributes)
      implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Node file = tx.byId(entry);
      if (file == null || !file.isFile()) {
        return Outcome.DONE;
      }
      long growth = content.size() - file.size();
      Node top = tx.tables.entries().lineage(file).top();
      if (top.parent() == Node.ROOTS) {
        tx.tables.drives().addUsed(tx.drive, growth);
      } else if (top.parent() == Node.TRASH) {
        tx.tables.trash().addSize(tx.tables.trash().of(top).id(), growth);
      }
      Node saved = tx.setContent(file, content, file.content() != supersedes, attributes);
      return new Outcome(entry, saved.content() != file.content(), saved);
    }
  }

  /** Sets mode and times. If the entry is gone, nothing happens and the outcome has no node. */
  public record SetAttributes(long entry, Attributes attributes) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Node before = tx.byId(entry);
      if (before == null) {
        return Outcome.DONE;
      }
      Node after = before.with(attributes);
      tx.tables.entries().update(after);
      if (after.modified() != before.modified()) {
        tx.changed(after);
      }
      return Outcome.changed(after);
    }
  }
}
