package pcss.ops.bench;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;

/** Downloads from pcss, which checks a password and a hash for each, and from nginx. */
final class HttpBench {
  private static final Pattern RATE = Pattern.compile("Requests/sec:\\s+([\\d.]+)");

  private record Site(String name, String url) {
    @Override
    public String toString() {
      return name;
    }
  }

  private HttpBench() {}

  static void run(Lab lab) throws IOException, InterruptedException {
    Path plain = lab.newFolder("plain");
    Product product = new Product(lab, lab.folder.resolve("data"), "");
    List<Site> sites = List.of(new Site("pcss", product.url("/files/")), nginx(lab, plain));
    List<String> login = List.of("-H", "Authorization: " + Product.authorization());
    for (String name : List.of("large", "small")) {
      Path file = plain.resolve(name);
      lab.writeRandom(file, name.equals("large") ? lab.scaledLong(1 << 30) : 4096);
      lab.processes.run("curl", curl(), login, "-T", file, product.url("/files/" + name));
    }

    Lab.Turn<Site> download =
        (site, round) ->
            lab.time(
                () ->
                    lab.processes.run(
                        "curl", curl(), login, "-o", "/dev/null", site.url + "large"));
    lab.compare("large", lab.alternate(sites, round -> {}, download), 0.6);

    Lab.Turn<Site> hammer =
        (site, round) -> {
          lab.settle();
          Processes.Running wrk =
              lab.processes.run(
                  "wrk", "-t1", "-c32", "-d" + lab.scaled(5) + "s", login, site.url + "small");
          Matcher rate = RATE.matcher(wrk.output());
          if (!rate.find() || wrk.output().contains("Non-2xx")) {
            throw wrk.failure();
          }
          return 100_000 / Double.parseDouble(rate.group(1));
        };
    lab.compare("small-100k", lab.alternate(sites, round -> {}, hammer), 0.3);
  }

  /** Quiet, failing on an HTTP error, and never by way of a proxy. */
  static List<String> curl() {
    return List.of("-q", "-sSf", "--noproxy", "*");
  }

  private static Site nginx(Lab lab, Path root) throws IOException, InterruptedException {
    int port = Processes.freePort();
    Path home = lab.newFolder("nginx");
    List<String> lines = new ArrayList<>();
    if (System.getProperty("user.name").equals("root")) {
      lines.add("user root;");
    }
    lines.add("daemon off; worker_processes auto; pid nginx.pid; error_log stderr; events {}");
    lines.add("http { access_log off; sendfile on; tcp_nopush on; keepalive_requests 1000000;");
    for (String kind : List.of("client_body", "proxy", "fastcgi", "uwsgi", "scgi")) {
      lines.add(kind + "_temp_path " + kind + ";");
    }
    lines.add("server { listen 127.0.0.1:" + port + "; root " + root + "; } }");
    Path settings = Files.write(home.resolve("nginx.conf"), lines);
    lab.processes.serve(port, "nginx", "-e", "stderr", "-p", home, "-c", settings);
    return new Site("nginx", "http://127.0.0.1:" + port + "/");
  }
}
