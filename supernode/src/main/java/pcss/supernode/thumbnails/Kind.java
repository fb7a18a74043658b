package pcss.supernode.thumbnails;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.Optional;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Download;

/** The files that can have a picture, told by their first bytes and never by name. */
enum Kind {
  IMAGE("\377\330\377|\211PNG|GIF8[79]a|BM.{12}[\14-\174]\\x00{3}|II[*+]\\x00|MM\\x00[*+]", null),
  WEBP("RIFF....WEBP", null),
  MP4("....(ftyp|moov|mdat|wide)", "mov"),
  MATROSKA("\032\105\337\243", "matroska"),
  AVI("RIFF....AVI ", "avi"),
  ASF("\060\046\262\165", "asf"),
  FLV("FLV\001", "flv"),
  OGG("OggS", "ogg"),
  MPEG("\\x00\\x00\001\272", "mpeg"),
  TRANSPORT_STREAM("(?=.*\\x00)((G.{187}){4}|(....G.{187}){4})", "mpegts"),
  MP3("ID3[\002-\004]", "mp3"),
  FLAC("fLaC", "flac"),
  PDF("(\357\273\277)?\\s*%PDF-", null);

  /** Enough to get past the list of a large photo's tiles. */
  private static final int HEAD_BYTES = 64 << 10;

  private static final long MAX_WHOLE_BYTES = 256 << 20;

  private final Pattern start;

  /** ffmpeg's name for the container, or null if the child JVM reads the file. */
  final @Nullable String demuxer;

  Kind(String start, @Nullable String demuxer) {
    this.start = Pattern.compile(start, Pattern.DOTALL);
    this.demuxer = demuxer;
  }

  /** Empty if the file is of no known kind, too large for its kind, or needs a missing ffmpeg. */
  static Optional<Kind> of(Download file) throws VfsException {
    String head = ISO_8859_1.decode(file.next(0, HEAD_BYTES)).toString();
    return Stream.of(values())
        .filter(kind -> kind.start.matcher(head).lookingAt())
        .findFirst()
        .filter(
            kind ->
                kind.demuxer == null
                    ? file.entry().size() <= MAX_WHOLE_BYTES
                    : Ffmpeg.find().isPresent() && !isTiled(head));
  }

  /** Of a HEIC or AVIF photo that is stored as a grid, ffmpeg would show a single tile. */
  private static boolean isTiled(String head) {
    return head.contains("infe") && head.contains("\0\0grid");
  }
}
