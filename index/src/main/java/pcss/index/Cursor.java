package pcss.index;

import java.util.HexFormat;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * Where a page starts. It holds no score, because scores depend on all drives' word counts.
 *
 * @param snapshot the state of the index that the earlier pages came from
 * @param offset how many hits they covered
 */
record Cursor(long snapshot, int offset) {
  static final Cursor START = new Cursor(Snapshots.LATEST, 0);

  private static final Pattern FORM = Pattern.compile("([0-9a-f]{16})([0-9]{1,9})");

  static Cursor parse(String text) throws VfsException {
    Matcher parts = FORM.matcher(text);
    if (!parts.matches()) {
      throw new VfsException(Reason.INVALID, "The cursor is not one that a search returned.");
    }
    return new Cursor(
        HexFormat.fromHexDigitsToLong(parts.group(1)), Integer.parseInt(parts.group(2)));
  }

  String text() {
    return HexFormat.of().toHexDigits(snapshot) + offset;
  }
}
