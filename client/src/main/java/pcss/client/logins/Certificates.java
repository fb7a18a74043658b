package pcss.client.logins;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.util.Base64;
import java.util.List;
import java.util.regex.Pattern;

/** Certificates as a login keeps them, in Base64. */
public final class Certificates {
  private static final Pattern PEM =
      Pattern.compile("-----BEGIN CERTIFICATE-----([^-]*)-----END CERTIFICATE-----");
  private static final int MAX_BYTES = 1 << 20;

  private Certificates() {}

  /** Those in a PEM file, whatever else it holds, or the one in a DER file. */
  public static List<String> read(Path file) throws IOException {
    byte[] bytes;
    try (InputStream in = Files.newInputStream(file)) {
      bytes = in.readNBytes(MAX_BYTES);
    }
    // Without its zeros, UTF-16 from a Windows editor is ASCII too.
    String text = new String(bytes, ISO_8859_1).replace("\0", "");
    List<String> found =
        PEM.matcher(text).results().map(block -> block.group(1).replaceAll("\\s", "")).toList();
    found = found.isEmpty() ? List.of(Base64.getEncoder().encodeToString(bytes)) : found;
    try {
      for (String certificate : found) {
        decode(certificate);
      }
    } catch (IOException e) {
      throw new IOException(file + " is not a certificate in PEM or DER form.", e);
    }
    return found;
  }

  @CanIgnoreReturnValue
  static X509Certificate decode(String base64) throws IOException {
    try {
      InputStream der = new ByteArrayInputStream(Base64.getDecoder().decode(base64));
      return (X509Certificate) CertificateFactory.getInstance("X.509").generateCertificate(der);
    } catch (CertificateException | IllegalArgumentException e) {
      throw new IOException("A stored certificate is damaged; run pcss login again.", e);
    }
  }
}
