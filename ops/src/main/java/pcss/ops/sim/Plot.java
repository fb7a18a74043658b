package pcss.ops.sim;

import java.util.DoubleSummaryStatistics;
import java.util.Formatter;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.function.DoubleUnaryOperator;

/**
 * A line chart of shares. Its texts must hold no markup.
 *
 * @param ticks the labels along the x axis, which are evenly spaced
 * @param lines for each name, a value for each tick; the first is drawn boldest
 */
public record Plot(
    String title, String xLabel, List<String> ticks, Map<String, List<Double>> lines) {
  private static final int LEFT = 60;
  private static final int RIGHT = 540;
  private static final int TOP = 50;
  private static final int BOTTOM = 370;

  /** Okabe and Ito's colours, which colour-blind readers can tell apart, with grey for yellow. */
  private static final List<String> COLOURS =
      List.of(
          "#000000", "#0072b2", "#d55e00", "#009e73", "#cc79a7", "#e69f00", "#56b4e9", "#888888");

  public String toSvg() {
    DoubleSummaryStatistics range =
        lines.values().stream().flatMap(List::stream).mapToDouble(v -> v).summaryStatistics();
    int lowest = (int) Math.floor(range.getMin() * 10);
    int highest = (int) Math.floor(range.getMax() * 10) + 1;
    DoubleUnaryOperator y = v -> BOTTOM - (v * 10 - lowest) / (highest - lowest) * (BOTTOM - TOP);

    Formatter svg = new Formatter(Locale.ROOT);
    svg.format(
        "<svg xmlns='http://www.w3.org/2000/svg' width='760' height='430' viewBox='0 0 760 430'"
            + " font-family='sans-serif' font-size='13'>\n<title>%s</title>\n"
            + "<rect width='760' height='430' fill='white'/>\n",
        title);
    text(svg, LEFT, 28, "start", title);
    text(svg, (LEFT + RIGHT) / 2.0, BOTTOM + 44, "middle", xLabel);
    for (int tenth = lowest; tenth <= highest; tenth++) {
      double at = y.applyAsDouble(tenth / 10.0);
      svg.format("<path d='M%d %.1fH%d' stroke='#dddddd'/>\n", LEFT, at, RIGHT);
      text(svg, LEFT - 8, at + 4, "end", String.valueOf(tenth / 10.0));
    }
    for (int tick = 0; tick < ticks.size(); tick++) {
      text(svg, x(tick), BOTTOM + 20, "middle", ticks.get(tick));
    }
    int index = 0;
    for (Map.Entry<String, List<Double>> line : lines.entrySet()) {
      int legend = TOP + 10 + 22 * index;
      svg.format(
          "<path fill='none' stroke='%s' stroke-width='%d' d='M%d %dh24",
          COLOURS.get(index % COLOURS.size()), index == 0 ? 4 : 2, RIGHT + 20, legend);
      for (int tick = 0; tick < ticks.size(); tick++) {
        svg.format(
            "%s%.1f %.1f",
            tick == 0 ? "M" : "L", x(tick), y.applyAsDouble(line.getValue().get(tick)));
      }
      svg.format("'/>\n");
      text(svg, RIGHT + 52, legend + 4, "start", line.getKey());
      index++;
    }
    return svg + "</svg>\n";
  }

  private double x(int tick) {
    return LEFT + 20 + (RIGHT - LEFT - 40.0) * tick / (ticks.size() - 1);
  }

  private static void text(Formatter svg, double x, double y, String anchor, String text) {
    svg.format("<text x='%.1f' y='%.1f' text-anchor='%s'>%s</text>\n", x, y, anchor, text);
  }
}
