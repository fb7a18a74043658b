package pcss.vfs.disk;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import java.util.SplittableRandom;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * Decides whether the disk can take a write.
 *
 * <p>New content is refused while a reserve is still free, so that accepted writes can finish,
 * deletes can commit and packs can be compacted. Other programs can eat that reserve; a ballast
 * file is then given up to let deletes through.
 *
 * <p>After a failed sync the kernel may have dropped pages while reporting later syncs as good, so
 * no more writes are taken until a restart has read back what is really there.
 */
public final class Volume {
  private static final Logger LOG = LoggerFactory.getLogger(Volume.class);
  private static final int MIB = 1 << 20;
  private static final int BALLAST_MIB = 8;

  private final Disk disk;
  private final Path ballast;
  private final long totalBytes;
  private volatile @Nullable String fault;
  private volatile Runnable whenShort = () -> {};

  public Volume(Disk disk, DataDirectory directory) throws IOException {
    this.disk = disk;
    this.ballast = directory.ballast();
    this.totalBytes = disk.totalBytes();
  }

  public Disk disk() {
    return disk;
  }

  public long totalBytes() {
    return totalBytes;
  }

  /** The size at which a pack is sealed. */
  public long packBytes() {
    return Math.max(MIB / 4, Math.min(64L * MIB, totalBytes / 32));
  }

  /** What is left for new content, after the reserve. */
  public long freeBytes() throws VfsException {
    try {
      return Math.max(0, disk.freeBytes() - 2 * packBytes() - MIB);
    } catch (IOException e) {
      throw Failures.of(e);
    }
  }

  public boolean isShort() throws VfsException {
    return freeBytes() < packBytes();
  }

  /** Someone has deleted something. On a full disk, that asks for room as a refused write does. */
  public void deleted() throws VfsException {
    if (isShort()) {
      whenShort.run();
    }
  }

  /** Sets what runs, on the caller's thread, when a user needs room and there is none. */
  public void whenShort(Runnable listener) {
    whenShort = listener;
  }

  /** Throws unless {@code bytes} of new content can be taken now. */
  public void requireRoom(long bytes) throws VfsException {
    requireSound();
    if (freeBytes() <= bytes) {
      whenShort.run();
      throw Failures.diskFull(null);
    }
  }

  public void requireSound() throws VfsException {
    String message = fault;
    if (message != null) {
      throw new VfsException(Reason.UNAVAILABLE, message);
    }
  }

  public Optional<String> fault() {
    return Optional.ofNullable(fault);
  }

  /** Stops all writes, and returns the exception that says why. */
  public VfsException syncFailed(IOException cause) {
    String message =
        "The server's disk failed to sync ("
            + Failures.reason(cause)
            + "), so it takes no writes until it is restarted.";
    fault = message;
    LOG.error(message);
    return new VfsException(Reason.UNAVAILABLE, message, cause);
  }

  /** Whether the disk has no room left at all, not even the reserve. */
  boolean isExhausted() {
    try {
      return disk.freeBytes() < MIB;
    } catch (IOException e) {
      return false;
    }
  }

  /** Gives up the ballast, and returns whether there was any. */
  public synchronized boolean dropBallast() {
    try {
      return Files.deleteIfExists(ballast);
    } catch (IOException e) {
      return false;
    }
  }

  /** Lays the ballast if it is missing and there is room. */
  public synchronized void layBallast() throws IOException {
    if (Files.exists(ballast) || freeBytes() < 4L * BALLAST_MIB * MIB) {
      return;
    }
    // Random, because zeros take no room on a file system that compresses.
    byte[] block = new byte[MIB / 16];
    SplittableRandom random = new SplittableRandom();
    try (DiskFile file = disk.create(ballast)) {
      for (long at = 0; at < BALLAST_MIB * MIB; at += block.length) {
        random.nextBytes(block);
        file.write(ByteBuffer.wrap(block), at);
      }
    }
  }
}
