package pcss.supernode.streams;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.Channels;
import java.nio.channels.ReadableByteChannel;
import java.time.Duration;
import java.util.Set;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.link.Threads;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.FileHandle;

/**
 * One live publication. What arrives goes into the file first, and the encoder follows the file, so
 * a slow or failing encoder costs the recording nothing.
 */
final class Broadcast {
  private static final Logger LOG = LoggerFactory.getLogger(Broadcast.class);
  private static final Duration SAVE_EVERY = Duration.ofSeconds(5);

  private final VideoStore store;
  private final Jobs jobs;
  private final Video video;

  @GuardedBy("this")
  private long recorded;

  @GuardedBy("this")
  private boolean ended;

  /** Why the encoder would not even start on what is being sent. */
  private volatile @Nullable String refusal;

  Broadcast(VideoStore store, Jobs jobs, Video video) {
    this.store = store;
    this.jobs = jobs;
    this.video = video;
  }

  /** Returns when the body has ended. However it ends, all that arrived is saved. */
  void publish(Drive drive, DrivePath path, InputStream body) throws IOException {
    Run run = jobs.take(video);
    CompletableFuture<Void> recording = new CompletableFuture<>();
    boolean following = false;
    try (Closeable last = () -> end(recording);
        FileHandle file = drive.open(path, Set.of(FileHandle.Flag.WRITE), 0)) {
      FileHandle reader = drive.open(path, Set.of(FileHandle.Flag.READ), 0);
      Threads.named("pcss-live").newThread(() -> encode(run, reader, recording)).start();
      following = true;
      record(drive, body, file);
    } finally {
      if (!following) {
        jobs.finish(video);
      }
    }
  }

  private void record(Drive drive, InputStream body, FileHandle file) throws IOException {
    byte[] buffer = new byte[64 << 10];
    long savedAt = System.nanoTime();
    long size = 0;
    for (int count; (count = body.read(buffer)) >= 0; ) {
      String reason = refusal;
      if (reason != null) {
        throw new VfsException(Reason.INVALID, reason);
      }
      drive.requireAccess(true);
      file.write(size, ByteBuffer.wrap(buffer, 0, count));
      size += count;
      grown(size);
      if (System.nanoTime() - savedAt >= SAVE_EVERY.toNanos()) {
        save(file);
        savedAt = System.nanoTime();
      }
    }
  }

  /** A cluster's election must not end a broadcast. */
  private static void save(FileHandle file) throws VfsException {
    try {
      file.sync();
    } catch (VfsException e) {
      if (e.reason() != Reason.UNAVAILABLE) {
        throw e;
      }
    }
  }

  private synchronized void grown(long size) {
    recorded = size;
    notifyAll();
  }

  private void end(CompletableFuture<Void> recording) throws VfsException {
    try {
      jobs.endLive(video);
    } catch (VfsException e) {
      // A stream that was deleted meanwhile leaves its recording.
      if (e.reason() != Reason.NOT_FOUND) {
        throw e;
      }
    } finally {
      synchronized (this) {
        ended = true;
        notifyAll();
      }
      recording.complete(null);
    }
  }

  /** If this fails, the job stays, and is done from the recording once that is whole. */
  private void encode(Run run, FileHandle reader, CompletableFuture<Void> recording) {
    try (reader) {
      run.fromLive(follow(reader));
    } catch (IOException e) {
      run.verdict(e).ifPresent(this::encoderFailed);
    } finally {
      recording.join();
      jobs.finish(video);
    }
  }

  private void encoderFailed(String reason) {
    try {
      if (store.refresh(video).layout() == null) {
        refusal = reason;
      }
      LOG.warn("A live stream stopped: {}", reason);
    } catch (VfsException gone) {
      LOG.debug("A live stream was deleted: {}", gone.getMessage());
    }
  }

  /** How many bytes there are after a position, once there are any; 0 at the end. */
  private synchronized long awaitAfter(long position) throws VfsException {
    try {
      while (recorded == position && !ended) {
        wait();
      }
      return recorded - position;
    } catch (InterruptedException e) {
      throw Threads.interrupted(e);
    }
  }

  private InputStream follow(FileHandle reader) {
    return Channels.newInputStream(
        new ReadableByteChannel() {
          private long position;

          @Override
          public int read(ByteBuffer target) throws IOException {
            int count = (int) Math.min(target.remaining(), awaitAfter(position));
            if (count == 0) {
              return -1;
            }
            reader.read(position, target.limit(target.position() + count));
            position += count;
            return count;
          }

          @Override
          public boolean isOpen() {
            return true;
          }

          @Override
          public void close() {}
        });
  }
}
