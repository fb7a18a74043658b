package pcss.vfs.commands;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import pcss.vfs.DrivePath;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.EntryTable;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Place;
import pcss.vfs.tables.Resolver;

/** Commands that move, copy and delete entries. No other command takes a folder from its path. */
public final class TreeCommands {
  /** The most entries in one copy, which holds up all other writers while it runs. */
  public static final int MAX_COPY_ENTRIES = 200_000;

  private static final int PAGE = 1000;

  private TreeCommands() {}

  private interface TreeCommand extends Command {
    @Override
    default Reach reach() {
      return Reach.PATHS;
    }
  }

  /** Renames in one step. A file that is replaced by a file becomes a version of it. */
  public record Move(DrivePath from, DrivePath to, boolean replace, boolean makeFolders)
      implements TreeCommand {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Place source = tx.resolve(from, Resolver.Last.ENTRY);
      Node node = source.require();
      source.parent();
      Place target =
          makeFolders
              ? tx.resolveMakingFolders(to, Resolver.Last.NEW_ENTRY)
              : tx.resolve(to, Resolver.Last.NEW_ENTRY);
      Node old = target.node();
      if (old != null && old.id() == node.id()) {
        return Outcome.changed(node);
      }
      requireOutside(source, target, "moved");
      if (!replace) {
        target.requireAbsent();
      }
      if (old != null && old.isFile() && node.isFile()) {
        tx.tables.versions().reassign(old.id(), node.id());
        tx.archive(old, node.id());
        tx.tables.entries().delete(old);
        tx.charge(-old.size());
        tx.changed(old);
      } else if (old != null) {
        makeWay(tx, node, target);
      }
      tx.tables.entries().touch(node.parent(), tx.time);
      Node moved = tx.tables.entries().move(node, target.parent(), target.name());
      tx.linked(moved);
      return new Outcome(moved.id(), old == null, moved);
    }
  }

  private static void requireOutside(Place source, Place target, String verb) throws VfsException {
    if (target.isBelow(source.require())) {
      throw new VfsException(
          Reason.INVALID, source.asked() + " cannot be " + verb + " into itself.");
    }
  }

  /** Clears an occupied place for {@code incoming}, as rename(2) would. */
  private static void makeWay(Transaction tx, Node incoming, Place target) throws VfsException {
    if (incoming.isFolder()) {
      tx.removeFolder(target);
    } else {
      target.requireFile();
      tx.trash(target);
    }
  }

  public static VfsException tooManyToCopy(DrivePath from) {
    return new VfsException(
        Reason.TOO_LARGE,
        from + " holds more than " + MAX_COPY_ENTRIES + " entries; copy it in parts.");
  }

  /** Copies a file, or a folder with all below it, sharing the chunks. Links below stay links. */
  public record Copy(DrivePath from, DrivePath to, boolean replace) implements TreeCommand {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Place source = tx.resolve(from, Resolver.Last.TARGET);
      Node node = source.require();
      EntryTable.Totals totals = tx.tables.entries().totals(node);
      if (totals.entries() > MAX_COPY_ENTRIES) {
        throw tooManyToCopy(from);
      }
      Place target = tx.resolveMakingFolders(to, Resolver.Last.NEW_TARGET);
      Node old = target.node();
      requireOutside(source, target, "copied");
      if (!replace || (old != null && old.id() == node.id())) {
        target.requireAbsent();
      }
      if (old != null && node.isFile()) {
        Manifest content = tx.tables.contents().load(node.content(), node.size());
        return tx.putFile(target, content, Instant.ofEpochMilli(node.modified()));
      }
      if (old != null) {
        makeWay(tx, node, target);
      }
      tx.charge(totals.bytes());
      Node copy = copyTree(tx, node, target);
      tx.linked(copy);
      return new Outcome(copy.id(), old == null, copy);
    }

    private static Node copyTree(Transaction tx, Node top, Place target) throws VfsException {
      Node topCopy = copyOne(tx, top, target.parent(), target.name());
      Deque<long[]> folders = new ArrayDeque<>();
      folders.add(new long[] {top.id(), topCopy.id()});
      for (long[] pair = folders.poll(); pair != null; pair = folders.poll()) {
        List<Node> page = tx.tables.entries().children(pair[0], "", PAGE);
        while (!page.isEmpty()) {
          for (Node child : page) {
            Node copy = copyOne(tx, child, pair[1], child.name());
            if (child.isFolder()) {
              folders.add(new long[] {child.id(), copy.id()});
            }
          }
          page = tx.tables.entries().children(pair[0], page.get(page.size() - 1).name(), PAGE);
        }
      }
      return topCopy;
    }

    private static Node copyOne(Transaction tx, Node node, long parent, String name)
        throws VfsException {
      long id = tx.newId();
      if (node.isFile()) {
        tx.tables.contents().copy(node.content(), id);
      }
      Node copy =
          new Node(
              parent,
              name,
              id,
              tx.drive,
              node.type(),
              node.size(),
              node.mode(),
              node.modified(),
              tx.time,
              node.isFile() ? id : 0,
              node.target());
      tx.tables.entries().insert(copy);
      return copy;
    }
  }

  /** Moves an entry to the trash; a folder only if {@code folders} allows. */
  public record Delete(DrivePath path, Precondition precondition, boolean folders)
      implements TreeCommand {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      Place place = tx.resolve(path, Resolver.Last.ENTRY);
      if (folders) {
        place.require();
      } else {
        place.requireFile();
      }
      place.require(precondition);
      tx.trash(place);
      return Outcome.DONE;
    }
  }

  /** Deletes an empty folder. */
  public record RemoveFolder(DrivePath path) implements TreeCommand {
    @Override
    public Outcome apply(Transaction tx) throws VfsException {
      tx.removeFolder(tx.resolve(path, Resolver.Last.ENTRY));
      return Outcome.DONE;
    }
  }
}
