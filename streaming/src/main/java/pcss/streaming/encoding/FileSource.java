package pcss.streaming.encoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.EOFException;
import java.io.IOException;
import java.io.RandomAccessFile;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import pcss.streaming.media.Container;
import pcss.streaming.media.Ffmpeg;

/** A video in a local file. */
final class FileSource implements Source {
  private static final int MAX_BOXES = 1000;

  private final Path file;
  private final Container container;

  /** Refuses a file that is shorter than its container says, before any time is spent on it. */
  FileSource(Path file) throws IOException {
    this.file = file;
    try (RandomAccessFile bytes = new RandomAccessFile(file.toFile(), "r")) {
      byte[] head = new byte[(int) Math.min(bytes.length(), Container.HEAD_BYTES)];
      bytes.readFully(head);
      container = Source.container(head);
      if (statedLength(container, bytes) > bytes.length()) {
        throw new EOFException();
      }
    } catch (EOFException e) {
      throw new EncodingException("The video is cut short: the end of its file is missing.", e);
    }
  }

  /** 0 if it states none, like a recording that was written as a stream and may end anywhere. */
  private static long statedLength(Container container, RandomAccessFile bytes) throws IOException {
    bytes.seek(Integer.BYTES);
    return switch (container) {
      case MP4 -> mp4Length(bytes);
      case MATROSKA -> {
        long header = Blocks.size(bytes);
        bytes.seek(bytes.getFilePointer() + Math.max(0, header));
        long segment = bytes.readInt() == Blocks.SEGMENT ? Blocks.size(bytes) : -1;
        yield segment < 0 ? 0 : bytes.getFilePointer() + segment;
      }
      case AVI -> Integer.reverseBytes(bytes.readInt());
      default -> 0;
    };
  }

  private static long mp4Length(RandomAccessFile bytes) throws IOException {
    long stated = 0;
    long position = 0;
    byte[] name = new byte[4];
    for (int box = 0; box < MAX_BOXES && position <= bytes.length() - 16; box++) {
      bytes.seek(position);
      long size = Integer.toUnsignedLong(bytes.readInt());
      bytes.readFully(name);
      size = size == 1 ? bytes.readLong() : size;
      String type = new String(name, ISO_8859_1);
      if (size < 8 || size > Long.MAX_VALUE - position || type.equals("moof")) {
        break;
      }
      position += size;
      // Some cameras append data that is not a box.
      stated = type.equals("mdat") || type.equals("moov") ? position : stated;
    }
    return stated;
  }

  @Override
  public boolean indexed() {
    return container == Container.MP4 || container == Container.MATROSKA;
  }

  @Override
  public List<String> arguments() {
    // A broadcast's sound is unknown until it starts, which may be late.
    List<String> arguments =
        new ArrayList<>(List.of("-analyzeduration", "60M", "-probesize", "128M"));
    arguments.addAll(Ffmpeg.reading(file, container.demuxer()));
    return arguments;
  }
}
