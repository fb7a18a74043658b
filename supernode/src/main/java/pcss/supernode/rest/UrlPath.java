package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.HexFormat;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * A drive path inside a URL. Only {@code %XX} means anything: a plus, a semicolon or a backslash is
 * itself. The servlet rules differ, so paths are read here, from the raw request line.
 */
final class UrlPath {
  private static final HexFormat HEX = HexFormat.of().withUpperCase();

  private UrlPath() {}

  static DrivePath decode(String raw) throws VfsException {
    if (raw.indexOf('%') < 0) {
      return DrivePath.parse(raw);
    }
    byte[] in = raw.getBytes(UTF_8);
    ByteBuffer out = ByteBuffer.allocate(in.length);
    int i = 0;
    while (i < in.length) {
      if (in[i] != '%') {
        out.put(in[i++]);
      } else if (i + 2 < in.length
          && HexFormat.isHexDigit(in[i + 1])
          && HexFormat.isHexDigit(in[i + 2])) {
        out.put(
            (byte) (HexFormat.fromHexDigit(in[i + 1]) * 16 + HexFormat.fromHexDigit(in[i + 2])));
        i += 3;
      } else {
        throw new VfsException(Reason.INVALID, "Write a percent sign in a path as %25.");
      }
    }
    return fromUtf8(out.flip());
  }

  static DrivePath fromUtf8(ByteBuffer bytes) throws VfsException {
    try {
      return DrivePath.parse(UTF_8.newDecoder().decode(bytes).toString());
    } catch (CharacterCodingException e) {
      throw new VfsException(Reason.INVALID, "A path must be valid UTF-8.", e);
    }
  }

  /** Escapes all but slashes and the characters that are safe in any part of a URL or header. */
  static String encode(String text) {
    StringBuilder encoded = new StringBuilder(text.length());
    for (byte b : text.getBytes(UTF_8)) {
      if (b > 0 && (Character.isLetterOrDigit(b) || "/-._~".indexOf(b) >= 0)) {
        encoded.append((char) b);
      } else {
        HEX.toHexDigits(encoded.append('%'), b);
      }
    }
    return encoded.toString();
  }
}
