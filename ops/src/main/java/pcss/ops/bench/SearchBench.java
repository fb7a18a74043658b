package pcss.ops.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** Searches over REST, with snippets, among text documents of 100 to 700 words. */
final class SearchBench {
  private static final String IN_EVERY_DOCUMENT = "colophon";

  private SearchBench() {}

  static void run(Lab lab) throws IOException, InterruptedException {
    int count = lab.scaled(100_000);
    Prose prose = new Prose(lab.random());
    long seed = lab.random().nextLong();
    Path data = lab.folder.resolve("data");
    Product.seed(
        data,
        0,
        count,
        number -> {
          SplittableRandom random = new SplittableRandom(seed + number);
          String name = prose.word(random) + "_" + prose.word(random) + "_" + number + ".txt";
          String text = prose.text(random, random.nextInt(100, 700)) + IN_EVERY_DOCUMENT;
          return Map.entry("/folder" + number % 500 + "/" + name, text.getBytes(UTF_8));
        });
    Product product = new Product(lab, data, Product.SMALL_HEAP);
    double indexing =
        Lab.seconds(
            () -> {
              while (product.hits(IN_EVERY_DOCUMENT) < count) {
                Thread.sleep(250);
              }
            });
    lab.report(new Figure("index-all.s", indexing));
    lab.settle();

    SplittableRandom random = lab.random();
    List<Double> millis = new ArrayList<>();
    int perRound = lab.scaled(400) + 6;
    for (int i = 0; i < perRound * (lab.rounds + 1); i++) {
      String query = query(i, prose.word(random), prose.word(random));
      millis.add(1000 * Lab.seconds(() -> product.hits(query)));
    }
    List<Double> warm = millis.subList(perRound, millis.size());
    lab.report(new Figure("p50.ms", Lab.percentile(warm, 50)));
    lab.report(new Figure("p95.ms", Lab.percentile(warm, 95)).wantAtMost(20));
    lab.report(new Figure("p99.ms", Lab.percentile(warm, 99)));
    lab.report(new Figure("cold.p95.ms", Lab.percentile(millis.subList(0, perRound), 95)));

    List<Double> delays = new ArrayList<>();
    for (int round = 0; round <= lab.rounds; round++) {
      String word = "novelty" + round;
      product.call("PUT", "/files/new" + round + ".txt", word.getBytes(UTF_8));
      delays.add(Lab.seconds(() -> product.await(() -> product.hits(word) > 0)));
    }
    lab.report(new Figure("upload-to-hit.s", Lab.warmMedian(delays)).wantAtMost(2));
  }

  /** The words are drawn as they are in the text, so the commonest are asked for most. */
  private static String query(int number, String one, String two) {
    return switch (number % 6) {
      case 0 -> one;
      case 1 -> one + " " + two;
      case 2 -> '"' + one + " " + two + '"';
      case 3 -> one.substring(0, Math.min(4, one.length())) + "*";
      case 4 -> one + " -" + two;
      default -> one + " type:txt in:/folder" + number % 500;
    };
  }
}
