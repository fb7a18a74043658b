package pcss.ops.plan;

import java.util.List;
import java.util.stream.IntStream;

/**
 * Sizes a tree of caches so that each level, and the origin, serves an equal share of requests. A
 * file's request rate is taken to fall as e^(-age/decay).
 *
 * @param depth the number of levels, the origin included
 * @param split how many caches each one has below it
 * @param uploadSeconds the mean time between uploads
 */
public record CachePlan(
    int depth, int split, double decaySeconds, double uploadSeconds, long fileBytes) {
  /** The thesis's example, which leaves the size of a file open. */
  public static final CachePlan EXAMPLE = new CachePlan(4, 4, 100_000, 3600, 100_000_000);

  private static final int MOST_LEVELS = 16;

  // What a heap of 256 MiB has room for.
  private static final long MOST_MEMORY = 64 << 20;
  private static final long MOST_REFERENCES = 10_000;

  /** What each of a level's caches holds: the files from one age up to another. */
  public record Level(
      int level, long caches, double fromHours, double toHours, long files, long bytes) {

    /** Room for the most wanted eighth of the band. */
    public long memoryBytes() {
      return Math.min(bytes / 8, MOST_MEMORY);
    }
  }

  /** Refuses bad numbers in one sentence, which names the option. */
  public CachePlan {
    require(depth >= 2 && depth <= MOST_LEVELS, "--depth must be from 2 to " + MOST_LEVELS + ".");
    require(split >= 1, "--split must be at least 1.");
    require(decaySeconds > 0 && Double.isFinite(decaySeconds), "--decay must be above 0 seconds.");
    require(
        uploadSeconds > 0 && Double.isFinite(uploadSeconds),
        "--upload-every must be above 0 seconds.");
    require(fileBytes >= 1, "--file-bytes must be at least 1.");
    require(
        Math.pow(split, depth - 1) <= 1e9, "--split and --depth give over a billion leaf caches.");
    require(
        Math.max(1, decaySeconds / uploadSeconds) * fileBytes <= 1e18,
        "--decay, --upload-every and --file-bytes give caches of over an exabyte.");
  }

  /** The levels below the origin, from the one nearest to users. */
  public List<Level> levels() {
    return IntStream.range(1, depth).mapToObj(this::level).toList();
  }

  public long leaves() {
    return level(1).caches();
  }

  /** How many leaf caches are expected to hold a file after some downloads. */
  public double leafCopies(long downloads) {
    require(downloads >= 0, "--downloads cannot be negative.");
    return leaves() * (1 - Math.pow(1 - 1.0 / leaves(), (double) downloads));
  }

  /** References for the files that draw 99% of the requests. */
  public long references() {
    return Math.min(files(ageServing(0.99)), MOST_REFERENCES);
  }

  private Level level(int level) {
    double from = ageServing((level - 1.0) / depth);
    double to = ageServing((double) level / depth);
    long files = files(to - from);
    return new Level(
        level,
        Math.round(Math.pow(split, depth - level)),
        from / 3600,
        to / 3600,
        files,
        files * fileBytes);
  }

  /** The age by which a file has had a share of all its requests. */
  private double ageServing(double share) {
    return decaySeconds * Math.log(1 / (1 - share));
  }

  private long files(double seconds) {
    return Math.max(1, Math.round(seconds / uploadSeconds));
  }

  private static void require(boolean condition, String otherwise) {
    if (!condition) {
      throw new IllegalArgumentException(otherwise);
    }
  }
}
