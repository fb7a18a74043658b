package pcss.ops;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import org.jspecify.annotations.Nullable;
import pcss.streaming.routes.Plan;
import picocli.CommandLine.Option;
import picocli.CommandLine.Parameters;

/** What {@code plan routes} and {@code plan peers} share, as a picocli mixin. */
final class CaseOptions {
  @Parameters(paramLabel = "CASE.json", description = "The network; see docs/planner.md.")
  Path file = Path.of("");

  @Option(names = "--seed", paramLabel = "N", description = "Steers the search (default: 1).")
  long seed = 1;

  @Option(
      names = {"--svg", "--plot"},
      paramLabel = "FILE",
      description = "Also draw the result, as SVG.")
  private @Nullable Path svg;

  SvgFile picture() throws IOException {
    if (svg != null && Files.exists(svg) && Files.isSameFile(svg, file)) {
      throw new IOException("--svg would overwrite the case; name another file.");
    }
    return new SvgFile(svg);
  }

  static void fill(ObjectNode json, Plan plan) {
    plan.viewersPerLayer().forEach(json.putArray("viewersPerLayer")::add);
    ArrayNode transfers = json.putArray("transfers");
    for (Plan.Transfer transfer : plan.transfers()) {
      transfer
          .path()
          .forEach(transfers.addObject().put("layer", transfer.layer()).putArray("path")::add);
    }
  }
}
