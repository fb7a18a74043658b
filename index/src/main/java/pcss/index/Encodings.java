package pcss.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16BE;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import java.util.Optional;

/** Tells text from binary data, and finds the encoding of text that does not name its own. */
final class Encodings {
  private static final int SAMPLE_BYTES = 4096;
  private static final List<Charset> MARKED =
      List.of(Charset.forName("UTF-32LE"), Charset.forName("UTF-32BE"), UTF_8, UTF_16LE, UTF_16BE);
  private static final String BYTE_ORDER_MARK = "\uFEFF";

  private Encodings() {}

  /** The text, or empty for binary data. The bytes may stop in the middle of a character. */
  static Optional<String> decode(byte[] bytes) {
    return detect(bytes)
        .map(charset -> new String(bytes, charset))
        .map(text -> text.startsWith(BYTE_ORDER_MARK) ? text.substring(1) : text);
  }

  static Optional<Charset> detect(byte[] bytes) {
    for (Charset charset : MARKED) {
      byte[] mark = BYTE_ORDER_MARK.getBytes(charset);
      if (Arrays.equals(mark, Arrays.copyOf(bytes, mark.length)) && bytes.length >= mark.length) {
        return Optional.of(charset);
      }
    }
    byte[] sample = Arrays.copyOf(bytes, Math.min(bytes.length, SAMPLE_BYTES));
    String raw = new String(sample, ISO_8859_1);
    long controls = raw.chars().filter(Encodings::isControl).count();
    boolean fewControls = controls <= 1 + sample.length / 100;
    if (fewControls && isUtf8(bytes)) {
      return Optional.of(raw.contains("\33$B") ? Charset.forName("ISO-2022-JP") : UTF_8);
    }
    if (controls > 0) {
      int little = utf16Score(new String(sample, UTF_16LE));
      int big = utf16Score(new String(sample, UTF_16BE));
      if (little > 0 || big > 0) {
        return Optional.of(little >= big ? UTF_16LE : UTF_16BE);
      }
    }
    return fewControls ? Optional.of(CodePages.guess(bytes)) : Optional.empty();
  }

  /** Bell to carriage return, the DOS end mark and escape all occur in text. */
  private static boolean isControl(int c) {
    return c < 0x07 || (c > 0x0D && c < 0x20 && c != 0x1A && c != 0x1B);
  }

  /** A few bad bytes among many good sequences are damage, and not another encoding. */
  private static boolean isUtf8(byte[] bytes) {
    String text = new String(bytes, UTF_8);
    int good = 0;
    int bad = 0;
    for (int i = 0; i < text.length(); i++) {
      if (text.charAt(i) == '\uFFFD') {
        boolean cutShort = i == text.length() - 1 && bytes.length >= SAMPLE_BYTES;
        bad += cutShort ? 0 : 1;
      } else if (text.charAt(i) >= 0x80) {
        good++;
      }
    }
    return bad * 4 <= good;
  }

  /** Zero unless this reads as text; otherwise the higher, the likelier its byte order is right. */
  private static int utf16Score(String text) {
    int score = 0;
    int odd = 0;
    int asciiPairs = 0;
    for (int i = 0; i < text.length(); i++) {
      char c = text.charAt(i);
      if (c < 0x80) {
        odd += isControl(c) ? 1 : 0;
        score += 4;
      } else if (c < 0x0F00 || (c >= 0x1E00 && c < 0x3100) || (c >= 0xFF00 && c < 0xFFF0)) {
        score += 2;
      } else if ((c >= 0x4E00 && c < 0xA000) || (c >= 0xAC00 && c < 0xE000)) {
        asciiPairs += (c & 0x8080) == 0 && (c & 0xFF) >= 0x20 ? 1 : 0;
        score++;
      } else {
        odd++;
      }
    }
    // Eight-bit text read as UTF-16 looks like Chinese, but of a narrow range.
    return odd * 50 > text.length() || asciiPairs * 10 > text.length() * 7 ? 0 : score;
  }
}
