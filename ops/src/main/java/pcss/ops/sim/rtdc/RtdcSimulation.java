package pcss.ops.sim.rtdc;

import java.util.Arrays;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Random;
import java.util.function.IntFunction;
import pcss.caching.rtdc.Rtdc;
import pcss.ops.sim.Outcome;
import pcss.ops.sim.Plot;
import pcss.ops.sim.rtdc.RtdcRing.Variant;

/** {@code pcss sim rtdc}: the experiments of the thesis's appendix A. */
public final class RtdcSimulation {
  private static final int SMALL = 10;
  private static final int LARGE = 70;
  private static final List<Integer> SIZES = List.of(SMALL, 40, LARGE);

  /** Popularity never changes here, so the thesis counts all requests. */
  private static final int NO_WINDOW = Integer.MAX_VALUE;

  /** The busiest node depends on where a few items fall, so its load is summed over runs. */
  private static final int HOTSPOT_RUNS = 4;

  private final Workload workload;
  private final double uncached;
  private final Map<String, IntFunction<Workload.Scheme>> schemes = new LinkedHashMap<>();

  private RtdcSimulation(Workload workload) {
    this.workload = workload;
    this.uncached = workload.play(Baselines.none(workload)).hops();
    schemes.put("RTDc", size -> new RtdcRing(workload, Variant.RTDC, size, NO_WINDOW));
    schemes.put("LFUc", size -> new RtdcRing(workload, Variant.LFUC, size, NO_WINDOW));
    schemes.put("RTD", size -> new RtdcRing(workload, Variant.RTD, size, NO_WINDOW));
    schemes.put("LFU", size -> new RtdcRing(workload, Variant.LFU, size, NO_WINDOW));
    schemes.put("Caffeine", size -> Baselines.caffeine(workload, size));
    schemes.put("LRU", size -> Baselines.lru(workload, size));
    schemes.put("MDL", size -> Baselines.mdl(workload, size));
    schemes.put("Beehive", size -> new Beehive(workload, size));
  }

  public static Outcome run(long seed) {
    RtdcSimulation simulation = new RtdcSimulation(new Workload(seed));
    Map<String, Double> figures = simulation.hopFigures();
    figures.put("hotspotRelief", hotspotRelief(seed));
    return new Outcome(
        ("%d Chord nodes, %d items, Zipf %s, requesters normal around the uploader with sigma %s."
                + " Caches hold %d entries, and %d for rtdcOverLfuc.")
            .formatted(Chord.NODES, Workload.ITEMS, Workload.ZIPF, Workload.SIGMA, SMALL, LARGE),
        figures,
        simulation::plot);
  }

  private Map<String, Double> hopFigures() {
    Map<String, Double> figures = new LinkedHashMap<>();
    figures.put("uncachedHops", uncached / Workload.MEASURED);
    schemes.forEach(
        (name, scheme) ->
            figures.put(name.toLowerCase(Locale.ROOT) + "HopShare", hopShare(scheme.apply(SMALL))));
    figures.put(
        "rtdcWindowedHopShare",
        hopShare(new RtdcRing(workload, Variant.RTDC, SMALL, Rtdc.windowFor(SMALL))));
    figures.put(
        "rtdcOverLfuc",
        hopShare(new RtdcRing(workload, Variant.RTDC, LARGE, NO_WINDOW))
            / hopShare(new RtdcRing(workload, Variant.LFUC, LARGE, NO_WINDOW)));
    return figures;
  }

  private Plot plot() {
    Map<String, List<Double>> lines = new LinkedHashMap<>();
    schemes.forEach(
        (name, scheme) ->
            lines.put(
                name, SIZES.parallelStream().map(scheme::apply).map(this::hopShare).toList()));
    return new Plot(
        "Hops of a lookup, as a share of the hops with no cache (synthetic workload)",
        "entries cached on each node",
        SIZES.stream().map(String::valueOf).toList(),
        lines);
  }

  private double hopShare(Workload.Scheme scheme) {
    return workload.play(scheme).hops() / uncached;
  }

  private static double hotspotRelief(long seed) {
    record Busiest(double uncached, double cached) {}
    List<Busiest> runs =
        Arrays.stream(new Random(seed).longs(HOTSPOT_RUNS).toArray())
            .parallel()
            .mapToObj(Workload::new)
            .map(
                one ->
                    new Busiest(
                        one.play(Baselines.none(one)).busiest(),
                        one.play(new RtdcRing(one, Variant.RTDC, SMALL, NO_WINDOW)).busiest()))
            .toList();
    return runs.stream().mapToDouble(Busiest::uncached).sum()
        / runs.stream().mapToDouble(Busiest::cached).sum();
  }
}
