package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.security.GeneralSecurityException;
import java.util.Random;
import java.util.zip.ZipEntry;
import java.util.zip.ZipInputStream;
import java.util.zip.ZipOutputStream;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDPageContentStream;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.encryption.AccessPermission;
import org.apache.pdfbox.pdmodel.encryption.StandardProtectionPolicy;
import org.apache.pdfbox.pdmodel.font.PDType1Font;
import org.apache.pdfbox.pdmodel.font.Standard14Fonts;
import org.apache.pdfbox.pdmodel.graphics.form.PDFormXObject;
import org.apache.poi.poifs.crypt.EncryptionInfo;
import org.apache.poi.poifs.crypt.EncryptionMode;
import org.apache.poi.poifs.crypt.Encryptor;
import org.apache.poi.poifs.filesystem.POIFSFileSystem;

/** Documents for tests, sound and otherwise. */
final class Documents {
  private Documents() {}

  /** A file of the samples folder, whose README says how each was made. */
  static byte[] sample(String name) throws IOException {
    try (InputStream bytes = Documents.class.getResourceAsStream("/samples/" + name)) {
      return bytes.readAllBytes();
    }
  }

  static byte[] pdf(String text) throws IOException {
    try (PDDocument pdf = page(text)) {
      return save(pdf);
    }
  }

  /** With an empty password anyone can open it, as is usual for bank statements. */
  static byte[] encryptedPdf(String text, String password) throws IOException {
    try (PDDocument pdf = page(text)) {
      var policy = new StandardProtectionPolicy("owner", password, new AccessPermission(0));
      policy.setEncryptionKeyLength(256);
      pdf.protect(policy);
      return save(pdf);
    }
  }

  /** Ten levels of forms that each draw the next a hundred times. */
  static byte[] endlessPdf() throws IOException {
    try (PDDocument pdf = page("endless")) {
      PDFormXObject inner = null;
      for (int level = 0; level < 10; level++) {
        PDFormXObject form = new PDFormXObject(pdf);
        form.setResources(new PDResources());
        try (OutputStream content = form.getContentStream().createOutputStream()) {
          String draw =
              inner == null ? "q Q\n" : "/" + form.getResources().add(inner).getName() + " Do\n";
          content.write(draw.repeat(100).getBytes(UTF_8));
        }
        inner = form;
      }
      try (var content =
          new PDPageContentStream(
              pdf, pdf.getPage(0), PDPageContentStream.AppendMode.APPEND, false)) {
        content.drawForm(inner);
      }
      return save(pdf);
    }
  }

  static byte[] encryptedWord() throws IOException, GeneralSecurityException {
    try (POIFSFileSystem container = new POIFSFileSystem()) {
      Encryptor encryptor = new EncryptionInfo(EncryptionMode.standard).getEncryptor();
      encryptor.confirmPassword("secret");
      try (OutputStream content = encryptor.getDataStream(container)) {
        content.write(sample("letter.docx"));
      }
      ByteArrayOutputStream bytes = new ByteArrayOutputStream();
      container.writeFilesystem(bytes);
      return bytes.toByteArray();
    }
  }

  /** A sample with one part replaced by {@code start}, then so many MiB of one letter. */
  static byte[] withPart(String sample, String part, String start, int mebibytes)
      throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    byte[] filler = "a".repeat(1 << 20).getBytes(UTF_8);
    try (ZipInputStream from = new ZipInputStream(new ByteArrayInputStream(sample(sample)));
        ZipOutputStream to = new ZipOutputStream(bytes)) {
      to.setLevel(1);
      for (ZipEntry entry; (entry = from.getNextEntry()) != null; ) {
        to.putNextEntry(new ZipEntry(entry.getName()));
        if (entry.getName().equals(part)) {
          to.write(start.getBytes(UTF_8));
          for (int i = 0; i < mebibytes; i++) {
            to.write(filler);
          }
        } else {
          from.transferTo(to);
        }
      }
    }
    return bytes.toByteArray();
  }

  static byte[] noise(int length) {
    byte[] bytes = new byte[length];
    new Random(length).nextBytes(bytes);
    return bytes;
  }

  private static PDDocument page(String text) throws IOException {
    PDDocument pdf = new PDDocument();
    pdf.addPage(new PDPage());
    try (PDPageContentStream content = new PDPageContentStream(pdf, pdf.getPage(0))) {
      content.beginText();
      content.setFont(new PDType1Font(Standard14Fonts.FontName.HELVETICA), 12);
      content.newLineAtOffset(50, 700);
      content.showText(text);
      content.endText();
    }
    return pdf;
  }

  private static byte[] save(PDDocument pdf) throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    pdf.save(bytes);
    return bytes.toByteArray();
  }
}
