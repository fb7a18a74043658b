package pcss.supernode.streams;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.FileSystemException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.StandardOpenOption;
import java.util.Objects;
import java.util.Optional;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import pcss.streaming.encoding.Encoder;
import pcss.streaming.media.Container;
import pcss.streaming.segments.Layout;
import pcss.streaming.segments.Segment;
import pcss.supernode.cluster.Fellows;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Download;
import pcss.vfs.drive.Storage;

/**
 * One node's turn at a job: it stores what an encoder makes, until that ends or the job is lost.
 */
final class Run implements Closeable {
  /** Layers can be made again, so they leave the last of a disk to what cannot. */
  private static final long SPARE_BYTES = 256 << 20;

  private final VideoStore store;
  private final Fellows fellows;
  private final Video video;
  private final Reel reel;
  private volatile @Nullable Encoder encoder;
  private volatile boolean closed;

  Run(VideoStore store, Fellows fellows, Video video) {
    this.store = store;
    this.fellows = fellows;
    this.video = video;
    this.reel = new Reel(store.storage().drive(video.drive()));
  }

  /** Encodes the file, from the first segment that is missing. */
  void fromFile() throws IOException {
    Path copy = Files.createTempFile(scratch(), "stream", ".video");
    try {
      spool(copy);
      storeAll(Encoder.ofFile(copy, scratch(), video.layout(), reel.count(video)));
    } finally {
      Files.deleteIfExists(copy);
    }
  }

  /** Encodes a recording as it grows. Its end must come after the stream has got its source. */
  void fromLive(InputStream recording) throws IOException {
    storeAll(Encoder.ofLive(recording, scratch()));
  }

  private Path scratch() {
    return store.storage().directory().resolve("tmp");
  }

  /** ffmpeg must seek in most containers, and may open nothing but a local file. */
  private void spool(Path copy) throws IOException {
    try (Download file =
        store
            .storage()
            .drive(video.owner())
            .read(video.entry())
            .orElseThrow(() -> VfsException.notFound("The file"))) {
      if (!video.shows(file.entry())) {
        throw new IOException("The file has changed since its stream was asked for.");
      }
      ByteBuffer head = file.next(0, Container.HEAD_BYTES);
      byte[] start = new byte[head.remaining()];
      head.get(start);
      // Of what is no video, the start is enough for the encoder to say so.
      long size = Container.of(start).isPresent() ? file.entry().size() : start.length;
      requireRoom(size);
      try (FileChannel out = FileChannel.open(copy, StandardOpenOption.WRITE)) {
        for (long done = 0; done < size; ) {
          requireOpen();
          done += out.write(file.next(done, 1 << 20));
        }
      }
    }
  }

  private void storeAll(Encoder from) throws IOException {
    Layout layout;
    try (from) {
      encoder = from;
      requireOpen();
      layout = from.layout();
      store.update(video, now -> now.with(layout, fellows.self().id()));
      limitToQuota();
      for (Segment segment = from.next(); segment != null; segment = from.next()) {
        requireJob();
        requireRoom(0);
        reel.add(segment);
      }
    }
    int count = reel.count(video);
    if (count == 0) {
      throw new IOException("The video has no picture.");
    }
    double last =
        reel.read(layout, count - 1, 1).pictureCount() / (double) layout.framesPerSecond();
    store.update(video, now -> now.ready(count, (count - 1.0) * Layout.SEGMENT_SECONDS + last));
  }

  /** A user's streams together may be as large as that user's quota, beside the files. */
  private void limitToQuota() throws VfsException {
    Storage storage = store.storage();
    OptionalLong room = storage.drive(video.owner()).usage().quota();
    if (room.isPresent()) {
      AtomicLong left = new AtomicLong(room.getAsLong());
      store.forEach(
          other -> {
            if (other.owner() == video.owner()
                && other.drive() != video.drive()
                && store.hasLayers(other)) {
              left.addAndGet(-storage.drive(other.drive()).usage().used());
            }
          });
      room = OptionalLong.of(Math.max(0, left.get()));
    }
    if (!room.equals(storage.drive(video.drive()).usage().quota())) {
      storage.drive(video.drive()).setQuota(room);
    }
  }

  private void requireRoom(long bytes) throws IOException {
    if (store.storage().holdings().freeBytes() < bytes + SPARE_BYTES) {
      throw new IOException("The server's disk is too full to encode this video.");
    }
  }

  /** Throws {@code CONFLICT} if another node has taken the job over. */
  private void requireJob() throws VfsException {
    String self = fellows.self().id();
    VideoStore.Job job =
        store
            .job(video.entry())
            .filter(now -> now.node().equals(self) || now.node().equals(Fellows.ALONE))
            .orElseThrow(() -> new VfsException(Reason.CONFLICT, "Another node has the job."));
    if (!job.node().equals(self)) {
      // This node has been given an id since it took the job.
      store.assign(job, self);
    }
  }

  /** What to tell the user of a failure; empty if the job should simply be left or tried again. */
  Optional<String> verdict(IOException failure) {
    if (closed) {
      return Optional.empty();
    } else if (!(failure instanceof VfsException refusal)) {
      return Optional.of(
          failure instanceof FileSystemException
              ? "The server cannot write its temporary files."
              : Objects.requireNonNullElse(failure.getMessage(), "The encoder stopped."));
    } else {
      return switch (refusal.reason()) {
        case UNAVAILABLE, CONFLICT -> Optional.empty();
        case QUOTA_EXCEEDED ->
            Optional.of("The owner's streams are as large as the quota; delete some of them.");
        default -> Optional.ofNullable(refusal.getMessage());
      };
    }
  }

  private void requireOpen() throws IOException {
    if (closed) {
      throw new IOException("The server is stopping.");
    }
  }

  /** Ends the run soon, from any thread, and leaves the job as it is. */
  @Override
  public void close() {
    closed = true;
    Encoder running = encoder;
    if (running != null) {
      running.close();
    }
  }
}
