package pcss.ops.bench;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;

/** From the launcher to {@code ready} or to a client's end, and the memory of an idle server. */
final class StartBench {
  private static final int IDLE_MILLIS = 90_000;

  private StartBench() {}

  static void run(Lab lab) throws IOException, InterruptedException {
    Map<String, List<Double>> times =
        lab.alternate(
            List.of("first", "again"),
            round -> {},
            (kind, round) -> {
              lab.settle();
              Product product =
                  new Product(
                      lab, lab.folder.resolve("data" + (kind.equals("first") ? round : 0)), "");
              product.stop();
              return product.startSeconds;
            });
    times.forEach(
        (kind, all) -> lab.report(new Figure(kind + ".s", Lab.warmMedian(all)).wantAtMost(3)));

    Product product = new Product(lab, lab.folder.resolve("data0"), "");
    lab.settle();
    lab.report(new Figure("idle.MB", product.residentMegabytes()).wantAtMost(300));
    timeClients(lab, product);
    SplittableRandom random = lab.random();
    Prose prose = new Prose(random);
    byte[] large = new byte[lab.scaled(64 << 20)];
    for (int i = 0; i < lab.scaled(1000); i++) {
      String page = "<html><body><p>" + prose.text(random, 500);
      product.call("PUT", "/files/page" + i + ".html", page.getBytes(UTF_8));
      product.hits(prose.word(random));
      if (i % 100 == 0) {
        random.nextBytes(large);
        product.call("PUT", "/files/large" + i, large);
        product.call("GET", "/files/large" + i, new byte[0]);
      }
    }
    lab.report(new Figure("busy.MB", product.residentMegabytes()));
    Thread.sleep(lab.scaled(IDLE_MILLIS));
    lab.report(new Figure("idle-after-work.MB", product.residentMegabytes()).wantAtMost(300));
  }

  private static void timeClients(Lab lab, Product product)
      throws IOException, InterruptedException {
    byte[] made = product.call("POST", "/me/tokens", "{\"name\": \"bench\"}".getBytes(UTF_8));
    String token = Product.JSON.readTree(made).path("token").asText();
    Path file = Files.write(lab.folder.resolve("small"), new byte[4096]);
    lab.alternate(
            List.of("ls", "put"),
            round -> {},
            (command, round) -> {
              lab.settle();
              List<?> arguments =
                  command.equals("ls") ? List.of(command) : List.of(command, file, "/" + round);
              return product.timeClient(lab, token, arguments);
            })
        .forEach(
            (command, all) ->
                lab.report(
                    new Figure("client-" + command + ".s", Lab.warmMedian(all)).wantAtMost(1)));
  }
}
