package pcss.supernode.thumbnails;

import java.awt.image.BufferedImage;
import java.awt.image.Raster;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.util.stream.IntStream;
import javax.imageio.IIOImage;
import javax.imageio.ImageIO;
import javax.imageio.ImageWriteParam;
import javax.imageio.ImageWriter;
import javax.imageio.stream.ImageOutputStream;
import javax.imageio.stream.MemoryCacheImageOutputStream;
import pcss.index.child.ChildLoop;

/**
 * The child JVM that decodes pictures. A request is a {@link Subject}, a space and a size; the
 * answer is a JPEG, a PNG, or no bytes.
 */
final class PainterMain implements ChildLoop.Work {
  private static final float JPEG_QUALITY = 0.85f;

  /** What to draw. */
  enum Subject {
    IMAGE,
    /** The frame, turned as the file's tags say. */
    DECODED_IMAGE,
    FRAME,
    PDF
  }

  public static void main(String[] args) throws IOException, InterruptedException {
    ChildLoop.serve(args, PainterMain::new);
  }

  /** Where ffmpeg's PNG of a file is. */
  static Path frameOf(Path file) {
    return file.resolveSibling("frame");
  }

  @Override
  public byte[] answer(Path file, String request) {
    int space = request.indexOf(' ');
    int size = Integer.parseInt(request.substring(space + 1));
    try {
      return encode(
          switch (Subject.valueOf(request.substring(0, space))) {
            case IMAGE -> Photo.draw(file, file, size);
            case DECODED_IMAGE -> Photo.draw(frameOf(file), file, size);
            case FRAME -> Photo.draw(frameOf(file), frameOf(file), size);
            case PDF -> FirstPage.draw(file, size);
          });
    } catch (IOException | RuntimeException | StackOverflowError | LinkageError unreadable) {
      // A LinkageError is from a Java that lacks its imaging libraries.
      return new byte[0];
    }
  }

  private static byte[] encode(BufferedImage image) throws IOException {
    boolean opaque = isOpaque(image);
    ImageWriter writer = ImageIO.getImageWritersByFormatName(opaque ? "jpeg" : "png").next();
    ImageWriteParam options = writer.getDefaultWriteParam();
    if (opaque) {
      options.setCompressionMode(ImageWriteParam.MODE_EXPLICIT);
      options.setCompressionQuality(JPEG_QUALITY);
    }
    BufferedImage plain =
        Pixels.copy(image, opaque ? BufferedImage.TYPE_3BYTE_BGR : BufferedImage.TYPE_INT_ARGB);
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (ImageOutputStream out = new MemoryCacheImageOutputStream(bytes)) {
      writer.setOutput(out);
      writer.write(null, new IIOImage(plain, null, null), options);
    } finally {
      writer.dispose();
    }
    return bytes.toByteArray();
  }

  private static boolean isOpaque(BufferedImage image) {
    Raster alpha = image.getAlphaRaster();
    return alpha == null
        || IntStream.of(
                alpha.getSamples(0, 0, image.getWidth(), image.getHeight(), 0, (int[]) null))
            .allMatch(sample -> sample == 255);
  }
}
