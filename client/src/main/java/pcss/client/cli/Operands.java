package pcss.client.cli;

import java.io.IOException;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Set;
import java.util.function.UnaryOperator;

/**
 * The arguments of a copy or move. The last names the copy itself, unless it ends in a slash: then
 * it is a folder, and each source keeps its name inside it.
 */
record Operands(List<String> sources, String target) {
  static Operands of(List<String> paths) throws IOException {
    DriveCommand.requireNamed(paths);
    if (paths.size() < 2) {
      throw new IOException("Name both a source and a target.");
    }
    Operands operands =
        new Operands(paths.subList(0, paths.size() - 1), paths.get(paths.size() - 1));
    if (operands.sources.size() > 1 && !operands.target.endsWith("/")) {
      throw new IOException("With several sources, the target must be a folder that ends in /.");
    }
    return operands;
  }

  /** Each source, with where it goes. */
  Map<String, String> pairs(UnaryOperator<String> nameOf) throws IOException {
    Map<String, String> pairs = new LinkedHashMap<>();
    Set<String> taken = new HashSet<>();
    for (String source : sources) {
      String to = target.endsWith("/") ? target + nameOf.apply(source) : target;
      if (!taken.add(to)) {
        throw new IOException("Two sources would both become " + to + ".");
      }
      pairs.put(source, to);
    }
    return pairs;
  }
}
