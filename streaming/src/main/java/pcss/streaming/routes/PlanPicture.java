package pcss.streaming.routes;

import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Collections;
import java.util.Deque;
import java.util.Formatter;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import pcss.streaming.routes.Plan.Transfer;

/** Draws a plan as SVG: the network with its loads, then each layer's tree with its paths. */
public final class PlanPicture {
  private static final int MARGIN = 24;
  private static final int ROW = 20;
  private static final int INDENT = 18;
  private static final int COLUMN = 170;
  private static final int LETTER = 7;
  private static final int LONGEST_LABEL = 20;
  private static final String IDLE = "#d8d8d8";
  private static final String USED = "#0072b2";
  private static final String FULL = "#d55e00";

  private record Point(int x, int y) {}

  private final RoutingCase problem;
  private final Plan plan;
  private final Formatter body = new Formatter(Locale.ROOT);
  private int width;
  private int bottom = MARGIN;

  private PlanPicture(RoutingCase problem, Plan plan) {
    this.problem = problem;
    this.plan = plan;
  }

  public static String toSvg(RoutingCase problem, Plan plan) {
    PlanPicture picture = new PlanPicture(problem, plan);
    picture.network();
    for (int layer = 0; layer < problem.layerCosts().size(); layer++) {
      picture.tree(layer);
    }
    return String.format(
        Locale.ROOT,
        "<svg xmlns='http://www.w3.org/2000/svg' width='%1$d' height='%2$d' viewBox='0 0 %1$d %2$d'"
            + " font-family='sans-serif' font-size='12'>\n<title>Layer routes</title>\n"
            + "<rect width='%1$d' height='%2$d' fill='white'/>\n%3$s</svg>\n",
        picture.width + MARGIN,
        picture.bottom + MARGIN,
        picture.body);
  }

  private void network() {
    heading(
        "Network, by hops from the injector. Links are grey if idle, blue if used, red if full.");
    Map<String, Point> places = place();
    Map<List<String>, Double> loads = new HashMap<>();
    for (Transfer transfer : plan.transfers()) {
      for (int i = 1; i < transfer.path().size(); i++) {
        double cost = problem.layerCosts().get(transfer.layer());
        loads.merge(transfer.path().subList(i - 1, i + 1), cost, Double::sum);
      }
    }
    double cheapest = Collections.min(problem.layerCosts());
    for (RoutingCase.Link link : problem.links()) {
      Point from = places.get(link.from());
      Point to = places.get(link.to());
      if (from != null && to != null) {
        double load = loads.getOrDefault(List.of(link.from(), link.to()), 0.0);
        // Bent to one side, so that the two directions of a connection stay apart.
        double bend = 16 / Math.hypot(to.x - from.x, to.y - from.y);
        body.format(
            "<path d='M%d %dQ%.0f %.0f %d %d' fill='none' stroke='%s' stroke-width='%d'>"
                + "<title>%s: %.6g of %.6g</title></path>\n",
            from.x,
            from.y,
            (from.x + to.x) / 2.0 + (to.y - from.y) * bend,
            (from.y + to.y) / 2.0 - (to.x - from.x) * bend,
            to.x,
            to.y,
            load == 0 ? IDLE : load + cheapest > link.capacity() ? FULL : USED,
            load == 0 ? 1 : 2,
            escape(link.from() + " to " + link.to()),
            load,
            link.capacity());
      }
    }
    places.forEach(
        (node, at) -> {
          body.format("<circle cx='%d' cy='%d' r='4'/>\n", at.x, at.y);
          String label =
              node.length() > LONGEST_LABEL ? node.substring(0, LONGEST_LABEL) + "…" : node;
          text(at.x + 6, at.y - 6, "stroke='white' stroke-width='3' paint-order='stroke'", label);
        });
  }

  /** Puts the nodes that the injector reaches in columns, by their hops from it. */
  private Map<String, Point> place() {
    Map<String, List<RoutingCase.Link>> leaving =
        problem.links().stream().collect(Collectors.groupingBy(RoutingCase.Link::from));
    Set<String> seen = new HashSet<>(Set.of(problem.injector()));
    List<List<String>> columns = new ArrayList<>();
    List<String> column = List.of(problem.injector());
    while (!column.isEmpty()) {
      columns.add(column);
      column =
          column.stream()
              .flatMap(node -> leaving.getOrDefault(node, List.of()).stream())
              .map(RoutingCase.Link::to)
              .filter(seen::add)
              .toList();
    }
    int height = 2 * ROW * columns.stream().mapToInt(List::size).max().orElseThrow();
    Map<String, Point> places = new LinkedHashMap<>();
    for (int x = 0; x < columns.size(); x++) {
      List<String> nodes = columns.get(x);
      for (int y = 0; y < nodes.size(); y++) {
        int down = (int) (height * (y + 0.5) / nodes.size());
        places.put(nodes.get(y), new Point(MARGIN + x * COLUMN, bottom + down));
      }
    }
    bottom += height + ROW;
    return places;
  }

  private void tree(int layer) {
    heading(
        "Layer %s: %s of %s viewers"
            .formatted(layer, plan.viewersPerLayer().get(layer), problem.viewers()));
    Map<String, List<Transfer>> sent =
        plan.transfers().stream()
            .filter(transfer -> transfer.layer() == layer)
            .collect(Collectors.groupingBy(Transfer::sender));
    Map<String, Point> rows = new HashMap<>(Map.of(problem.injector(), new Point(MARGIN, bottom)));
    text(MARGIN, bottom, "", problem.injector());
    // Not recursive, since a chain of relays can be thousands long.
    Deque<Transfer> pending = new ArrayDeque<>(sent.getOrDefault(problem.injector(), List.of()));
    while (!pending.isEmpty()) {
      Transfer transfer = pending.pop();
      Point above = Objects.requireNonNull(rows.get(transfer.sender()));
      bottom += ROW;
      Point at = new Point(above.x + INDENT, bottom);
      rows.put(transfer.receiver(), at);
      body.format(
          "<path d='M%d %dV%dH%d' fill='none' stroke='%s'/>\n",
          above.x + 4, above.y + 4, at.y - 4, at.x - 3, USED);
      List<String> between = transfer.path().subList(1, transfer.path().size() - 1);
      String via = between.isEmpty() ? "" : " (via " + String.join(", ", between) + ")";
      text(at.x, at.y, "", transfer.receiver() + via);
      sent.getOrDefault(transfer.receiver(), List.of()).forEach(pending::push);
    }
    bottom += 2 * ROW;
  }

  private void heading(String text) {
    text(MARGIN, bottom, "font-weight='bold'", text);
    bottom += ROW;
  }

  private void text(int x, int y, String attributes, String text) {
    body.format("<text x='%d' y='%d' %s>%s</text>\n", x, y, attributes, escape(text));
    width = Math.max(width, x + LETTER * text.length());
  }

  /** Also replaces the characters that XML cannot hold. */
  private static String escape(String text) {
    return text.replace("&", "&amp;")
        .replace("<", "&lt;")
        .replace(">", "&gt;")
        .replaceAll("[\\p{Cc}\\p{Cs}\\x{FFFE}\\x{FFFF}]", "?");
  }
}
