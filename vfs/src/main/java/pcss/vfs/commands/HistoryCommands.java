package pcss.vfs.commands;

import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.EntryTable;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Place;
import pcss.vfs.tables.Resolver;
import pcss.vfs.tables.TrashTable;
import pcss.vfs.tables.VersionTable;

/** Commands that restore and forget versions and trash. */
public final class HistoryCommands {
  private HistoryCommands() {}

  /** Makes an earlier content current. The one that it replaces becomes a version in turn. */
  public record RestoreVersion(DrivePath path, long version) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Place place = tx.resolve(path, Resolver.Last.TARGET);
      VersionTable.Row row = tx.tables.versions().require(place, version);
      return tx.putFile(place, tx.tables.contents().load(row.content(), row.size()), null);
    }
  }

  /**
   * Keeps what was written to a file that a rename has replaced meanwhile, as a version of the file
   * that is now at its path. If there is none, it was deleted for good, and nothing happens. The
   * chunks must be durable.
   */
  public record KeepVersion(DrivePath path, Manifest content) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Node file;
      try {
        file = tx.resolve(path, Resolver.Last.TARGET).requireFile();
      } catch (VfsException e) {
        if (e.getCause() != null) {
          throw e;
        }
        return Outcome.DONE;
      }
      Node loser = file.withContent(tx.newId(), content.size());
      tx.tables.contents().put(loser.content(), content);
      tx.archive(loser.with(new Attributes(null, tx.now(), null)), file.id());
      return Outcome.DONE;
    }
  }

  /** Puts an item of the trash at a free path, making folders on the way. */
  public record RestoreTrash(long item, DrivePath to) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      TrashTable.Row row = tx.tables.trash().require(tx.drive, item);
      Node node = tx.byId(row.entry());
      if (node == null) {
        throw new VfsException(Reason.CORRUPT, row.path() + " is missing from the trash.");
      }
      Place place = tx.resolveMakingFolders(to, Resolver.Last.NEW_ENTRY);
      place.requireAbsent();
      tx.charge(row.size());
      tx.tables.trash().delete(item);
      Node restored = tx.tables.entries().move(node, place.parent(), place.name());
      tx.linked(restored);
      return Outcome.created(restored);
    }
  }

  /** Deletes versions and items of the trash for good. Those already gone are passed over. */
  public record Forget(List<Long> versions, List<Long> items) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      for (long id : versions) {
        VersionTable.Row row = tx.tables.versions().find(id);
        if (row != null && row.drive() == tx.drive) {
          tx.tables.versions().delete(row);
        }
      }
      for (long id : items) {
        TrashTable.Row row = tx.tables.trash().find(tx.drive, id);
        if (row != null) {
          tx.tables.trash().delete(id);
          tx.tables.entries().doom(row.entry());
        }
      }
      return Outcome.DONE;
    }
  }

  /**
   * Takes up to {@code steps} steps towards removing doomed entries with their versions. Nothing
   * can reach those entries any more, so this belongs to no drive.
   */
  public record Reap(int steps) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      EntryTable entries = tx.tables.entries();
      Deque<Node> stack = new ArrayDeque<>(entries.children(Node.DOOMED, "", steps));
      for (int step = 0; step < steps && !stack.isEmpty(); step++) {
        Node node = stack.pop();
        List<Node> children = node.isFolder() ? entries.children(node.id(), "", steps) : List.of();
        // Children are doomed in their own right, so each step makes progress at any depth.
        for (Node child : children) {
          entries.doom(child.id());
          step++;
        }
        if (children.size() < steps) {
          for (VersionTable.Row version :
              tx.tables.versions().of(node.id(), Long.MAX_VALUE, Integer.MAX_VALUE)) {
            tx.tables.versions().delete(version);
          }
          tx.tables.contents().delete(node.content());
          entries.delete(node);
        }
      }
      return Outcome.DONE;
    }
  }

  /** Forgets the oldest part of the change feed, and the outcomes of old commands. */
  public record Trim(long changesUpTo, long commandsUpTo) implements Command {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      tx.tables.journal().trim(changesUpTo, commandsUpTo);
      return Outcome.DONE;
    }
  }
}
