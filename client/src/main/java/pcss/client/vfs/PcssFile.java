package pcss.client.vfs;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import org.apache.commons.vfs2.FileObject;
import org.apache.commons.vfs2.FileSystemException;
import org.apache.commons.vfs2.FileType;
import org.apache.commons.vfs2.NameScope;
import org.apache.commons.vfs2.RandomAccessContent;
import org.apache.commons.vfs2.provider.AbstractFileName;
import org.apache.commons.vfs2.provider.AbstractFileObject;
import org.apache.commons.vfs2.util.FileObjectUtils;
import org.apache.commons.vfs2.util.RandomAccessMode;
import org.jspecify.annotations.Nullable;
import pcss.client.Entry;
import pcss.client.PcssClient;
import pcss.client.PcssException;

/** A file or folder, which remembers its entry until it is changed or refreshed. */
final class PcssFile extends AbstractFileObject<PcssFileSystem> {
  private final PcssClient client;
  private volatile @Nullable Entry known;

  PcssFile(AbstractFileName name, PcssFileSystem system, PcssClient client) {
    super(name, system);
    this.client = client;
  }

  private String path() throws FileSystemException {
    return getName().getPathDecoded();
  }

  private Entry entry() throws IOException {
    Entry entry = known;
    if (entry == null) {
      entry = client.entry(path());
      known = entry;
    }
    return entry;
  }

  @Override
  protected void doDetach() {
    known = null;
  }

  @Override
  protected void onChange() {
    known = null;
  }

  @Override
  protected void endOutput() throws Exception {
    known = null;
    super.endOutput();
  }

  @Override
  protected FileType doGetType() throws IOException {
    try {
      return entry().isFolder() ? FileType.FOLDER : FileType.FILE;
    } catch (PcssException e) {
      // A conflict here is a path that leads through a file.
      return switch (e.reason()) {
        case NOT_FOUND, CONFLICT -> FileType.IMAGINARY;
        default -> throw e;
      };
    }
  }

  @Override
  protected long doGetContentSize() throws IOException {
    return entry().size();
  }

  @Override
  protected long doGetLastModifiedTime() throws IOException {
    return entry().modified().toEpochMilli();
  }

  @Override
  protected boolean doSetLastModifiedTime(long millis) throws IOException {
    known = client.setModified(path(), Instant.ofEpochMilli(millis));
    return true;
  }

  @Override
  protected boolean doIsWriteable() throws IOException {
    return entry().writable();
  }

  @Override
  protected boolean doIsSymbolicLink() throws IOException {
    return entry().link() != null;
  }

  /** Each child gets its entry from the listing, and needs no request of its own. */
  @Override
  protected FileObject @Nullable [] doListChildrenResolved() throws IOException {
    if (!isFolder()) {
      return null;
    }
    List<FileObject> children = new ArrayList<>();
    for (Entry entry : client.list(path())) {
      FileObject child = resolveFile("./" + Names.encode(entry.name()), NameScope.CHILD);
      PcssFile file = (PcssFile) FileObjectUtils.getAbstractFileObject(child);
      file.refresh();
      file.known = entry;
      file.getType(); // Attaches it, so that the next refresh forgets the entry.
      children.add(child);
    }
    return children.toArray(FileObject[]::new);
  }

  /** Reached only for what is not a folder. */
  @Override
  protected String @Nullable [] doListChildren() {
    return null;
  }

  @Override
  protected InputStream doGetInputStream(int bufferSize) throws IOException {
    try {
      return client.read(path());
    } catch (PcssException e) {
      if (e.reason() == PcssException.Reason.NOT_FOUND) {
        throw new org.apache.commons.vfs2.FileNotFoundException(getName(), e);
      }
      throw e;
    }
  }

  @Override
  protected RandomAccessContent doGetRandomAccessContent(RandomAccessMode mode) throws IOException {
    return new RandomReader(client, client.entry(path()));
  }

  @Override
  protected OutputStream doGetOutputStream(boolean append) throws IOException {
    if (isFolder()) {
      throw new FileSystemException("vfs.provider/write-not-file.error", getName());
    }
    return new Spool(client, path(), append);
  }

  @Override
  protected void doCreateFolder() throws IOException {
    client.createFolder(path());
  }

  /** The server deletes a folder whole, and the children that VFS saw may be out of date. */
  @Override
  protected void doDelete() throws IOException {
    if (isFolder() && !client.list(path()).isEmpty()) {
      throw new IOException(path() + " is not empty.");
    }
    client.delete(path());
  }

  /** Commons VFS deletes the target first, even if that is the file or holds it. */
  @Override
  public void moveTo(FileObject target) throws FileSystemException {
    if (getName().isAncestor(target.getName()) || !exists()) {
      throw new FileSystemException("vfs.provider/rename.error", getName(), target.getName());
    }
    if (!getName().equals(target.getName())) {
      super.moveTo(target);
    }
  }

  @Override
  protected void doRename(FileObject target) throws IOException {
    client.move(path(), target.getName().getPathDecoded(), false);
  }
}
