package pcss.client.wire;

import java.nio.file.Path;
import java.util.regex.Pattern;

/** The names under which downloads grow until they are whole and verified. */
public final class PartFiles {
  private static final Pattern NAME = Pattern.compile("\\.pcss-[0-9a-f]{20}\\.part");

  private PartFiles() {}

  /** Beside the target, and short however long the target's name is. */
  public static Path of(Path target) {
    return target.resolveSibling(".pcss-" + Sha256.label("" + target.getFileName()) + ".part");
  }

  public static boolean isOne(String name) {
    return NAME.matcher(name).matches();
  }
}
