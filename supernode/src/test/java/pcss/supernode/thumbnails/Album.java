package pcss.supernode.thumbnails;

import static java.util.Objects.requireNonNull;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.util.Optional;
import java.util.OptionalLong;
import javax.imageio.ImageIO;
import pcss.vfs.DrivePath;
import pcss.vfs.Precondition;
import pcss.vfs.drive.Download;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/** A real storage with one drive and its thumbnails. */
final class Album implements Closeable {
  final Storage storage;
  final Drive drive;
  final Thumbnails thumbnails;
  private int files;

  Album(Path directory) throws IOException {
    storage = Storage.open(directory);
    drive = storage.createDrive("album", OptionalLong.empty());
    thumbnails = Thumbnails.open(storage);
  }

  /** The samples were written by Pillow, so that no reader is tested against its own writer. */
  static byte[] sample(String name) throws IOException {
    try (InputStream in = requireNonNull(Album.class.getResourceAsStream(name), name)) {
      return in.readAllBytes();
    }
  }

  static byte[] encode(BufferedImage image, String format) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    assertThat(ImageIO.write(image, format, bytes)).isTrue();
    return bytes.toByteArray();
  }

  static void assertColour(BufferedImage image, int x, int y, Color expected, int tolerance) {
    Color actual = new Color(image.getRGB(x, y), true);
    assertThat(actual.getRGBComponents(null))
        .as("%s at %d,%d", actual, x, y)
        .containsExactly(expected.getRGBComponents(null), within(tolerance / 255f));
  }

  static String shape(BufferedImage image) {
    return image.getWidth() + "x" + image.getHeight();
  }

  DrivePath put(byte[] bytes) throws IOException {
    DrivePath path = DrivePath.parse("/" + files++);
    put(path, bytes);
    return path;
  }

  void put(DrivePath path, byte[] bytes) throws IOException {
    drive.put(path, new ByteArrayInputStream(bytes), bytes.length, Precondition.NONE, null);
  }

  Optional<Thumbnail> ask(Thumbnails source, DrivePath path, int size) throws IOException {
    try (Download file = drive.read(path)) {
      return source.of(file, size);
    }
  }

  Optional<Thumbnail> thumbnail(byte[] file) throws IOException {
    return ask(thumbnails, put(file), 256);
  }

  BufferedImage picture(byte[] file, int size) throws IOException {
    byte[] bytes = ask(thumbnails, put(file), size).orElseThrow().bytes();
    return ImageIO.read(new ByteArrayInputStream(bytes));
  }

  @Override
  public void close() throws IOException {
    thumbnails.close();
    storage.close();
  }
}
