package pcss.vfs.drive;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.TrashItem;
import pcss.vfs.Version;
import pcss.vfs.VfsException;
import pcss.vfs.commands.Command;
import pcss.vfs.commands.HistoryCommands;
import pcss.vfs.journal.Namespace;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Resolver;
import pcss.vfs.tables.TrashTable;
import pcss.vfs.tables.VersionTable;

/** The versions and the trash of one drive. Lists run newest first, from {@code Long.MAX_VALUE}. */
public final class History {
  private static final int BATCH = 1000;

  private final Backend backend;
  private final Namespace namespace;
  private final Scope scope;
  private final long drive;

  History(Backend backend, Scope scope) {
    this.backend = backend;
    this.namespace = backend.namespace();
    this.scope = scope;
    this.drive = scope.drive();
  }

  /** The earlier contents of a file, without the current one. They are for those who may write. */
  public List<Version> versions(DrivePath path, long beforeId, int limit) throws VfsException {
    scope.access().require(true);
    return namespace
        .read(
            tables -> {
              Node file = scope.resolve(tables, path, Resolver.Last.TARGET).requireFile();
              return tables.versions().of(file.id(), beforeId, limit);
            })
        .stream()
        .map(VersionTable.Row::toVersion)
        .toList();
  }

  /** Makes an earlier content current. The one that it replaces becomes a version in turn. */
  @CanIgnoreReturnValue
  public Entry restoreVersion(DrivePath path, long versionId) throws VfsException {
    try {
      Command restore = new HistoryCommands.RestoreVersion(path, versionId);
      return scope.execute(restore).requireNode().at(path);
    } catch (VfsException e) {
      throw Backend.naming(path, e);
    }
  }

  public List<TrashItem> trash(long beforeId, int limit) throws VfsException {
    scope.requireWhole();
    return namespace.read(tables -> tables.trash().newest(drive, beforeId, limit)).stream()
        .map(TrashTable.Row::toItem)
        .toList();
  }

  /** Puts an item back where it was, or at {@code to}. The path must be free. */
  @CanIgnoreReturnValue
  public Entry restore(long trashId, @Nullable DrivePath to) throws VfsException {
    DrivePath path = to != null ? to : item(trashId).path();
    scope.requireWhole();
    return scope.execute(new HistoryCommands.RestoreTrash(trashId, path)).requireNode().at(path);
  }

  public TrashItem item(long trashId) throws VfsException {
    scope.requireWhole();
    return namespace.read(tables -> tables.trash().require(drive, trashId)).toItem();
  }

  /** Deletes an item for good. Its space comes back shortly after. */
  public void purge(long trashId) throws VfsException {
    namespace.execute(drive, new HistoryCommands.Forget(List.of(), List.of(item(trashId).id())));
    backend.garbageMade().run();
  }

  /** Deletes for good all that is in the trash now. */
  public void emptyTrash() throws VfsException {
    List<TrashItem> items = trash(Long.MAX_VALUE, BATCH);
    while (!items.isEmpty()) {
      List<Long> ids = items.stream().map(TrashItem::id).toList();
      namespace.submit(drive, new HistoryCommands.Forget(List.of(), ids));
      items = trash(ids.get(ids.size() - 1), BATCH);
    }
    namespace.sync();
    backend.garbageMade().run();
  }
}
