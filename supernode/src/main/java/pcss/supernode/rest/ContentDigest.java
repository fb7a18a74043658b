package pcss.supernode.rest;

import com.google.common.hash.Hasher;
import com.google.common.hash.Hashing;
import java.io.FilterInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.util.Arrays;
import java.util.Base64;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.eclipse.jetty.http.HttpFields;

/** A body that fails at its end unless it has the SHA-256 of its Content-Digest (RFC 9530). */
final class ContentDigest extends FilterInputStream {
  private static final Pattern SHA_256 = Pattern.compile("(?:^|,)\\s*sha-256=([^,;]*)");
  private static final Pattern VALUE = Pattern.compile(":([A-Za-z0-9+/]{43})=?:\\s*");

  private final Hasher hasher = Hashing.sha256().newHasher();
  private final byte[] expected;
  private boolean ended;

  private ContentDigest(InputStream body, byte[] expected) {
    super(body);
    this.expected = expected;
  }

  /** Other algorithms are ignored, as the RFC allows. */
  static InputStream checked(HttpFields headers, InputStream body) {
    Matcher field = SHA_256.matcher(String.join(",", headers.getValuesList("Content-Digest")));
    if (!field.find()) {
      return body;
    }
    Matcher value = VALUE.matcher(field.group(1));
    if (!value.matches()) {
      throw Problem.badRequest("Content-Digest must be like sha-256=:BASE64:.");
    }
    return new ContentDigest(body, Base64.getDecoder().decode(value.group(1)));
  }

  @Override
  public int read() throws IOException {
    byte[] one = new byte[1];
    return readNBytes(one, 0, 1) == 0 ? -1 : one[0] & 0xff;
  }

  @Override
  public int read(byte[] buffer, int offset, int length) throws IOException {
    int count = super.read(buffer, offset, length);
    if (count >= 0) {
      hasher.putBytes(buffer, offset, count);
    } else if (!ended) {
      ended = true;
      if (!Arrays.equals(hasher.hash().asBytes(), expected)) {
        throw new IOException(Problem.badRequest("The body does not match its Content-Digest."));
      }
    }
    return count;
  }
}
