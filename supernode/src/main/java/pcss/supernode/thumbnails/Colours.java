package pcss.supernode.thumbnails;

import java.awt.color.CMMException;
import java.awt.color.ColorSpace;
import java.awt.color.ICC_ColorSpace;
import java.awt.color.ICC_Profile;
import java.awt.image.BufferedImage;
import java.awt.image.ColorConvertOp;
import java.awt.image.ColorModel;
import java.awt.image.ComponentColorModel;
import java.awt.image.WritableRaster;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.zip.InflaterInputStream;
import javax.imageio.ImageReader;
import javax.imageio.metadata.IIOMetadataNode;
import org.jspecify.annotations.Nullable;

/**
 * An image split from its colour profile, so that the slow conversion can wait until it is small.
 *
 * @param samples an image that Java draws without changing its values
 * @param space what those values mean, if not sRGB
 */
record Colours(BufferedImage samples, @Nullable ColorSpace space) {
  private static final ColorSpace SRGB = ColorSpace.getInstance(ColorSpace.CS_sRGB);
  private static final String PNG_METADATA = "javax_imageio_png_1.0";
  private static final int MAX_PROFILE_BYTES = 4 << 20;

  static Colours of(BufferedImage image, ImageReader reader) throws IOException {
    ColorModel model = image.getColorModel();
    ColorSpace space = model.getColorSpace();
    if (space.isCS_sRGB() || !(model instanceof ComponentColorModel)) {
      return new Colours(image, pngSpace(reader));
    } else if (space.getType() == ColorSpace.TYPE_RGB) {
      return new Colours(relabel(model, image.getRaster()), space);
    } else if (space.getType() == ColorSpace.TYPE_GRAY) {
      return new Colours(grey(image), null);
    } else if (space.getType() == ColorSpace.TYPE_CMYK
        && !(space instanceof ICC_ColorSpace)
        && !model.hasAlpha()) {
      return new Colours(idealInks(image), null);
    }
    int type = model.hasAlpha() ? BufferedImage.TYPE_INT_ARGB : BufferedImage.TYPE_INT_RGB;
    BufferedImage converted = new BufferedImage(image.getWidth(), image.getHeight(), type);
    return new Colours(new ColorConvertOp(null).filter(image, converted), null);
  }

  /** CMYK without a profile, which {@link ColorConvertOp} takes microseconds a pixel for. */
  private static BufferedImage idealInks(BufferedImage image) {
    int width = image.getWidth();
    float full = (1L << image.getColorModel().getComponentSize(0)) - 1;
    BufferedImage result =
        new BufferedImage(width, image.getHeight(), BufferedImage.TYPE_3BYTE_BGR);
    int[] inks = new int[4 * width];
    int[] light = new int[3 * width];
    for (int y = 0; y < image.getHeight(); y++) {
      image.getRaster().getPixels(0, y, width, 1, inks);
      for (int x = 0; x < width; x++) {
        float white = 255 * (1 - inks[4 * x + 3] / full);
        for (int band = 0; band < 3; band++) {
          light[3 * x + band] = Math.round(white * (1 - inks[4 * x + band] / full));
        }
      }
      result.getRaster().setPixels(0, y, width, 1, light);
    }
    return result;
  }

  /** Java takes grey for linear and brightens it, except in its two standard layouts. */
  private static BufferedImage grey(BufferedImage image) {
    if (image.getType() != BufferedImage.TYPE_CUSTOM) {
      return image;
    }
    ColorModel model = image.getColorModel();
    int[] bands = model.hasAlpha() ? new int[] {0, 0, 0, 1} : new int[] {0, 0, 0};
    return relabel(
        model,
        image
            .getRaster()
            .createWritableChild(0, 0, image.getWidth(), image.getHeight(), 0, 0, bands));
  }

  private static BufferedImage relabel(ColorModel model, WritableRaster raster) {
    int[] bits = new int[raster.getNumBands()];
    Arrays.fill(bits, model.getComponentSize(0));
    boolean premultiplied = model.isAlphaPremultiplied();
    ColorModel plain =
        new ComponentColorModel(
            SRGB,
            bits,
            model.hasAlpha(),
            premultiplied,
            model.getTransparency(),
            model.getTransferType());
    return new BufferedImage(plain, raster, premultiplied, null);
  }

  /** Of the readers, only PNG's ignores an embedded profile. */
  private static @Nullable ColorSpace pngSpace(ImageReader reader) throws IOException {
    if (!reader.getFormatName().equals("png")) {
      return null;
    }
    try {
      IIOMetadataNode tree = (IIOMetadataNode) reader.getImageMetadata(0).getAsTree(PNG_METADATA);
      if (tree.getElementsByTagName("iCCP").item(0) instanceof IIOMetadataNode chunk) {
        byte[] packed = (byte[]) chunk.getUserObject();
        try (InputStream profile = new InflaterInputStream(new ByteArrayInputStream(packed))) {
          ColorSpace space =
              new ICC_ColorSpace(ICC_Profile.getInstance(profile.readNBytes(MAX_PROFILE_BYTES)));
          return space.getType() == ColorSpace.TYPE_RGB ? space : null;
        }
      }
      return null;
    } catch (IOException | IllegalArgumentException | CMMException damagedProfile) {
      return null;
    }
  }

  /** Converts a reduced copy of {@link #samples}. A profile that does not work is ignored. */
  BufferedImage toSrgb(BufferedImage small) {
    if (space == null) {
      return small;
    }
    BufferedImage result = Pixels.copy(small, BufferedImage.TYPE_INT_ARGB);
    BufferedImage opaque =
        new BufferedImage(small.getWidth(), small.getHeight(), BufferedImage.TYPE_INT_RGB);
    WritableRaster colours =
        result
            .getRaster()
            .createWritableChild(
                0, 0, small.getWidth(), small.getHeight(), 0, 0, new int[] {0, 1, 2});
    WritableRaster work = opaque.getRaster();
    work.setRect(colours);
    try {
      colours.setRect(new ColorConvertOp(space, SRGB, null).filter(work, work));
      return result;
    } catch (CMMException | IllegalArgumentException damagedProfile) {
      return small;
    }
  }
}
