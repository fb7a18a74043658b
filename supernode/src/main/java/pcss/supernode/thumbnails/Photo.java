package pcss.supernode.thumbnails;

import com.drew.imaging.ImageMetadataReader;
import com.drew.imaging.ImageProcessingException;
import com.drew.metadata.Directory;
import com.drew.metadata.Metadata;
import com.drew.metadata.exif.ExifIFD0Directory;
import com.drew.metadata.jpeg.JpegDirectory;
import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import java.util.Objects;
import javax.imageio.ImageIO;
import javax.imageio.ImageReadParam;
import javax.imageio.ImageReader;
import javax.imageio.stream.FileImageInputStream;
import javax.imageio.stream.ImageInputStream;
import org.jspecify.annotations.Nullable;

/** Decodes the first image of a file, small and upright. Runs only in the child JVM. */
final class Photo {
  private static final long MAX_PIXELS = 256_000_000;

  /** The decoder keeps all of a progressive JPEG outside the heap, at up to 8 bytes a pixel. */
  private static final long MAX_PROGRESSIVE_PIXELS = 64_000_000;

  private static final int PROGRESSIVE = 2;
  private static final long MAX_DECODED_PIXELS = 25_000_000;
  private static final int LEAST_DECODED_SIDE = 1280;

  private Photo() {}

  /** Takes the pixels from {@code file} and the tags from {@code original}. */
  static BufferedImage draw(Path file, Path original, int size) throws IOException {
    Metadata tags = tags(original);
    boolean progressive =
        tag(tags.getFirstDirectoryOfType(JpegDirectory.class), JpegDirectory.TAG_COMPRESSION_TYPE)
            == PROGRESSIVE;
    try (ImageInputStream input = open(file)) {
      ImageReader reader = ImageIO.getImageReaders(input).next();
      try {
        reader.setInput(input);
        int width = reader.getWidth(0);
        int height = reader.getHeight(0);
        if ((long) width * height > (progressive ? MAX_PROGRESSIVE_PIXELS : MAX_PIXELS)) {
          throw new IOException("The image has too many pixels.");
        }
        ImageReadParam options = reader.getDefaultReadParam();
        int step = step(width, height, size);
        options.setSourceSubsampling(step, step, 0, 0);
        Colours colours = Colours.of(reader.read(0, options), reader);
        BufferedImage small = Pixels.reduce(colours.samples(), Pixels.fit(width, height, size));
        return Pixels.turn(
            colours.toSrgb(small),
            tag(
                tags.getFirstDirectoryOfType(ExifIFD0Directory.class),
                ExifIFD0Directory.TAG_ORIENTATION));
      } finally {
        reader.dispose();
      }
    }
  }

  /** Hides the length, or the readers would refuse a blank page for being too well compressed. */
  private static ImageInputStream open(Path file) throws IOException {
    return new FileImageInputStream(file.toFile()) {
      @Override
      public long length() {
        return -1;
      }
    };
  }

  /** Skipping pixels saves time and memory but aliases, so several are left to average for each. */
  private static int step(int width, int height, int size) {
    int forTime = Math.max(width, height) / Math.max(2 * size, LEAST_DECODED_SIDE);
    int forMemory = (int) Math.ceil(Math.sqrt((double) width * height / MAX_DECODED_PIXELS));
    return Math.max(1, Math.max(forTime, forMemory));
  }

  /** Damaged tags do not spoil a picture. */
  private static Metadata tags(Path file) {
    try {
      return ImageMetadataReader.readMetadata(file.toFile());
    } catch (IOException | ImageProcessingException | RuntimeException damaged) {
      return new Metadata();
    }
  }

  private static int tag(@Nullable Directory group, int tag) {
    return group == null ? 0 : Objects.requireNonNullElse(group.getInteger(tag), 0);
  }
}
