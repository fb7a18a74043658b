package pcss.ops;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.Formatter;
import java.util.Locale;
import java.util.Map;
import java.util.TreeMap;
import java.util.concurrent.Callable;
import pcss.client.cli.Output;
import pcss.ops.plan.CachePlan;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "caches",
    description = "Size the levels of edge caches, so that each serves an equal share of requests.",
    sortOptions = false,
    showDefaultValues = true,
    footer = {"", "The defaults are the thesis's example. docs/caching.md has the model."})
final class PlanCachesCommand implements Callable<Integer> {
  @Option(names = "--depth", paramLabel = "N", description = "Levels, the origin included.")
  private int depth = CachePlan.EXAMPLE.depth();

  @Option(names = "--split", paramLabel = "N", description = "Caches below each cache.")
  private int split = CachePlan.EXAMPLE.split();

  @Option(
      names = "--decay",
      paramLabel = "SECONDS",
      description = "The time in which a file's request rate falls to 1/e.")
  private double decay = CachePlan.EXAMPLE.decaySeconds();

  @Option(
      names = "--upload-every",
      paramLabel = "SECONDS",
      description = "The mean time between uploads.")
  private double uploadEvery = CachePlan.EXAMPLE.uploadSeconds();

  @Option(names = "--file-bytes", paramLabel = "N", description = "The mean size of a file.")
  private long fileBytes = CachePlan.EXAMPLE.fileBytes();

  @Option(
      names = "--downloads",
      paramLabel = "N",
      description = "Downloads of one file after which to count its copies.")
  private long downloads = 100;

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    CachePlan plan;
    double copies;
    try {
      plan = new CachePlan(depth, split, decay, uploadEvery, fileBytes);
      copies = plan.leafCopies(downloads);
    } catch (IllegalArgumentException e) {
      throw new IOException(e.getMessage(), e);
    }
    output.print(text(plan, copies), json -> fill(json, plan, copies));
    return 0;
  }

  private String text(CachePlan plan, double copies) {
    Formatter text = new Formatter(Locale.ROOT);
    text.format("level  caches      age in hours  files each       bytes each%n");
    for (CachePlan.Level level : plan.levels()) {
      text.format(
          "%5d %7d %17s %11d %,16d%n",
          level.level(),
          level.caches(),
          String.format(Locale.ROOT, "%.1f to %.1f", level.fromHours(), level.toHours()),
          level.files(),
          level.bytes());
    }
    text.format("%nEach level, and the origin, serves %.0f%% of the requests.%n", 100.0 / depth);
    text.format(
        "After %d downloads, %.1f of the %d caches of level 1 hold a file.",
        downloads, copies, plan.leaves());
    for (CachePlan.Level level : plan.levels()) {
      text.format(
          "%n%nLevel %1$d: pcss serve CONFIG.yml --edge %1$d --zone NAME --join INVITE, with%n"
              + "  cluster:%n    cache:",
          level.level());
      settings(plan, level).forEach((name, value) -> text.format("%n      %s: %d", name, value));
    }
    return text.toString();
  }

  private void fill(ObjectNode json, CachePlan plan, double copies) {
    ArrayNode levels = json.putArray("levels");
    for (CachePlan.Level level : plan.levels()) {
      ObjectNode settings =
          levels
              .addObject()
              .put("level", level.level())
              .put("caches", level.caches())
              .put("fromHours", level.fromHours())
              .put("toHours", level.toHours())
              .put("files", level.files())
              .put("bytes", level.bytes())
              .putObject("settings");
      settings(plan, level).forEach((name, value) -> settings.put("cluster.cache." + name, value));
    }
    json.put("sharePerLevel", 1.0 / depth).put("downloads", downloads).put("leafCopies", copies);
  }

  private static Map<String, Long> settings(CachePlan plan, CachePlan.Level level) {
    return new TreeMap<>(
        Map.of(
            "diskBytes", level.bytes(),
            "memoryBytes", level.memoryBytes(),
            "references", plan.references()));
  }
}
