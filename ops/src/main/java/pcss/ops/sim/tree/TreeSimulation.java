package pcss.ops.sim.tree;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Random;
import pcss.ops.plan.CachePlan;
import pcss.ops.sim.Outcome;
import pcss.ops.sim.Plot;

/** {@code pcss sim cache-tree}: the experiment of the thesis's chapter 3. */
public final class TreeSimulation {
  private static final CachePlan PLAN = CachePlan.EXAMPLE;
  private static final int FILES = 1024;
  private static final int DOWNLOADS_EACH = 1000;

  private record Download(double second, int leaf, int file) {}

  private TreeSimulation() {}

  public static Outcome run(long seed) {
    EdgeTree product = new EdgeTree(PLAN, true);
    EdgeTree alone = new EdgeTree(PLAN, false);
    LruTree lru = new LruTree(PLAN);
    for (Download download : downloads(seed)) {
      product.download(download.leaf, download.file);
      alone.download(download.leaf, download.file);
      lru.download(download.leaf, download.file);
    }

    List<Double> shares = shares(product.served());
    List<Double> aloneShares = shares(alone.served());
    List<Double> lruShares = shares(lru.served());
    int origin = PLAN.depth() - 1;
    Map<String, Double> figures = new LinkedHashMap<>();
    List<String> ticks = new ArrayList<>();
    for (int level = 1; level <= origin; level++) {
      figures.put("level" + level + "Share", shares.get(level - 1));
      ticks.add("level " + level);
    }
    ticks.add("origin");
    figures.put("originShare", shares.get(origin));
    figures.put("originShareNoSiblings", aloneShares.get(origin));
    figures.put("originShareLru", lruShares.get(origin));

    Map<String, List<Double>> lines = new LinkedHashMap<>();
    lines.put("age bands with siblings", shares);
    lines.put("age bands alone", aloneShares);
    lines.put("LRU", lruShares);
    return new Outcome(
        ("%d files of one size, uploaded at random, on average one an hour; each is downloaded %d"
                + " times at random leaves, ever more rarely. The caches are those of"
                + " pcss plan caches.")
            .formatted(FILES, DOWNLOADS_EACH),
        figures,
        () ->
            new Plot(
                "Share of the downloads that each level serves (synthetic workload)",
                "from the users to the origin",
                ticks,
                lines));
  }

  /** They end with the last upload, after which the caches would have an easy time. */
  private static List<Download> downloads(long seed) {
    Random random = new Random(seed);
    List<Download> downloads = new ArrayList<>();
    int leaves = (int) PLAN.leaves();
    double uploaded = 0;
    for (int file = 1; file <= FILES; file++) {
      uploaded += exponential(random, PLAN.uploadSeconds());
      for (int i = 0; i < DOWNLOADS_EACH; i++) {
        double age = exponential(random, PLAN.decaySeconds());
        downloads.add(new Download(uploaded + age, random.nextInt(leaves), file));
      }
    }
    double end = uploaded;
    downloads.removeIf(download -> download.second > end);
    downloads.sort(Comparator.comparingDouble(Download::second));
    return downloads;
  }

  private static double exponential(Random random, double mean) {
    return -mean * Math.log(1 - random.nextDouble());
  }

  private static List<Double> shares(long[] served) {
    double all = (double) Arrays.stream(served).sum();
    return Arrays.stream(served).mapToObj(count -> count / all).toList();
  }
}
