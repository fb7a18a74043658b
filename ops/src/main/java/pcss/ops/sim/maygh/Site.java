package pcss.ops.sim.maygh;

import java.util.Comparator;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Optional;
import java.util.PriorityQueue;
import java.util.Queue;
import java.util.Set;
import java.util.stream.IntStream;
import pcss.caching.maygh.Allowance;
import pcss.caching.maygh.Asker;
import pcss.caching.maygh.Content;
import pcss.caching.maygh.Coordinator;
import pcss.ops.sim.maygh.Trace.Visit;

/** Plays a trace through the product's coordinator, and counts what the origin has to send. */
final class Site {
  static final int STORE_BYTES = 3_300_000;

  /** The paper's costs: once for each client, for each connection, and for each request. */
  static final int SCRIPT_BYTES = 13_200;

  static final int CONNECT_BYTES = 1300;
  static final int LOOKUP_BYTES = 600;

  private static final String SWARM = "shop";

  /** In bytes: all that was requested, the part that the origin sent, and Maygh's own traffic. */
  record Traffic(long requested, long missed, long overhead) {
    double saving() {
      return 1 - (double) (missed + overhead) / requested;
    }
  }

  private static final class Browser {
    final Asker asker;

    /** The sizes of its images by hash, least recently used first. */
    final Map<String, Integer> store = new LinkedHashMap<>(16, 0.75f, true);

    long stored;
    long downloaded;
    long uploaded;
    int tabs;

    Browser(int number) {
      // No two are near each other.
      String address = "2001:%x:%x::1".formatted(number >> 16, number & 0xffff);
      asker = new Asker(String.valueOf(number), address, Set.of());
    }
  }

  private final Trace trace;
  private final Coordinator coordinator;
  private final List<Browser> browsers;
  private final List<String> hashes =
      IntStream.range(0, Trace.IMAGES).mapToObj(String::valueOf).toList();
  private long requested;
  private long missed;
  private long overhead;

  private Site(Trace trace, Allowance allowance) {
    this.trace = trace;
    this.coordinator = new Coordinator(allowance, content -> {});
    this.browsers = IntStream.range(0, trace.clients).mapToObj(Browser::new).toList();
  }

  static Traffic play(Trace trace, Allowance allowance) {
    Site site = new Site(trace, allowance);
    Queue<Visit> open = new PriorityQueue<>(Comparator.comparingDouble(Visit::until));
    for (Visit visit : trace.visits) {
      while (!open.isEmpty() && open.element().until() <= visit.from()) {
        site.end(open.remove());
      }
      site.begin(visit);
      open.add(visit);
    }
    return new Traffic(site.requested, site.missed, site.overhead);
  }

  private void begin(Visit visit) {
    Browser browser = browsers.get(visit.client());
    if (browser.tabs++ == 0) {
      coordinator.join(browser.asker.id(), SWARM, browser.asker.address());
      coordinator.have(browser.asker.id(), browser.store.keySet());
    }
    overhead += CONNECT_BYTES + (browser.downloaded == 0 ? SCRIPT_BYTES : 0);
    for (int image : visit.images()) {
      load(browser, hashes.get(image), trace.bytes(image));
    }
    coordinator.ledger(browser.asker.id(), browser.downloaded, browser.uploaded);
  }

  private void end(Visit visit) {
    Browser browser = browsers.get(visit.client());
    if (--browser.tabs == 0) {
      coordinator.leave(browser.asker.id());
    }
  }

  private void load(Browser browser, String hash, int bytes) {
    requested += bytes;
    overhead += LOOKUP_BYTES;
    Optional<String> picked = coordinator.pick(new Content(SWARM, hash), bytes, browser.asker);
    if (picked.isPresent()) {
      Browser holder = browsers.get(Integer.parseInt(picked.get()));
      holder.uploaded += Objects.requireNonNull(holder.store.get(hash));
    } else {
      missed += bytes;
    }
    browser.downloaded += bytes;
    browser.stored += bytes;
    browser.store.put(hash, bytes);
    coordinator.have(browser.asker.id(), List.of(hash));
    while (browser.stored > STORE_BYTES) {
      String oldest = browser.store.keySet().iterator().next();
      browser.stored -= Objects.requireNonNull(browser.store.remove(oldest));
      coordinator.drop(browser.asker.id(), List.of(oldest));
    }
  }
}
