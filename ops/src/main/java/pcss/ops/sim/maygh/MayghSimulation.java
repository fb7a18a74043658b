package pcss.ops.sim.maygh;

import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.CompletableFuture;
import pcss.caching.maygh.Allowance;
import pcss.ops.sim.Outcome;
import pcss.ops.sim.Plot;

/** {@code pcss sim maygh}: the experiment of the paper's section 5.4. */
public final class MayghSimulation {
  static final Allowance LIMITS = new Allowance(1, 10_000_000);
  static final Allowance NO_LIMITS = new Allowance(Double.MAX_VALUE, Long.MAX_VALUE);
  static final int SECONDS = 900;

  /**
   * The paper does not say how popular its images are. This exponent is fitted to the 82% that it
   * saves with no upload limits, which depends on the log alone and not on the choice of peers.
   */
  static final double FITTED_ZIPF = 1.45;

  /** Not in the paper: one page of a shop's pictures. */
  static final int IMAGES_A_VISIT = 12;

  private static final double FLAT_ZIPF = 0.8;
  private static final List<Double> PLOTTED_ZIPFS = List.of(FLAT_ZIPF, 1.0, 1.2, 1.4, 1.6);

  private final long seed;
  private final int seconds;

  private MayghSimulation(long seed, int seconds) {
    this.seed = seed;
    this.seconds = seconds;
  }

  public static Outcome run(long seed) {
    return run(seed, SECONDS);
  }

  static Outcome run(long seed, int seconds) {
    return new MayghSimulation(seed, seconds).outcome();
  }

  private Outcome outcome() {
    CompletableFuture<Double> flat =
        CompletableFuture.supplyAsync(() -> saving(FLAT_ZIPF, IMAGES_A_VISIT, LIMITS));
    Trace trace = new Trace(seed, seconds, FITTED_ZIPF, IMAGES_A_VISIT);
    Site.Traffic traffic = Site.play(trace, LIMITS);
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("originSaving", traffic.saving());
    figures.put("overheadShare", (double) traffic.overhead() / traffic.requested());
    figures.put("originSavingNoLimits", Site.play(trace, NO_LIMITS).saving());
    figures.put("originSavingFlat", flat.join());
    return new Outcome(
        String.format(
            Locale.ROOT,
            "%d clients load a shop's images, in visits of 10 to 30 s. Popularity is Zipf %s, which"
                + " is fitted to the paper's 82%% saving without upload limits; originSavingFlat"
                + " is for Zipf %s.",
            trace.clients,
            FITTED_ZIPF,
            FLAT_ZIPF),
        figures,
        this::plot);
  }

  private Plot plot() {
    Map<String, List<Double>> lines = new LinkedHashMap<>();
    lines.put("the paper's limits", line(IMAGES_A_VISIT, LIMITS));
    lines.put("no upload limits", line(IMAGES_A_VISIT, NO_LIMITS));
    lines.put("limits, 36 images a visit", line(36, LIMITS));
    return new Plot(
        "Share of the origin's bytes that peers save (synthetic workload)",
        "Zipf exponent of the images' popularity",
        PLOTTED_ZIPFS.stream().map(String::valueOf).toList(),
        lines);
  }

  private List<Double> line(int imagesAVisit, Allowance allowance) {
    return PLOTTED_ZIPFS.parallelStream()
        .map(zipf -> saving(zipf, imagesAVisit, allowance))
        .toList();
  }

  private double saving(double zipf, int imagesAVisit, Allowance allowance) {
    return Site.play(new Trace(seed, seconds, zipf, imagesAVisit), allowance).saving();
  }
}
