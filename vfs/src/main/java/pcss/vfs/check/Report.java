package pcss.vfs.check;

import java.util.List;
import pcss.vfs.Problem;

/**
 * What a check, a backup or an export covered.
 *
 * @param files outside the trash
 * @param bytes the sizes of those files
 * @param problems empty if all is well
 */
public record Report(long files, long bytes, List<Problem> problems) {}
