package pcss.supernode.thumbnails;

import java.awt.image.BufferedImage;
import java.io.IOException;
import java.nio.file.Path;
import org.apache.pdfbox.Loader;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.font.FontMappers;
import org.apache.pdfbox.rendering.PDFRenderer;
import pcss.index.BundledFont;

/** Draws the first page of a PDF, with none of the machine's fonts. Runs only in the child JVM. */
final class FirstPage {
  /** Thin lines and small print look better reduced from this size than drawn smaller. */
  private static final int LEAST_CANVAS = 1024;

  static {
    FontMappers.set(new BundledFont());
  }

  private FirstPage() {}

  static BufferedImage draw(Path file, int size) throws IOException {
    try (PDDocument document = Loader.loadPDF(file.toFile())) {
      PDRectangle page = document.getPage(0).getCropBox();
      PDFRenderer renderer = new PDFRenderer(document);
      renderer.setSubsamplingAllowed(true);
      // The half keeps the renderer's rounding down from losing a pixel.
      float scale =
          (Math.max(size, LEAST_CANVAS) + 0.5f) / Math.max(page.getWidth(), page.getHeight());
      BufferedImage drawn = renderer.renderImage(0, scale);
      return Pixels.reduce(drawn, Pixels.fit(drawn.getWidth(), drawn.getHeight(), size));
    }
  }
}
