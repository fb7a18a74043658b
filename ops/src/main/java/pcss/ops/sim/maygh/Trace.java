package pcss.ops.sim.maygh;

import java.util.ArrayList;
import java.util.Arrays;
import java.util.BitSet;
import java.util.Comparator;
import java.util.List;
import java.util.Random;
import java.util.stream.Collectors;

/**
 * Visits with the statistics that the paper states for its log, which is not public.
 *
 * <p>The log's week is too long to play, so this is a shorter period with proportionally fewer
 * clients. Requests come at the log's rate, and each client does a week's browsing.
 */
final class Trace {
  static final int IMAGES = 56_084;
  private static final double LOG_REQUESTS = 205_586_135;
  static final double REQUESTS_A_SECOND = LOG_REQUESTS / (7 * 18 * 3600);
  static final double REQUESTS_A_CLIENT = LOG_REQUESTS / 5_720_737;
  static final double MEAN_BYTES = 2.77e12 / LOG_REQUESTS;

  /** Log-normal sizes with this spread put 5% of the bytes in images under 5 KB, as in the log. */
  private static final double SIZE_SIGMA = 0.8;

  /** Not in the paper. With this log-normal spread, some clients reach each of its limits. */
  private static final double ACTIVITY_SIGMA = 1.5;

  private static final int MOST_REQUESTS = 3000;

  /** A client loads images on arriving, and then stays for a while. */
  record Visit(int client, double from, double until, List<Integer> images) {}

  /** In order of arrival. */
  final List<Visit> visits = new ArrayList<>();

  final int clients;
  private final double[] sizes = new double[IMAGES];

  /** For each image, the popularity of it and of all rarer ones, negated so that it ascends. */
  private final double[] tails = new double[IMAGES + 1];

  private final double sizeScale;

  Trace(long seed, int seconds, double zipf, int imagesAVisit) {
    Random random = new Random(seed);
    for (int image = IMAGES - 1; image >= 0; image--) {
      tails[image] = tails[image + 1] - Math.pow(image + 1, -zipf);
      sizes[image] = logNormal(random, SIZE_SIGMA);
    }
    int client = 0;
    for (double left = seconds * REQUESTS_A_SECOND; left > 0; client++) {
      double wanted = REQUESTS_A_CLIENT * logNormal(random, ACTIVITY_SIGMA);
      int requests = (int) Math.max(1, Math.min(Math.round(wanted), MOST_REQUESTS));
      left -= requests;
      for (List<Integer> images : browse(random, requests, imagesAVisit)) {
        double from = random.nextDouble(seconds);
        visits.add(new Visit(client, from, from + random.nextDouble(10, 30), images));
      }
    }
    clients = client;
    visits.sort(Comparator.comparingDouble(Visit::from));
    sizeScale =
        MEAN_BYTES
            / visits.stream()
                .flatMap(visit -> visit.images.stream())
                .collect(Collectors.averagingDouble(image -> sizes[image]));
  }

  int bytes(int image) {
    return (int) Math.ceil(sizes[image] * sizeScale);
  }

  /** The log was taken behind browsers' caches, so no client asks for an image twice. */
  private List<List<Integer>> browse(Random random, int requests, int imagesAVisit) {
    List<List<Integer>> pages = new ArrayList<>();
    BitSet seen = new BitSet();
    for (int request = 0; request < requests; request++) {
      if (request % imagesAVisit == 0) {
        pages.add(new ArrayList<>());
      }
      double unseenTail = tails[seen.nextClearBit(0)];
      int image;
      do {
        int found = Arrays.binarySearch(tails, unseenTail * (1 - random.nextDouble()));
        image = found < 0 ? -found - 2 : found;
      } while (seen.get(image));
      seen.set(image);
      pages.get(pages.size() - 1).add(image);
    }
    return pages;
  }

  /** With a mean of 1. */
  private static double logNormal(Random random, double sigma) {
    return Math.exp(sigma * random.nextGaussian() - sigma * sigma / 2);
  }
}
