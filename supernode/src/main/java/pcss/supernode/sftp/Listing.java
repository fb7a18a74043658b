package pcss.supernode.sftp;

import java.time.Instant;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.List;
import org.jspecify.annotations.Nullable;
import pcss.supernode.shares.Home;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;

/** An open folder. It goes by name, a page at a time, so changes to the folder do not upset it. */
final class Listing {
  private static final int PAGE = 500;

  /** With one more entry, a reply stays under the 64 KiB that the strictest clients accept. */
  private static final int REPLY_BYTES = 62 << 10;

  private final Home home;
  private final Drive drive;
  private final Entry folder;
  private final Deque<Entry> page = new ArrayDeque<>();
  private @Nullable String lastName;
  private boolean fetchedAll;

  Listing(Home home, Drive drive, Entry folder) throws VfsException {
    if (!folder.isFolder()) {
      throw VfsException.notAFolder(folder.path());
    }
    this.home = home;
    this.drive = drive;
    this.folder = folder;
  }

  Entry folder() {
    return folder;
  }

  void next(int id, Owner owner, Reply reply) throws VfsException {
    Instant now = Instant.now();
    int countAt = reply.begin(Reply.NAME, id).size();
    reply.uint32(0);
    int count = 0;
    boolean isFirst = lastName == null;
    fetch();
    if (isFirst) {
      for (String name : List.of(".", "..")) {
        owner.attributes(folder, reply.text(name).text(owner.longName(name, folder, now)));
        count++;
      }
    }
    for (; !page.isEmpty() && reply.size() < REPLY_BYTES; count++) {
      Entry entry = page.remove();
      String name = entry.name();
      owner.attributes(entry, reply.text(name).text(owner.longName(name, entry, now)));
    }
    reply.patch(countAt, count);
    if (count == 0) {
      reply.status(id, Reply.Status.EOF, "End of folder");
    }
  }

  private void fetch() throws VfsException {
    if (!fetchedAll && page.size() < PAGE) {
      List<Entry> more = home.list(drive, folder, lastName == null ? "" : lastName, PAGE);
      page.addAll(more);
      fetchedAll = more.size() < PAGE;
      lastName = more.isEmpty() ? "" : more.get(more.size() - 1).name();
    }
  }
}
