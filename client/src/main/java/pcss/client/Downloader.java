package pcss.client;

import static java.nio.file.LinkOption.NOFOLLOW_LINKS;
import static java.nio.file.StandardOpenOption.CREATE;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.channels.OverlappingFileLockException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardCopyOption;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.Set;
import java.util.function.LongConsumer;
import pcss.client.PcssException.Reason;
import pcss.client.wire.PartFiles;

/** Downloads into a part file, which takes the target's place only when it is verified. */
final class Downloader {
  private static final int BLOCK = 256 << 10;

  private final Nodes nodes;
  private final Digests digests;

  Downloader(Nodes nodes, Digests digests) {
    this.nodes = nodes;
    this.digests = digests;
  }

  void download(Entry file, Path target, LongConsumer progress) throws IOException {
    boolean replaces = Files.exists(target, NOFOLLOW_LINKS);
    if (file.isFolder()) {
      throw new PcssException(Reason.CONFLICT, file.path() + " is a folder.");
    }
    if (replaces && !Files.isRegularFile(target, NOFOLLOW_LINKS)) {
      throw new IOException(target + " is a folder, link or special file, and is not replaced.");
    }
    Path part = PartFiles.of(target);
    try (FileChannel out = FileChannel.open(part, CREATE, READ, WRITE, NOFOLLOW_LINKS)) {
      lock(out, target);
      try {
        if (replaces) {
          keepPermissions(target, part);
        }
        fill(out, file, progress);
      } catch (IOException e) {
        if (out.isOpen() && out.size() == 0) {
          Files.delete(part);
        }
        throw e;
      }
      if (replaces) {
        out.force(false); // A power cut must not leave neither content.
      }
      Files.setLastModifiedTime(part, FileTime.from(file.modified()));
      Files.move(part, target, StandardCopyOption.ATOMIC_MOVE);
    }
  }

  private static void lock(FileChannel part, Path target) throws IOException {
    String taken = "Another download is writing " + target + ".";
    try {
      if (part.tryLock() == null) {
        throw new IOException(taken);
      }
    } catch (OverlappingFileLockException e) {
      throw new IOException(taken, e);
    }
  }

  /** A private file stays private. Its owner may write, or the part could not be resumed. */
  private static void keepPermissions(Path target, Path part) throws IOException {
    if (target.getFileSystem().supportedFileAttributeViews().contains("posix")) {
      Set<PosixFilePermission> mode = Files.getPosixFilePermissions(target);
      mode.addAll(Set.of(PosixFilePermission.OWNER_READ, PosixFilePermission.OWNER_WRITE));
      if (!mode.equals(Files.getPosixFilePermissions(part))) {
        Files.setPosixFilePermissions(part, mode);
      }
    }
  }

  private void fill(FileChannel out, Entry file, LongConsumer progress) throws IOException {
    if (out.size() > file.size() || !digests.same(out, file, 0, out.size())) {
      out.truncate(0);
    }
    long kept = out.size();
    out.position(kept);
    progress.accept(kept);
    try (InputStream in = RemoteStream.range(nodes, file, kept, Long.MAX_VALUE)) {
      byte[] block = new byte[(int) Math.min(BLOCK, file.size() + 1)];
      for (int count; (count = in.read(block)) >= 0; ) {
        for (ByteBuffer bytes = ByteBuffer.wrap(block, 0, count); bytes.hasRemaining(); ) {
          out.write(bytes);
        }
        progress.accept(out.position());
      }
    }
    if (!digests.same(out, file, kept, file.size())) {
      out.truncate(kept);
      throw new PcssException(Reason.FAILED, file.path() + " was damaged on its way here.");
    }
  }
}
