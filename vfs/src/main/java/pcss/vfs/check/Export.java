package pcss.vfs.check;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.ByteBuffer;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.InvalidPathException;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.nio.file.attribute.PosixFilePermission;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import pcss.vfs.DrivePath;
import pcss.vfs.Failures;
import pcss.vfs.Problem;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.content.ChunkReader;
import pcss.vfs.content.ChunkSource;
import pcss.vfs.content.Manifest;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.replica.FarChunks;
import pcss.vfs.tables.DriveTable;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Tables;

/**
 * Writes each drive as a folder of plain files, with their times, modes, links and holes. It needs
 * only namespace.db and the packs, and goes on past anything that it cannot read or write.
 */
public final class Export {
  private static final int PAGE = 1000;

  /** A folder that is being written, and the children that are still to do. */
  private record Level(Node folder, DrivePath path, Path target, Deque<Node> page) {}

  private final Tables tables;
  private final ChunkSource chunks;
  private final List<Problem> problems = new ArrayList<>();
  private String label = "";
  private long files;
  private long bytes;

  private Export(Tables tables, ChunkSource chunks) {
    this.tables = tables;
    this.chunks = chunks;
  }

  /**
   * Exports into a folder that is new or empty.
   *
   * @param only the label of the one drive to export, or null for all
   */
  public static Report run(Path from, Path to, @Nullable String only) throws VfsException {
    return run(from, to, only, FarChunks.NONE);
  }

  /** As {@link #run(Path, Path, String)}, on a node of a cluster. */
  public static Report run(Path from, Path to, @Nullable String only, FarChunks far)
      throws VfsException {
    DataDirectory target = new DataDirectory(to);
    try (Source source = Source.open(from, far)) {
      Tables tables = source.snapshot();
      List<DriveTable.Row> drives =
          tables.drives().all().stream()
              .filter(drive -> !drive.isDerived() && (only == null || drive.label().equals(only)))
              .toList();
      if (only != null && drives.isEmpty()) {
        throw VfsException.notFound("The user " + only);
      }
      target.createRoot();
      try (Stream<Path> present = Files.list(to)) {
        if (present.findAny().isPresent()) {
          throw target.refusal("is not empty");
        }
      }
      Export export = new Export(tables, source::read);
      for (DriveTable.Row drive : drives) {
        export.drive(drive, to);
      }
      return new Report(export.files, export.bytes, List.copyOf(export.problems));
    } catch (IOException e) {
      throw target.explain(e);
    }
  }

  private void drive(DriveTable.Row drive, Path parent) throws IOException {
    label = drive.label();
    boolean isName = label.matches("[^./\\\\][^/\\\\]*") && !Files.exists(parent.resolve(label));
    Path top = Files.createDirectory(parent.resolve(isName ? label : "drive-" + drive.id()));
    Deque<Level> levels = new ArrayDeque<>();
    levels.push(level(tables.entries().root(drive.id()), DrivePath.ROOT, top));
    for (Level level = levels.peek(); level != null; level = levels.peek()) {
      Node node = level.page.poll();
      if (node == null) {
        setAttributes(levels.pop().folder, level.target);
        continue;
      }
      if (level.page.isEmpty()) {
        level.page.addAll(tables.entries().children(level.folder.id(), node.name(), PAGE));
      }
      DrivePath path = level.path.child(node.name());
      try {
        Path target = level.target.resolve(node.name());
        if (node.isFolder()) {
          levels.push(level(node, path, Files.createDirectory(target)));
        } else if (node.isFile()) {
          file(node, path, target);
        } else {
          Files.createSymbolicLink(target, linkTarget(requireNonNull(node.target()), level.path));
        }
      } catch (IOException e) {
        if (Failures.of(e).reason() == Reason.DISK_FULL) {
          throw e;
        }
        problem(path, "it was not written: " + Failures.reason(e));
      } catch (InvalidPathException e) {
        problem(path, "it was not written: this system does not allow its name");
      }
    }
  }

  private Level level(Node folder, DrivePath path, Path target) throws VfsException {
    return new Level(
        folder, path, target, new ArrayDeque<>(tables.entries().children(folder.id(), "", PAGE)));
  }

  private void file(Node node, DrivePath path, Path target) throws IOException {
    Manifest content = tables.contents().load(node.content(), node.size());
    ChunkReader reader = new ChunkReader(chunks, task -> {});
    long lost = 0;
    Files.createFile(target);
    try (RandomAccessFile out = new RandomAccessFile(target.toFile(), "rw")) {
      out.setLength(content.size());
      for (long at = 0; at < content.size(); at = content.extentEnd(at)) {
        try {
          ByteBuffer part =
              content.isHole(at) ? ByteBuffer.allocate(0) : reader.next(content, at, 1 << 30);
          while (part.hasRemaining()) {
            out.getChannel().write(part, at + part.position());
          }
        } catch (VfsException unreadable) {
          lost += content.extentEnd(at) - at;
        }
      }
    }
    setAttributes(node, target);
    if (lost > 0) {
      problem(path, lost + " bytes are damaged; the rest is in a file that ends in .damaged");
      Files.move(target, target.resolveSibling(node.name() + ".damaged"));
    } else {
      files++;
      bytes += node.size();
    }
  }

  /** In a drive, {@code /} and too many {@code ..} mean its own root, and must go on doing so. */
  private static Path linkTarget(String target, DrivePath folder) {
    Path written = Path.of(target);
    Path from = Path.of(folder.toString());
    if (!written.isAbsolute() && !Path.of("." + folder, target).normalize().startsWith("..")) {
      return written;
    }
    Path within = from.relativize(from.resolve(written).normalize());
    return within.toString().isEmpty() ? Path.of(".") : within;
  }

  private static void setAttributes(Node node, Path target) throws IOException {
    Files.setLastModifiedTime(target, FileTime.fromMillis(node.modified()));
    Set<PosixFilePermission> permissions = EnumSet.noneOf(PosixFilePermission.class);
    int bit = 0400;
    for (PosixFilePermission permission : PosixFilePermission.values()) {
      // Modes are not enforced in a drive, so its owner could always read.
      if (((node.mode() | (node.isFolder() ? 0700 : 0400)) & bit) != 0) {
        permissions.add(permission);
      }
      bit >>= 1;
    }
    try {
      Files.setPosixFilePermissions(target, permissions);
    } catch (UnsupportedOperationException | FileSystemException e) {
      // The target has no modes, as on FAT.
    }
  }

  private void problem(DrivePath path, String detail) {
    problems.add(new Problem(label + ":" + path, detail));
  }
}
