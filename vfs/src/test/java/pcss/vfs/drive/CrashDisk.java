package pcss.vfs.drive;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashMap;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Random;
import java.util.Set;
import java.util.TreeSet;
import java.util.function.Predicate;
import java.util.stream.Stream;
import pcss.vfs.disk.Database;

/**
 * Knows what has been synced, and can write out what a power cut at this moment might leave.
 *
 * <p>SQLite writes its files itself, so they are treated by its documented guarantee: the state at
 * the last sync of the log, or a later one up to any torn end of the log.
 */
final class CrashDisk extends WatchedDisk {
  /** What becomes of what was not synced. */
  enum Fate {
    LOST,
    TORN,
    KEPT
  }

  private static final int SECTOR = 512;

  /** Syncs of these files are silently dropped, to show that the test would notice. */
  Predicate<Path> lies = file -> false;

  private final Random random = new Random(1);
  private final Map<Path, byte[]> durableBytes = new HashMap<>();
  private final Set<Path> durablePacks = new HashSet<>();
  private final List<byte[][]> indexStates = new ArrayList<>();
  private byte[][] durableNamespace;

  /** Small enough for packs of 256 KiB, so that a short test fills many. */
  CrashDisk(Path root) throws IOException {
    super(root, 8 << 20);
  }

  @Override
  public long freeBytes() {
    return 8 << 20;
  }

  @Override
  void synced(Path file) throws IOException {
    if (lies.test(file) && durableNamespace != null) {
      return;
    }
    if (file.endsWith("namespace.db-wal")) {
      durableNamespace = database("namespace.db");
    } else if (file.endsWith("packs")) {
      durablePacks.clear();
      durablePacks.addAll(packs());
    } else if (file.toString().endsWith(".pack")) {
      durableBytes.put(file, Files.readAllBytes(file));
    }
  }

  private List<Path> packs() throws IOException {
    try (Stream<Path> files = Files.list(root.resolve("packs"))) {
      return files.toList();
    }
  }

  private byte[][] database(String name) throws IOException {
    return new byte[][] {
      Files.readAllBytes(root.resolve(name)), Files.readAllBytes(root.resolve(name + "-wal"))
    };
  }

  private static void writeDatabase(Path file, byte[][] state) throws IOException {
    Files.write(file, state[0]);
    Files.write(Database.logOf(file), state[1]);
  }

  void writeImage(Path image, Fate namespace, Fate packBytes, Fate packNames) throws IOException {
    Files.createDirectories(image.resolve("packs"));
    Files.copy(root.resolve("FORMAT"), image.resolve("FORMAT"));

    byte[][] now = database("namespace.db");
    if (namespace == Fate.TORN && Arrays.equals(now[0], durableNamespace[0])) {
      now[1] = tear(durableNamespace[1], now[1]);
    }
    writeDatabase(image.resolve("namespace.db"), namespace == Fate.LOST ? durableNamespace : now);

    // The chunk index is never synced, so it may be at any state that it has had.
    indexStates.add(database("chunks.db"));
    int back = random.nextBoolean() ? 0 : random.nextInt(indexStates.size());
    writeDatabase(image.resolve("chunks.db"), indexStates.get(indexStates.size() - 1 - back));

    Set<Path> known = new TreeSet<>(durablePacks);
    known.addAll(packs());
    for (Path pack : known) {
      boolean asNow = packNames == Fate.TORN ? random.nextBoolean() : packNames == Fate.KEPT;
      if (asNow ? Files.exists(pack) : durablePacks.contains(pack)) {
        byte[] synced = durableBytes.getOrDefault(pack, new byte[0]);
        byte[] all = Files.exists(pack) ? Files.readAllBytes(pack) : synced;
        Files.write(
            image.resolve("packs").resolve(pack.getFileName()),
            packBytes == Fate.LOST ? synced : packBytes == Fate.KEPT ? all : tear(synced, all));
      }
    }
  }

  /** Cuts the unsynced part anywhere, and zeroes or scrambles a few sectors of the rest. */
  private byte[] tear(byte[] synced, byte[] all) {
    if (all.length <= synced.length) {
      return all;
    }
    int length = random.nextBoolean() ? all.length : random.nextInt(synced.length, all.length) + 1;
    byte[] torn = Arrays.copyOf(all, length);
    for (int sectors = random.nextInt(3); sectors > 0; sectors--) {
      int from = random.nextBoolean() ? synced.length : random.nextInt(synced.length, length);
      byte filler = random.nextBoolean() ? 0 : (byte) random.nextInt();
      Arrays.fill(torn, from, Math.min(length, from + SECTOR), filler);
    }
    return torn;
  }
}
