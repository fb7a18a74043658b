package pcss.client.vfs;

import java.util.Collection;
import java.util.Set;
import org.apache.commons.vfs2.Capability;
import org.apache.commons.vfs2.FileName;
import org.apache.commons.vfs2.FileObject;
import org.apache.commons.vfs2.FileSystemOptions;
import org.apache.commons.vfs2.provider.AbstractFileName;
import org.apache.commons.vfs2.provider.AbstractFileSystem;
import pcss.client.PcssClient;

/** One user's drive. */
final class PcssFileSystem extends AbstractFileSystem {
  static final Set<Capability> CAPABILITIES =
      Set.of(
          Capability.GET_TYPE,
          Capability.LIST_CHILDREN,
          Capability.READ_CONTENT,
          Capability.RANDOM_ACCESS_READ,
          Capability.WRITE_CONTENT,
          Capability.APPEND_CONTENT,
          Capability.CREATE,
          Capability.DELETE,
          Capability.RENAME,
          Capability.GET_LAST_MODIFIED,
          Capability.SET_LAST_MODIFIED_FILE,
          Capability.SET_LAST_MODIFIED_FOLDER,
          Capability.URI);

  private final PcssClient client;

  PcssFileSystem(FileName root, FileSystemOptions options, PcssClient client) {
    super(root, null, options);
    this.client = client;
  }

  @Override
  protected void addCapabilities(Collection<Capability> capabilities) {
    capabilities.addAll(CAPABILITIES);
  }

  @Override
  protected FileObject createFile(AbstractFileName name) {
    return new PcssFile(name, this, client);
  }

  @Override
  public void close() {
    super.close();
    client.close();
  }
}
