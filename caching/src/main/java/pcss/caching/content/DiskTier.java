package pcss.caching.content;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.DirectoryIteratorException;
import java.nio.file.DirectoryStream;
import java.nio.file.Files;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.util.HexFormat;
import java.util.concurrent.atomic.LongAdder;
import java.util.function.LongSupplier;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/**
 * Chunks in a folder, a file each, named by hash. Nothing is synced: each read is checked, so a
 * torn file is only a miss. No failure of the disk reaches the caller.
 */
final class DiskTier extends Tier<Integer> {
  private static final Pattern HASH = Pattern.compile("[0-9a-f]{64}");
  private static final int BLOCK = 4096;

  /** The index takes about 200 bytes a chunk, so this holds it to a tenth of the heap. */
  private static final long MOST_CHUNKS = Runtime.getRuntime().maxMemory() / 2048;

  /** Given back each time that the disk is found full. More than any one chunk. */
  private static final long SHED_BYTES = 16 << 20;

  private final Path folder;
  private final LongSupplier room;
  private final LongAdder faults = new LongAdder();

  DiskTier(ContentCache.Disk disk) {
    super(disk.bytes());
    this.folder = disk.folder();
    this.room = disk.room();
  }

  /** Takes up the files of an earlier run, and deletes those that no longer fit. */
  void load() {
    try (DirectoryStream<Path> files = Files.newDirectoryStream(folder)) {
      for (Path file : files) {
        String name = file.getFileName().toString();
        if (HASH.matcher(name).matches()) {
          index.put(name, (int) Math.min(file.toFile().length(), 1 << 30));
        }
      }
    } catch (NoSuchFileException firstRun) {
      // The first chunk makes the folder.
    } catch (IOException | DirectoryIteratorException e) {
      faults.increment();
    }
  }

  @Override
  int length(Integer value) {
    return value;
  }

  @Override
  int charge(int length) {
    long blocks = Math.max(1, (length + BLOCK - 1) / BLOCK);
    return (int) Math.max(blocks * BLOCK, Math.min(capacity / MOST_CHUNKS, 1 << 30));
  }

  @Override
  byte @Nullable [] get(String hash, boolean counted) {
    Integer length = find(hash, counted);
    if (length == null) {
      return null;
    }
    try (InputStream in = Files.newInputStream(folder.resolve(hash))) {
      byte[] bytes = new byte[length];
      if (in.readNBytes(bytes, 0, length) == length && hashOf(bytes).equals(hash)) {
        return bytes;
      }
    } catch (IOException e) {
      // As good as damaged.
    }
    faults.increment();
    remove(hash);
    return null;
  }

  @Override
  void put(String hash, byte[] bytes) {
    if (charge(bytes.length) > capacity || has(hash)) {
      return;
    }
    try {
      if (!Files.isDirectory(folder)) {
        Files.createDirectories(folder);
      }
      if (room.getAsLong() >= bytes.length) {
        Files.write(folder.resolve(hash), bytes);
        index.put(hash, bytes.length);
        return;
      }
    } catch (IOException e) {
      discard(hash);
    }
    faults.increment();
    shed(SHED_BYTES);
  }

  @Override
  void discard(String hash) {
    try {
      Files.deleteIfExists(folder.resolve(hash));
    } catch (IOException e) {
      faults.increment();
    }
  }

  long faults() {
    return faults.sum();
  }

  static String hashOf(byte[] bytes) {
    try {
      return HexFormat.of().formatHex(MessageDigest.getInstance("SHA-256").digest(bytes));
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError(e);
    }
  }
}
