package pcss.supernode.thumbnails;

import static java.awt.image.BufferedImage.TYPE_INT_ARGB_PRE;

import java.awt.AlphaComposite;
import java.awt.Dimension;
import java.awt.Graphics2D;
import java.awt.geom.AffineTransform;
import java.awt.image.BufferedImage;
import java.awt.image.DataBufferInt;
import java.nio.IntBuffer;
import java.util.Arrays;

/** Scales and turns images. Runs only in the child JVM. */
final class Pixels {
  private Pixels() {}

  /** The same shape with no side over {@code size}, and never larger. */
  static Dimension fit(int width, int height, int size) {
    double scale = Math.min(1, (double) size / Math.max(width, height));
    return new Dimension(
        (int) Math.max(1, Math.round(width * scale)),
        (int) Math.max(1, Math.round(height * scale)));
  }

  /**
   * Makes each pixel the mean of the area that it covers. Java's interpolation looks only at the
   * nearest pixels, which turns fine lines into bands. Alpha is premultiplied, so that the colour
   * of unseen pixels does not bleed into edges.
   */
  static BufferedImage reduce(BufferedImage image, Dimension target) {
    int width = image.getWidth();
    int height = image.getHeight();
    BufferedImage result = new BufferedImage(target.width, target.height, TYPE_INT_ARGB_PRE);
    float[] sums = new float[4 * width];
    for (int y = 0; y < target.height; y++) {
      double top = (double) y * height / target.height;
      double bottom = (y + 1.0) * height / target.height;
      Arrays.fill(sums, 0);
      for (int row = (int) top; row < bottom; row++) {
        int[] pixels = data(copy(image.getSubimage(0, row, width, 1), TYPE_INT_ARGB_PRE));
        add(pixels, share(row, top, bottom), sums);
      }
      reduceRow(sums, IntBuffer.wrap(data(result), y * target.width, target.width));
    }
    return result;
  }

  private static void add(int[] pixels, float share, float[] sums) {
    for (int x = 0; x < pixels.length; x++) {
      int pixel = pixels[x];
      sums[4 * x] += share * (pixel >>> 24);
      sums[4 * x + 1] += share * (pixel >> 16 & 0xff);
      sums[4 * x + 2] += share * (pixel >> 8 & 0xff);
      sums[4 * x + 3] += share * (pixel & 0xff);
    }
  }

  private static void reduceRow(float[] sums, IntBuffer target) {
    int width = sums.length / 4;
    int count = target.remaining();
    for (int x = 0; x < count; x++) {
      double left = (double) x * width / count;
      double right = (x + 1.0) * width / count;
      float alpha = 0.5f;
      float red = 0.5f;
      float green = 0.5f;
      float blue = 0.5f;
      for (int column = (int) left; column < right; column++) {
        float share = share(column, left, right);
        alpha += share * sums[4 * column];
        red += share * sums[4 * column + 1];
        green += share * sums[4 * column + 2];
        blue += share * sums[4 * column + 3];
      }
      target.put((int) alpha << 24 | (int) red << 16 | (int) green << 8 | (int) blue);
    }
  }

  /** How much of the span from {@code start} to {@code end} one pixel covers. */
  private static float share(int pixel, double start, double end) {
    return (float) ((Math.min(pixel + 1, end) - Math.max(pixel, start)) / (end - start));
  }

  private static int[] data(BufferedImage image) {
    return ((DataBufferInt) image.getRaster().getDataBuffer()).getData();
  }

  /** Undoes an EXIF orientation. Any value but 2 to 8 means upright. */
  static BufferedImage turn(BufferedImage image, int orientation) {
    int w = image.getWidth();
    int h = image.getHeight();
    int type = image.getType();
    return switch (orientation) {
      case 2 -> draw(image, new AffineTransform(-1, 0, 0, 1, w, 0), w, h, type);
      case 3 -> draw(image, new AffineTransform(-1, 0, 0, -1, w, h), w, h, type);
      case 4 -> draw(image, new AffineTransform(1, 0, 0, -1, 0, h), w, h, type);
      case 5 -> draw(image, new AffineTransform(0, 1, 1, 0, 0, 0), h, w, type);
      case 6 -> draw(image, new AffineTransform(0, 1, -1, 0, h, 0), h, w, type);
      case 7 -> draw(image, new AffineTransform(0, -1, -1, 0, h, w), h, w, type);
      case 8 -> draw(image, new AffineTransform(0, -1, 1, 0, 0, w), h, w, type);
      default -> image;
    };
  }

  static BufferedImage copy(BufferedImage image, int type) {
    return draw(image, new AffineTransform(), image.getWidth(), image.getHeight(), type);
  }

  private static BufferedImage draw(
      BufferedImage image, AffineTransform transform, int width, int height, int type) {
    BufferedImage result = new BufferedImage(width, height, type);
    Graphics2D graphics = result.createGraphics();
    graphics.setComposite(AlphaComposite.Src);
    graphics.drawImage(image, transform, null);
    graphics.dispose();
    return result;
  }
}
