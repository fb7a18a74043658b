package pcss.supernode.sftp;

import java.util.List;
import java.util.regex.Pattern;
import pcss.supernode.shares.Home;
import pcss.vfs.DrivePath;
import pcss.vfs.Usage;
import pcss.vfs.VfsException;
import pcss.vfs.drive.FileHandle;

/** The extensions of OpenSSH's PROTOCOL file. Hard links are not among them: a drive has none. */
final class Extensions {
  private static final String RENAME = "posix-rename@openssh.com";
  private static final String STATVFS = "statvfs@openssh.com";
  private static final String FSTATVFS = "fstatvfs@openssh.com";
  private static final String FSYNC = "fsync@openssh.com";
  private static final String LSETSTAT = "lsetstat@openssh.com";
  private static final String LIMITS = "limits@openssh.com";
  private static final String EXPAND = "expand-path@openssh.com";
  private static final String COPY = "copy-data";

  /** There is no limit on the number of files, but some programs refuse a disk with no inodes. */
  private static final long INODES = Integer.MAX_VALUE;

  private static final int NO_SETUID = 2;

  private final Home home;
  private final String user;
  private final Handles handles;
  private final SyncAhead syncAhead;

  Extensions(Home home, String user, Handles handles, SyncAhead syncAhead) {
    this.user = user;
    this.syncAhead = syncAhead;
    this.home = home;
    this.handles = handles;
  }

  static void announce(Reply version) {
    for (String name : List.of(RENAME, FSYNC, LSETSTAT, LIMITS, EXPAND, COPY)) {
      version.text(name).text("1");
    }
    version.text(STATVFS).text("2").text(FSTATVFS).text("2");
  }

  /** {@code reply} already holds a plain success. */
  void answer(Request request, Reply reply) throws VfsException {
    int id = request.id();
    switch (request.text()) {
      case RENAME -> rename(request, true);
      case STATVFS -> {
        DrivePath path = request.pathField().ofAny(home);
        home.at(path).stat(path);
        space(reply.begin(Reply.EXTENDED, id));
      }
      case FSTATVFS -> {
        handles.get(request.text(), Object.class);
        space(reply.begin(Reply.EXTENDED, id));
      }
      case FSYNC -> {
        FileHandle file = handles.file(request.text());
        syncAhead.synced(file);
        file.sync();
      }
      case LSETSTAT -> changeLink(request.pathField().ofAny(home), request.changes());
      case LIMITS ->
          reply
              .begin(Reply.EXTENDED, id)
              .uint64(Framer.MAX_PACKET)
              .uint64(Operations.MAX_DATA)
              .uint64(Operations.MAX_DATA)
              .uint64(Sessions.HANDLES_PER_USER);
      case EXPAND -> {
        String root = "^~(" + Pattern.quote(user) + ")?(/|$)";
        DrivePath path = DrivePath.parse(request.text().replaceFirst(root, "/"));
        reply.name(id, home.at(path).realPath(path).toString());
      }
      case COPY -> copy(request, reply);
      default -> reply.status(id, Reply.Status.UNSUPPORTED, "That extension is not supported.");
    }
  }

  /** Without {@code replace}, it is the draft's own rename, whose target must not exist. */
  void rename(Request request, boolean replace) throws VfsException {
    DrivePath from = request.pathField().ofAny(home);
    DrivePath to = request.pathField().ofTarget(home, from);
    if (!replace && to.equals(from)) {
      // The drive, like POSIX, takes that for a success.
      throw VfsException.exists(home.at(from).statLink(from).path());
    }
    home.move(from, to, replace, false);
  }

  private void changeLink(DrivePath path, Request.Changes changes) throws VfsException {
    if (changes.size().isPresent()) {
      throw new VfsException(VfsException.Reason.INVALID, "lsetstat cannot set a size.");
    }
    home.at(path).setAttributes(path, changes.attributes(), false);
  }

  private void space(Reply reply) throws VfsException {
    Usage usage = home.own().usage();
    // The largest block in which a quota is a whole number, so that df shows it exactly.
    long block = usage.quota().isPresent() ? Long.lowestOneBit(usage.total() | 4096) : 4096;
    long unused = Math.max(0, usage.total() - usage.used());
    reply.uint64(4096).uint64(block);
    reply.uint64(usage.total() / block).uint64(unused / block).uint64(usage.free() / block);
    reply.uint64(INODES).uint64(INODES).uint64(INODES);
    reply.uint64(home.own().id()).uint64(NO_SETUID).uint64(DrivePath.MAX_NAME_BYTES);
  }

  private void copy(Request request, Reply reply) throws VfsException {
    FileHandle source = handles.file(request.text());
    long from = request.uint64();
    long length = request.uint64();
    FileHandle target = handles.fileToChange(request.text());
    long to = request.uint64();
    if (source.stat().id() == target.stat().id()) {
      reply.status(request.id(), Reply.Status.FAILURE, "A file cannot be copied onto itself.");
    } else if (target.copyFrom(source, from, length == 0 ? Long.MAX_VALUE : length, to) < length) {
      reply.status(request.id(), Reply.Status.EOF, "End of file");
    }
  }
}
