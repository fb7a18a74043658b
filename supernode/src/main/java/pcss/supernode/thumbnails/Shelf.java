package pcss.supernode.thumbnails;

import static java.util.Objects.requireNonNull;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import com.google.common.base.Suppliers;
import com.google.common.primitives.Ints;
import java.io.DataInputStream;
import java.io.File;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.charset.StandardCharsets;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.time.Instant;
import java.util.Objects;
import java.util.function.LongSupplier;
import java.util.function.Supplier;
import java.util.zip.CRC32;
import org.jspecify.annotations.Nullable;

/**
 * Thumbnails in a folder, a file each, behind a checksum. Nothing is synced, since a torn file is
 * only a miss. No failure of the disk reaches the caller. Thread-safe.
 *
 * <p>An item of no bytes says that there is no picture. It lasts for a day, since a quieter machine
 * or newer software may do better.
 */
final class Shelf {
  /** More than a PNG of noise at the largest size. */
  static final int MAX_ITEM_BYTES = 18 << 20;

  /** Charging each item this much holds the index to about 13 MB of heap. */
  private static final int LEAST_CHARGE = 16 << 10;

  private static final long CAPACITY = 1 << 30;
  private static final long SPARE_BYTES = 256 << 20;
  private static final long SHED_BYTES = MAX_ITEM_BYTES + LEAST_CHARGE;
  private static final Duration FAILURE_LIFE = Duration.ofDays(1);

  private final Path folder;
  private final LongSupplier room;
  private final Supplier<Cache<String, Integer>> lengths;

  Shelf(Path folder) {
    this(folder, CAPACITY, () -> folder.toFile().getUsableSpace() - SPARE_BYTES);
  }

  /** {@code room} is how many more bytes the file system can spare; without any, this shrinks. */
  Shelf(Path folder, long capacity, LongSupplier room) {
    this.folder = folder;
    this.room = room;
    this.lengths = Suppliers.memoize(() -> load(capacity));
  }

  private Cache<String, Integer> load(long capacity) {
    Cache<String, Integer> index =
        Caffeine.newBuilder()
            .maximumWeight(capacity)
            .executor(Runnable::run)
            .<String, Integer>weigher((key, length) -> Math.max(length, LEAST_CHARGE))
            .evictionListener((key, length, cause) -> delete(requireNonNull(key)))
            .build();
    for (File file : Objects.requireNonNullElse(folder.toFile().listFiles(), new File[0])) {
      index.put(file.getName(), (int) Math.min(file.length(), SHED_BYTES));
    }
    return index;
  }

  byte @Nullable [] get(String key) {
    if (lengths.get().getIfPresent(key) == null) {
      return null;
    }
    Path file = folder.resolve(key);
    try (DataInputStream in = new DataInputStream(Files.newInputStream(file))) {
      int checksum = in.readInt();
      byte[] bytes = in.readNBytes(MAX_ITEM_BYTES);
      if (checksum == checksum(key, bytes) && (bytes.length > 0 || isRecent(file))) {
        return bytes;
      }
    } catch (IOException e) {
      // As good as damaged.
    }
    remove(key);
    return null;
  }

  void put(String key, byte[] bytes) {
    Cache<String, Integer> index = lengths.get();
    try {
      Files.createDirectories(folder);
      if (room.getAsLong() >= bytes.length) {
        try (OutputStream out = Files.newOutputStream(folder.resolve(key))) {
          out.write(Ints.toByteArray(checksum(key, bytes)));
          out.write(bytes);
        }
        index.put(key, Integer.BYTES + bytes.length);
        return;
      }
    } catch (IOException e) {
      remove(key);
    }
    index
        .policy()
        .eviction()
        .orElseThrow()
        .coldestWeighted(SHED_BYTES)
        .keySet()
        .forEach(this::remove);
  }

  private static boolean isRecent(Path file) throws IOException {
    return Files.getLastModifiedTime(file).toInstant().plus(FAILURE_LIFE).isAfter(Instant.now());
  }

  /** Covers the key, so that neither a file of zeros nor another item's blocks pass. */
  private static int checksum(String key, byte[] bytes) {
    CRC32 crc = new CRC32();
    crc.update(key.getBytes(StandardCharsets.UTF_8));
    crc.update(bytes);
    return (int) crc.getValue();
  }

  private void remove(String key) {
    lengths.get().invalidate(key);
    delete(key);
  }

  private void delete(String key) {
    // What cannot be deleted now is counted again at the next start.
    var unused = folder.resolve(key).toFile().delete();
  }
}
