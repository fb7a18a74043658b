package pcss.ops.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;

/** OpenSSH's sftp against pcss, OpenSSH's server and rclone. Each time includes connecting. */
final class SftpBench {
  private final Lab lab;
  private final SshClient client;
  private final List<SshTarget> targets;

  private SftpBench(Lab lab, SshClient client, List<SshTarget> targets) {
    this.lab = lab;
    this.client = client;
    this.targets = targets;
  }

  static void run(Lab lab) throws IOException, InterruptedException {
    int listed = lab.scaled(50_000);
    Path plain = lab.newFolder("plain");
    Files.createDirectory(plain.resolve("many"));
    for (int i = 0; i < listed; i++) {
      Files.createFile(plain.resolve(listedName(i)));
    }
    Path data = lab.folder.resolve("data");
    Product.seed(data, 0, listed, i -> Map.entry(listedName(i), new byte[0]));
    SshClient client = new SshClient(lab);
    SftpBench bench = new SftpBench(lab, client, contenders(lab, client, data, plain));
    bench.largeFile();
    bench.smallFiles();
    bench.listing(listed);
  }

  /** pcss, then the peer that the targets are set against, then the others. */
  static List<SshTarget> contenders(Lab lab, SshClient client, Path data, Path plain)
      throws IOException, InterruptedException {
    SshTarget openSsh = SshTarget.openSsh(lab, client, plain);
    return List.of(
        new Product(lab, data, "").overSftp(client),
        openSsh,
        openSsh.onGcm(),
        SshTarget.rclone(lab, client, plain));
  }

  private static String listedName(int number) {
    return "many/IMG_" + (100_000 + number) + ".jpg";
  }

  private void largeFile() throws IOException, InterruptedException {
    Path sent = lab.folder.resolve("sent");
    Path received = lab.folder.resolve("received");
    Map<SshTarget, List<Double>> gets = new LinkedHashMap<>();
    Map<SshTarget, List<Double>> puts =
        lab.alternate(
            targets,
            round -> lab.writeRandom(sent, lab.scaledLong(512 << 20)),
            (target, round) -> {
              String remote = target.path(target + "-large" + round);
              double put = lab.time(() -> client.sftp(target, "put -f " + sent + " " + remote));
              double get = lab.time(() -> client.sftp(target, "get " + remote + " " + received));
              gets.computeIfAbsent(target, first -> new ArrayList<>()).add(get);
              Lab.requireSame(sent, received);
              Files.delete(received);
              client.sftp(target, "rm " + remote);
              return put;
            });
    lab.compare("put", puts, 1.2);
    lab.compare("get", gets, 1.0);
  }

  private void smallFiles() throws IOException, InterruptedException {
    Path sent = lab.newFolder("small");
    Lab.Preparation fresh =
        round -> {
          for (int i = 0; i < lab.scaled(1000); i++) {
            lab.writeRandom(sent.resolve("file" + i), 8 << 10);
          }
        };
    Lab.Turn<SshTarget> put =
        (target, round) ->
            lab.time(
                () ->
                    client.sftp(
                        target, "put -rf " + sent + " " + target.path(target + "-small" + round)));
    lab.compare("small", lab.alternate(targets, fresh, put), 1.0);
  }

  private void listing(int count) throws IOException, InterruptedException {
    Lab.Turn<SshTarget> list =
        (target, round) -> {
          List<Processes.Running> ran = new ArrayList<>();
          double seconds =
              lab.time(() -> ran.add(client.sftp(target, "ls -l " + target.path("many"))));
          if (ran.get(0).output().lines().filter(line -> line.endsWith(".jpg")).count() != count) {
            throw new IOException(target + " did not list all " + count + " files.");
          }
          return seconds;
        };
    lab.compare("list", lab.alternate(targets, round -> {}, list), 1.5);
  }
}
