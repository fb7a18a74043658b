package pcss.supernode.thumbnails;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.SPARSE;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.Closeable;
import java.io.IOException;
import java.nio.channels.FileChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.Optional;
import pcss.index.child.ChildJvm;
import pcss.streaming.media.Ffmpeg;
import pcss.supernode.thumbnails.PainterMain.Subject;
import pcss.vfs.drive.Download;

/** Has child processes make one thumbnail at a time. Any thread may close it. */
final class Maker implements Closeable {
  private static final ChildJvm.Program PAINTER =
      new ChildJvm.Program(PainterMain.class, 384, Shelf.MAX_ITEM_BYTES, false);
  private static final Duration IDLE_TIME = Duration.ofMinutes(1);

  /** A video's first second is in its head, and its index at one end or the other. */
  private static final long HEAD_BYTES = 32 << 20;

  private static final long TAIL_BYTES = 16 << 20;

  /** Java decodes WebP several times slower than ffmpeg, which matters from about here. */
  private static final long LARGE_WEBP_BYTES = 100_000;

  private static final byte[] NO_PICTURE = {};

  private final ChildJvm painter;
  private final FrameGrabber ffmpeg;

  Maker(Path folder, Duration timeLimit) {
    painter = new ChildJvm(PAINTER, folder, timeLimit, IDLE_TIME);
    ffmpeg = new FrameGrabber(timeLimit);
  }

  /**
   * A JPEG or PNG, or no bytes if the file has no picture that can be read.
   *
   * @throws IOException if the file is not to blame
   */
  byte[] make(Download file, Kind kind, int size) throws IOException {
    Path input = painter.input();
    try {
      copy(file, kind == Kind.MEDIA ? HEAD_BYTES : file.entry().size(), input);
      Optional<Subject> subject = prepare(file, kind, input, size);
      return subject.isEmpty()
          ? NO_PICTURE
          : painter.ask(subject.get() + " " + size).orElse(NO_PICTURE);
    } finally {
      Files.deleteIfExists(input);
      Files.deleteIfExists(PainterMain.frameOf(input));
    }
  }

  private Optional<Subject> prepare(Download file, Kind kind, Path input, int size)
      throws IOException {
    Path frame = PainterMain.frameOf(input);
    if (kind == Kind.MEDIA) {
      return ffmpeg.saveFrame(input, Kind.container(file).orElseThrow().demuxer(), size, frame)
          ? Optional.of(Subject.FRAME)
          : Optional.empty();
    } else if (kind == Kind.WEBP
        && Files.size(input) > LARGE_WEBP_BYTES
        && Ffmpeg.find().isPresent()
        && ffmpeg.saveWebp(input, 2 * size, frame)) {
      return Optional.of(Subject.DECODED_IMAGE);
    }
    return Optional.of(kind == Kind.PDF ? Subject.PDF : Subject.IMAGE);
  }

  /** Leaves a hole between the file's head and its tail. */
  private static void copy(Download file, long head, Path target) throws IOException {
    long size = file.entry().size();
    try (FileChannel copy = FileChannel.open(target, CREATE_NEW, WRITE, SPARSE)) {
      copyRange(file, 0, Math.min(head, size), copy);
      copyRange(file, Math.max(head, size - TAIL_BYTES), size, copy);
    }
  }

  private static void copyRange(Download file, long start, long end, FileChannel copy)
      throws IOException {
    for (long position = start; position < end; ) {
      position +=
          copy.write(file.next(position, (int) Math.min(end - position, 1 << 18)), position);
    }
  }

  @Override
  public void close() {
    ffmpeg.close();
    painter.close();
  }
}
