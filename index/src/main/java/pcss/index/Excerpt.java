package pcss.index;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.util.Arrays;
import java.util.regex.Pattern;
import pcss.vfs.drive.Download;

/** Takes from a stored file the bytes that its format needs, and no more than the limits allow. */
final class Excerpt {
  /** The most text kept of one file. */
  static final int MAX_CHARS = 2_000_000;

  private static final int MIB = 1 << 20;
  private static final int MAX_PLAIN_BYTES = 6 * MIB;
  private static final int MAX_MARKUP_BYTES = 16 * MIB;
  private static final int MAX_DOCUMENT_BYTES = 256 * MIB;
  static final int MAX_TAG_BYTES = 4 * MIB;
  private static final int ID3V1_BYTES = 128;

  /** A terminal's escape sequence, whose last letter would join the word after it. */
  private static final Pattern COLOUR_CODE = Pattern.compile("\\e\\[[0-9;?]*+[A-Za-z]");

  private Excerpt() {}

  static Format format(Download file) throws IOException {
    Format format = Format.sniff(file.entry().name(), head(file, Format.SNIFF_BYTES));
    boolean needsAll = format == Format.DOCUMENT || format == Format.PNG;
    return needsAll && file.entry().size() > MAX_DOCUMENT_BYTES ? Format.OPAQUE : format;
  }

  static String plainText(Download file) throws IOException {
    String decoded = Encodings.decode(head(file, MAX_PLAIN_BYTES)).orElse("");
    String text = decoded.indexOf(0x1B) < 0 ? decoded : COLOUR_CODE.matcher(decoded).replaceAll("");
    return text.substring(0, Math.min(text.length(), MAX_CHARS));
  }

  /** Writes the parts that a parser will look at into the empty file {@code to}. */
  static void spool(Download file, Format format, FileChannel to) throws IOException {
    long size = file.entry().size();
    switch (format) {
      case JPEG -> copy(file, 0, MIB, to);
      case HTML -> copy(file, 0, MAX_MARKUP_BYTES, to);
      case FLAC, VORBIS, OPUS -> copy(file, 0, MAX_TAG_BYTES, to);
      case MP3 -> {
        copy(file, 0, MAX_TAG_BYTES, to);
        copy(file, Math.max(MAX_TAG_BYTES, size - ID3V1_BYTES), size, to);
      }
      case PHOTO, MP4_AUDIO -> {
        // Tags lie near either end and are found by offset, so the middle becomes a hole.
        long tail = Math.max(MAX_TAG_BYTES, size - MAX_TAG_BYTES);
        copy(file, 0, MAX_TAG_BYTES, to);
        copy(file, tail, size, to.position(tail));
      }
      default -> copy(file, 0, MAX_DOCUMENT_BYTES, to);
    }
  }

  private static void copy(Download file, long from, long end, FileChannel to) throws IOException {
    for (long at = from; at < Math.min(end, file.entry().size()); ) {
      ByteBuffer bytes = file.next(at, (int) Math.min(end - at, MIB));
      if (!bytes.hasRemaining()) {
        return;
      }
      while (bytes.hasRemaining()) {
        at += to.write(bytes);
      }
    }
  }

  private static byte[] head(Download file, int limit) throws IOException {
    ByteBuffer head = ByteBuffer.allocate((int) Math.min(limit, file.entry().size()));
    while (head.hasRemaining()) {
      ByteBuffer bytes = file.next(head.position(), head.remaining());
      if (!bytes.hasRemaining()) {
        return Arrays.copyOf(head.array(), head.position());
      }
      head.put(bytes);
    }
    return head.array();
  }
}
