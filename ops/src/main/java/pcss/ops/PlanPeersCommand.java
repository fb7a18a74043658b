package pcss.ops;

import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.ObjectNode;
import java.io.IOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.Callable;
import java.util.stream.IntStream;
import pcss.client.cli.Output;
import pcss.ops.sim.Plot;
import pcss.streaming.planner.RelayPlacement;
import pcss.streaming.planner.RelayPlacement.Choice;
import pcss.streaming.routes.CaseFile;
import pcss.streaming.routes.RoutingCase;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

@Command(
    name = "peers",
    description = "Choose the best relays for a stream, and show quality against their number.",
    sortOptions = false)
final class PlanPeersCommand implements Callable<Integer> {
  private static final int MOST_RELAYS = 30;

  @Mixin private final CaseOptions options = new CaseOptions();

  @Option(
      names = "--relays",
      paramLabel = "N",
      description = "The most relays to place, up to " + MOST_RELAYS + " (default: 8).")
  private int most = 8;

  @Option(
      names = "--forwarders",
      description = "Upgrade forwarding nodes, instead of choosing among the hosts that may send.")
  private boolean forwarders;

  @Mixin private final Output output = new Output();

  @Override
  public Integer call() throws IOException {
    if (most < 1 || most > MOST_RELAYS) {
      throw new IOException("--relays must be from 1 to " + MOST_RELAYS + ".");
    }
    RoutingCase problem = CaseFile.read(options.file);
    RelayPlacement placement =
        forwarders
            ? RelayPlacement.amongForwarders(problem, options.seed)
            : RelayPlacement.amongRelays(problem, options.seed);
    if (placement.candidates() == 0) {
      throw new IOException(
          forwarders
              ? "The case has no forwarding node to upgrade; leave out --forwarders."
              : "No host has relay set to true; set it on the candidates, or use --forwarders.");
    }
    SvgFile picture = options.picture();
    List<Choice> curve = placement.curve(most);
    int viewers = Math.max(1, problem.viewers());
    picture.write(() -> plot(curve, viewers).toSvg());
    output.print(
        text(curve, viewers),
        json -> {
          ArrayNode points = json.put("seed", options.seed).putArray("curve");
          for (Choice choice : curve) {
            ObjectNode point = points.addObject().put("meanLayers", meanLayers(choice, viewers));
            choice.relays().forEach(point.putArray("relays")::add);
            CaseOptions.fill(point, choice.plan());
          }
        });
    return 0;
  }

  private static String text(List<Choice> curve, int viewers) {
    List<List<String>> rows = new ArrayList<>();
    rows.add(List.of("relays", "mean layers", "viewers per layer", "at"));
    for (Choice choice : curve) {
      rows.add(
          List.of(
              String.valueOf(choice.relays().size()),
              String.format(Locale.ROOT, "%.2f", meanLayers(choice, viewers)),
              choice.plan().viewersPerLayer().toString(),
              String.join(", ", choice.relays())));
    }
    return Output.table(rows);
  }

  private static double meanLayers(Choice choice, int viewers) {
    return choice.plan().viewersPerLayer().stream().mapToDouble(count -> count).sum() / viewers;
  }

  private static Plot plot(List<Choice> curve, int viewers) {
    Map<String, List<Double>> lines = new LinkedHashMap<>();
    for (Choice choice : curve) {
      List<Integer> counts = choice.plan().viewersPerLayer();
      for (int layer = 0; layer < counts.size(); layer++) {
        lines
            .computeIfAbsent("layer " + layer, name -> new ArrayList<>())
            .add((double) counts.get(layer) / viewers);
      }
    }
    List<String> ticks = IntStream.range(0, curve.size()).mapToObj(String::valueOf).toList();
    return new Plot("Share of viewers who play each layer", "relays", ticks, lines);
  }
}
