package pcss.supernode.peers;

import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.shares.Shares;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Records;

/**
 * How many bytes each link's visitors got from the nodes and from each other. Each node counts in
 * memory, and now and then adds that to a record, so a crash loses the last minute. Thread-safe.
 */
public final class Traffic {
  private static final Logger LOG = LoggerFactory.getLogger(Traffic.class);
  private static final String PREFIX = "link-traffic/";

  /** {@code peers} is as the receivers reported it. */
  public record Bytes(long origin, long peers) {
    static final Bytes NONE = new Bytes(0, 0);

    Bytes plus(Bytes more) {
      return new Bytes(origin + more.origin, peers + more.peers);
    }
  }

  private final Records records;
  private final Shares shares;
  private final Map<String, Bytes> unsaved = new ConcurrentHashMap<>();

  Traffic(Records records, Shares shares) {
    this.records = records;
    this.shares = shares;
  }

  public void add(String link, long origin, long peers) {
    unsaved.merge(link, new Bytes(origin, peers), Bytes::plus);
  }

  public synchronized Bytes of(String link) throws VfsException {
    return saved(records.get(PREFIX + link)).plus(unsaved.getOrDefault(link, Bytes.NONE));
  }

  private static Bytes saved(Optional<Records.Item> item) {
    String[] fields = item.map(Records.Item::value).orElse("0 0").split(" ", -1);
    return new Bytes(Long.parseLong(fields[0]), Long.parseLong(fields[1]));
  }

  /**
   * Also drops the counts of links that are gone. After a failure, all is kept for the next try.
   */
  synchronized void save() throws VfsException {
    Map<String, Bytes> batch = Map.copyOf(unsaved);
    if (batch.isEmpty()) {
      return;
    }
    List<Records.Edit> edits = new ArrayList<>();
    for (Records.Item item : records.all(PREFIX)) {
      if (!shares.exists(item.key().substring(PREFIX.length()))) {
        edits.add(new Records.Edit(item.key(), item.revision(), null));
      }
    }
    for (Map.Entry<String, Bytes> link : batch.entrySet()) {
      if (shares.exists(link.getKey())) {
        Optional<Records.Item> item = records.get(PREFIX + link.getKey());
        Bytes sum = saved(item).plus(link.getValue());
        edits.add(
            new Records.Edit(
                PREFIX + link.getKey(),
                item.map(Records.Item::revision).orElse(0L),
                sum.origin + " " + sum.peers));
      }
    }
    records.update(edits);
    batch.forEach(
        (link, done) -> {
          add(link, -done.origin, -done.peers);
          unsaved.remove(link, Bytes.NONE);
        });
  }

  void saveIfPossible() {
    try {
      save();
    } catch (VfsException e) {
      LOG.debug("The last counts of links' bytes are lost: {}", e.getMessage());
    }
  }
}
