package pcss.ops;

import java.io.IOException;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.stream.Stream;
import pcss.client.cli.Output;
import pcss.streaming.planner.Planner;
import pcss.streaming.routes.CaseFile;
import pcss.streaming.routes.Plan;
import pcss.streaming.routes.PlanPicture;
import pcss.streaming.routes.RoutingCase;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;

@Command(
    name = "routes",
    description = "Route a video's layers, for the most viewers of layer 0, then of 1, and so on.",
    sortOptions = false)
final class PlanRoutesCommand implements Callable<Integer> {
  @Mixin private final CaseOptions options = new CaseOptions();
  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    RoutingCase problem = CaseFile.read(options.file);
    SvgFile picture = options.picture();
    Plan plan = Planner.plan(problem, options.seed);
    Plan greedy = Planner.greedy(problem);
    picture.write(() -> PlanPicture.toSvg(problem, plan));
    output.print(
        text(problem, plan, greedy),
        json -> {
          json.put("seed", options.seed).put("viewers", problem.viewers());
          greedy.viewersPerLayer().forEach(json.putArray("greedyViewersPerLayer")::add);
          CaseOptions.fill(json, plan);
        });
    return 0;
  }

  private static String text(RoutingCase problem, Plan plan, Plan greedy) {
    List<List<String>> rows = new ArrayList<>(List.of(List.of("layer", "planned", "greedy")));
    for (int layer = 0; layer < problem.layerCosts().size(); layer++) {
      rows.add(
          Stream.of(layer, plan.viewersPerLayer().get(layer), greedy.viewersPerLayer().get(layer))
              .map(String::valueOf)
              .toList());
    }
    return "Viewers who play each layer, of %s:%n%s%n--json lists the %s transfers, and --svg FILE draws them."
        .formatted(problem.viewers(), Output.table(rows), plan.transfers().size());
  }
}
