package pcss.vfs.drive;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.tables.Node;

/**
 * Gives all handles on a file of one drive the same {@link OpenFile}.
 *
 * <p>When a whole-file write replaces the content of an open file, its handles keep the old state,
 * as they would keep a replaced inode, and later opens get a new one. If the old handles then save,
 * they win, and the content that they replace becomes a version.
 */
final class OpenFiles {
  private final Backend backend;
  private final Quota quota;

  @GuardedBy("this")
  private final Map<Long, OpenFile> current = new HashMap<>();

  @GuardedBy("this")
  private final Map<OpenFile, Integer> handles = new HashMap<>();

  private volatile Unsaved unsaved = new Unsaved(List.of());

  OpenFiles(Backend backend, Quota quota) {
    this.backend = backend;
    this.quota = quota;
  }

  /** Returns null if the entry no longer exists. */
  @Nullable FileHandle open(long entry, DrivePath path, Set<FileHandle.Flag> flags)
      throws VfsException {
    while (true) {
      OpenFile file = retain(entry, path);
      FileHandle handle = null;
      try {
        OpenFile.Standing standing = file.join();
        if (standing == OpenFile.Standing.GONE) {
          return null;
        }
        if (standing == OpenFile.Standing.CURRENT) {
          handle = new FileHandle(this, file, path, flags, file.newReader());
          return handle;
        }
        synchronized (this) {
          current.remove(entry, file);
        }
      } catch (VfsException e) {
        throw Backend.naming(path, e);
      } finally {
        if (handle == null) {
          release(file);
        }
      }
    }
  }

  private synchronized OpenFile retain(long entry, DrivePath path) {
    OpenFile file =
        current.computeIfAbsent(entry, id -> new OpenFile(backend, this, quota, id, path));
    handles.merge(file, 1, Integer::sum);
    return file;
  }

  void release(OpenFile file) {
    synchronized (this) {
      if (handles.merge(file, -1, Integer::sum) > 0) {
        return;
      }
      handles.remove(file);
      current.remove(file.entry(), file);
    }
    file.discard();
  }

  synchronized void setUnsaved(OpenFile file, boolean isUnsaved) {
    List<OpenFile> files = new ArrayList<>(unsaved.files);
    files.remove(file);
    if (isUnsaved) {
      files.add(file);
    }
    unsaved = new Unsaved(files);
  }

  /**
   * The files with unsaved writes. Take this before reading the namespace: a file that is saved in
   * between is then right in one or the other.
   */
  Unsaved unsaved() {
    return unsaved;
  }

  /** Lays unsaved writes over committed entries. */
  static final class Unsaved {
    private final List<OpenFile> files;

    private Unsaved(List<OpenFile> files) {
      this.files = files;
    }

    boolean isEmpty() {
      return files.isEmpty();
    }

    private @Nullable OpenFile over(Node node) {
      for (OpenFile file : files) {
        if (file.entry() == node.id() && file.builtOnOrAfter(node)) {
          return file;
        }
      }
      return null;
    }

    Entry entry(Node node, DrivePath path) {
      OpenFile file = over(node);
      return file == null ? node.at(path) : file.describe(node, path);
    }

    @Nullable Download read(Node node, DrivePath path) throws VfsException {
      OpenFile file = over(node);
      return file == null ? null : file.readUnsaved(path);
    }

    /** Returns whether the change will be saved along with unsaved writes. */
    boolean setAttributes(Node node, Attributes attributes) {
      OpenFile file = over(node);
      return file != null && file.deferAttributes(attributes);
    }

    void save(Node node) throws VfsException {
      OpenFile file = over(node);
      if (file != null) {
        file.save(false);
      }
    }

    void saveAll() throws VfsException {
      for (OpenFile file : files) {
        file.save(false);
      }
    }
  }
}
