package pcss.vfs.chunks;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.Closeable;
import java.io.IOException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.NavigableMap;
import java.util.TreeMap;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;
import pcss.vfs.disk.Disk;
import pcss.vfs.disk.DiskFile;

/** The folder of pack files, with the most recently read ones kept open. */
final class Packs implements Closeable {
  private static final Pattern NAME = Pattern.compile("(\\d{10})\\.pack");
  private static final int KEPT_OPEN = 128;

  private final Disk disk;
  private final Path folder;

  @GuardedBy("this")
  private final LinkedHashMap<Long, Shared> open = new LinkedHashMap<>(16, 0.75f, true);

  /** An open pack, which closes when the cache and all readers have let it go. */
  static final class Shared implements Closeable {
    final DiskFile file;
    private final AtomicInteger users = new AtomicInteger(1);

    private Shared(DiskFile file) {
      this.file = file;
    }

    @Override
    public void close() throws IOException {
      if (users.decrementAndGet() == 0) {
        file.close();
      }
    }
  }

  Packs(Disk disk, Path folder) {
    this.disk = disk;
    this.folder = folder;
  }

  private Path path(long pack) {
    String digits = Long.toString(pack);
    return folder.resolve("0".repeat(Math.max(0, 10 - digits.length())) + digits + ".pack");
  }

  /** The size of each pack, by number. */
  NavigableMap<Long, Long> sizes() throws IOException {
    NavigableMap<Long, Long> sizes = new TreeMap<>();
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        Matcher name = NAME.matcher(String.valueOf(file.getFileName()));
        if (name.matches()) {
          sizes.put(Long.parseLong(name.group(1)), Files.size(file));
        }
      }
    }
    return sizes;
  }

  DiskFile create(long pack) throws IOException {
    return disk.create(path(pack));
  }

  void syncNames() throws IOException {
    disk.syncNames(folder);
  }

  synchronized Shared open(long pack) throws IOException {
    Shared shared = open.get(pack);
    if (shared == null) {
      if (open.size() >= KEPT_OPEN) {
        forget(open.keySet().iterator().next());
      }
      shared = new Shared(disk.open(path(pack)));
      open.put(pack, shared);
    }
    shared.users.incrementAndGet();
    return shared;
  }

  /** The bytes at a location, unchecked, or null if the pack is missing or too short. */
  byte @Nullable [] read(Location location) throws IOException {
    try (Shared pack = open(location.pack())) {
      return PackRecord.read(pack.file, location);
    } catch (NoSuchFileException e) {
      return null;
    }
  }

  synchronized void delete(long pack) throws IOException {
    forget(pack);
    disk.delete(path(pack));
  }

  @GuardedBy("this")
  private void forget(long pack) throws IOException {
    Shared shared = open.remove(pack);
    if (shared != null) {
      shared.close();
    }
  }

  @Override
  public synchronized void close() throws IOException {
    for (long pack : List.copyOf(open.keySet())) {
      forget(pack);
    }
  }
}
