package pcss.streaming.plain;

import static java.nio.charset.StandardCharsets.US_ASCII;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.ByteArrayOutputStream;

/** Builds a run of big-endian fields. */
final class Fields {
  private final ByteArrayOutputStream out = new ByteArrayOutputStream();

  /** Adds the low {@code width} bytes of each value. */
  @CanIgnoreReturnValue
  Fields numbers(int width, long... values) {
    for (long value : values) {
      for (int i = width - 1; i >= 0; i--) {
        out.write((int) (value >>> (8 * i)));
      }
    }
    return this;
  }

  @CanIgnoreReturnValue
  Fields zeros(int count) {
    return add(new byte[count]);
  }

  @CanIgnoreReturnValue
  Fields text(String ascii) {
    return add(ascii.getBytes(US_ASCII));
  }

  @CanIgnoreReturnValue
  Fields add(byte[] bytes) {
    out.writeBytes(bytes);
    return this;
  }

  @CanIgnoreReturnValue
  Fields add(Fields... others) {
    for (Fields other : others) {
      add(other.bytes());
    }
    return this;
  }

  int size() {
    return out.size();
  }

  byte[] bytes() {
    return out.toByteArray();
  }
}
