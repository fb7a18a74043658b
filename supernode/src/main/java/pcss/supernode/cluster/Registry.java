package pcss.supernode.cluster;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.util.List;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.roster.Roster;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Records;
import pcss.vfs.drive.Storage;

/** Keeps the roster in the journal, in memory and in the node's own file the same. */
final class Registry {
  private static final Logger LOG = LoggerFactory.getLogger(Registry.class);
  private static final String KEY = "cluster/roster";

  /** Makes a roster from the current one, or refuses. It may be asked more than once. */
  interface Change {
    Roster apply(Roster current) throws VfsException;
  }

  private final Storage storage;
  private final Seat seat;
  private final Members members;
  private volatile long seenRevision = -1;

  Registry(Storage storage, Seat seat, Members members) {
    this.storage = storage;
    this.seat = seat;
    this.members = members;
    members.onChange(
        roster -> {
          try {
            save();
          } catch (IOException e) {
            LOG.warn("The list of nodes was not saved: {}", e.getMessage());
          }
        });
  }

  /** Starts the record, in place of one that a backup or an earlier cluster left. */
  static void found(Records records, Roster first) throws VfsException {
    write(records, records.get(KEY).map(Records.Item::revision).orElse(0L), first);
  }

  private static void write(Records records, long revision, Roster roster) throws VfsException {
    records.update(
        List.of(new Records.Edit(KEY, revision, new String(Documents.write(roster), UTF_8))));
  }

  synchronized void save() throws IOException {
    new Seat(seat.identity(), members.self(), seat.port(), members.roster())
        .save(storage.directory());
  }

  /** Takes up the record, if any record has changed. Cheap when none has. */
  void refresh() throws VfsException {
    long revision = storage.records().revision();
    if (revision != seenRevision) {
      members.learn(parse(record()));
      seenRevision = revision;
    }
  }

  private Records.Item record() throws VfsException {
    return storage.records().get(KEY).orElseThrow(() -> VfsException.notFound("The roster"));
  }

  private static Roster parse(Records.Item record) throws VfsException {
    return Documents.read(record.value().getBytes(UTF_8), Roster.class);
  }

  void update(Change change) throws VfsException {
    while (true) {
      storage.startCatchUp().await();
      Records.Item record = record();
      Roster changed = change.apply(parse(record)).next();
      try {
        write(storage.records(), record.revision(), changed);
        members.learn(changed);
        return;
      } catch (VfsException e) {
        if (e.reason() != VfsException.Reason.CONFLICT) {
          throw e;
        }
      }
    }
  }
}
