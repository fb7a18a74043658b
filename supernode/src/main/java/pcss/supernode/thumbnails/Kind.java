package pcss.supernode.thumbnails;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import pcss.streaming.media.Container;
import pcss.streaming.media.Ffmpeg;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Download;

/** The files that can have a picture, told by their first bytes and never by name. */
enum Kind {
  IMAGE("\377\330\377|\211PNG|GIF8[79]a|BM.{12}[\14-\174]\\x00{3}|II[*+]\\x00|MM\\x00[*+]"),
  WEBP("RIFF....WEBP"),
  PDF("(\357\273\277)?\\s*%PDF-"),
  /** Anything else, if it is a {@link Container}; ffmpeg reads it, and not the child JVM. */
  MEDIA("");

  /** Enough to get past the list of a large photo's tiles. */
  private static final int HEAD_BYTES = 64 << 10;

  private static final long MAX_WHOLE_BYTES = 256 << 20;

  private final Pattern start;

  Kind(String start) {
    this.start = Pattern.compile(start, Pattern.DOTALL);
  }

  /** Empty if the file is of no known kind, too large for its kind, or needs a missing ffmpeg. */
  static Optional<Kind> of(Download file) throws VfsException {
    String head = ISO_8859_1.decode(file.next(0, HEAD_BYTES)).toString();
    boolean media = container(file).isPresent();
    return Stream.of(values())
        .filter(kind -> kind.start.matcher(head).lookingAt())
        .findFirst()
        .filter(
            kind ->
                kind != MEDIA
                    ? file.entry().size() <= MAX_WHOLE_BYTES
                    : media && Ffmpeg.find().isPresent() && !isTiled(head));
  }

  static Optional<Container> container(Download file) throws VfsException {
    ByteBuffer start = file.next(0, Container.HEAD_BYTES);
    byte[] head = new byte[start.remaining()];
    start.get(head);
    return Container.of(head);
  }

  /** Of a HEIC or AVIF photo that is stored as a grid, ffmpeg would show a single tile. */
  private static boolean isTiled(String head) {
    return head.contains("infe") && head.contains("\0\0grid");
  }
}
