package pcss.ops.bench;

import java.util.Locale;

/**
 * One measured number.
 *
 * @param name ends in its unit, or in {@code ratio}
 * @param atLeast the target, or negative infinity
 * @param atMost the target, or infinity
 */
public record Figure(String name, double value, double atLeast, double atMost) {
  Figure(String name, double value) {
    this(name, value, Double.NEGATIVE_INFINITY, Double.POSITIVE_INFINITY);
  }

  Figure wantAtLeast(double target) {
    return new Figure(name, value, target, atMost);
  }

  Figure wantAtMost(double target) {
    return new Figure(name, value, atLeast, target);
  }

  public boolean misses() {
    return value < atLeast || value > atMost;
  }

  @Override
  public String toString() {
    String target =
        Double.isFinite(atLeast) ? ">= " + atLeast : Double.isFinite(atMost) ? "<= " + atMost : "";
    return String.format(Locale.ROOT, "%-44s %12.3f", name, value)
        + (target.isEmpty() ? "" : "   target " + target + (misses() ? "  MISSED" : "  met"));
  }
}
