package pcss.index;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.time.Duration;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.EnumSet;
import java.util.HashMap;
import java.util.HashSet;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.BooleanSupplier;
import pcss.vfs.Change;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/**
 * Makes the catalog agree with the drives, a slice of work at a time. Every step looks at an entry
 * as it is now, so steps may repeat, and one that raced with a change is put right by that change.
 */
final class Mirror {
  private static final int LISTING_PAGE = 500;
  private static final int TEXT_BATCH = 500;
  private static final Duration KEEP_HIDDEN = Duration.ofDays(30);

  /** A folder whose entries after a name are still to be looked at. */
  private record Walk(Key folder, String afterName) {}

  private record Location(long driveId, DrivePath path) {}

  private final Storage storage;
  private final Catalog catalog;

  /** Depth first and newest first, which bounds its size and lets a rename pass a rebuild. */
  private final Deque<Walk> walks = new ArrayDeque<>();

  private final Map<Walk, Long> urgencies = new HashMap<>();

  /** Good for one slice only, since folders move. */
  private final Map<Location, Key> folderKeys = new HashMap<>();

  Mirror(Storage storage, Catalog catalog) {
    this.storage = storage;
    this.catalog = catalog;
  }

  int walksLeft() {
    return walks.size();
  }

  void walkAllDrives() throws IOException {
    for (Drive drive : storage.drives()) {
      schedule(new Walk(Key.root(drive.id()), ""), 0);
    }
  }

  /** Indexes the names that changed, and schedules the walks of changed folders. */
  void apply(List<Change> changes) throws IOException {
    folderKeys.clear();
    Map<Key, Long> latest = new LinkedHashMap<>();
    changes.forEach(it -> latest.put(new Key(it.driveId(), it.entryId()), it.position()));
    Set<Long> derived = new HashSet<>();
    for (long drive : changes.stream().map(Change::driveId).distinct().toList()) {
      if (storage.isDerived(drive)) {
        derived.add(drive);
      }
    }
    for (Map.Entry<Key, Long> change : latest.entrySet()) {
      if (!derived.contains(change.getKey().driveId())) {
        look(change.getKey(), change.getValue());
      }
    }
  }

  /** Looks at what lies in the scheduled folders, until {@code stop}. */
  void walk(BooleanSupplier stop) throws IOException {
    if (!walks.isEmpty()) {
      catalog.refresh();
      folderKeys.clear();
    }
    for (Walk walk; (walk = walks.poll()) != null; ) {
      long urgency = requireNonNull(urgencies.remove(walk));
      List<Entry> page = list(walk);
      if (page.size() == LISTING_PAGE) {
        schedule(new Walk(walk.folder(), page.get(page.size() - 1).name()), urgency);
      }
      for (Entry listed : page) {
        long driveId = walk.folder().driveId();
        if (!listed.isFile() || !isIndexed(place(driveId, listed))) {
          // Looked up again, since a listing shows what open files have not saved yet.
          look(new Key(driveId, listed.id()), urgency);
        }
      }
      if (stop.getAsBoolean()) {
        return;
      }
    }
  }

  /** Reads plain text and sorts out what needs a parser, until {@code stop}. */
  void readText(BooleanSupplier stop) throws IOException {
    catalog.refresh();
    folderKeys.clear();
    for (Unread file : catalog.at(Schema.Stage.UNREAD, TEXT_BATCH)) {
      Optional<String> text =
          file.read(
              storage,
              Optional.of(""),
              bytes ->
                  switch (Excerpt.format(bytes)) {
                    case OPAQUE -> Optional.of("");
                    case PLAIN -> Optional.of(Excerpt.plainText(bytes));
                    default -> Optional.empty();
                  });
      advance(
          file, text.isPresent() ? Schema.Stage.DONE : Schema.Stage.NEEDS_PARSER, text.orElse(""));
      if (stop.getAsBoolean()) {
        return;
      }
    }
  }

  void absorb(List<ExtractionQueue.Result> results) throws IOException {
    folderKeys.clear();
    for (ExtractionQueue.Result result : results) {
      advance(result.job(), Schema.Stage.DONE, result.text());
    }
  }

  /** Drops the text of deleted files once a restore can no longer want it, or is unlikely to. */
  void forgetDeleted() throws IOException {
    for (Drive drive : storage.drives()) {
      Instant now = Instant.now();
      boolean trashIsEmpty = drive.history().trash(Long.MAX_VALUE, 1).isEmpty();
      catalog.forgetHidden(drive.id(), trashIsEmpty ? now : now.minus(KEEP_HIDDEN));
    }
  }

  private void advance(Unread file, Schema.Stage stage, String text) throws IOException {
    Optional<Entry> entry = findOrHide(file.key());
    if (entry.isPresent() && Schema.content(entry.get()) == file.content()) {
      catalog.put(place(file.key().driveId(), entry.get()), stage, file.urgency(), text);
    } else if (entry.isPresent()) {
      update(file.key().driveId(), entry.get(), file.urgency());
    }
  }

  private boolean isIndexed(Schema.Placed placed) throws IOException {
    return catalog.get(placed.key()).filter(old -> old.shows(placed)).isPresent();
  }

  private void look(Key key, long urgency) throws IOException {
    Optional<Entry> entry = findOrHide(key);
    if (entry.isPresent()) {
      update(key.driveId(), entry.get(), urgency);
    }
  }

  private Optional<Entry> findOrHide(Key key) throws IOException {
    Optional<Entry> entry = key.find(storage);
    if (entry.isEmpty() && key.isRoot()) {
      catalog.forgetDrive(key.driveId());
    } else if (entry.isEmpty()) {
      catalog.hide(key, Instant.now());
    }
    return entry;
  }

  private void update(long driveId, Entry entry, long urgency) throws IOException {
    Key key = new Key(driveId, entry.id());
    if (entry.isFolder()) {
      schedule(new Walk(key, ""), urgency);
    }
    if (key.isRoot()) {
      return;
    }
    Catalog.Indexed old = catalog.get(key).orElse(null);
    if (entry.type() == Entry.Type.LINK) {
      if (old != null && !old.hidden()) {
        catalog.hide(key, Instant.now());
      }
      return;
    }
    Schema.Placed placed = place(driveId, entry);
    if (old != null && old.shows(placed)) {
      return;
    }
    if (entry.isFolder()
        || entry.size() == 0
        || FileTypes.hint(entry.name()) == FileTypes.Hint.NO_TEXT) {
      catalog.put(placed, Schema.Stage.DONE, urgency, "");
    } else if (old != null && old.hasText() && old.content() == Schema.content(entry)) {
      catalog.put(placed, Schema.Stage.DONE, urgency, catalog.text(old));
    } else {
      catalog.put(placed, Schema.Stage.UNREAD, urgency, "");
    }
  }

  private void schedule(Walk walk, long urgency) {
    if (urgencies.containsKey(walk)) {
      walks.removeFirstOccurrence(walk);
    }
    urgencies.merge(walk, urgency, Math::max);
    walks.push(walk);
  }

  private List<Entry> list(Walk walk) throws IOException {
    Optional<Entry> folder = findOrHide(walk.folder()).filter(Entry::isFolder);
    try {
      return folder.isEmpty()
          ? List.of()
          : storage
              .drive(walk.folder().driveId())
              .list(folder.get(), walk.afterName(), LISTING_PAGE);
    } catch (VfsException e) {
      requireRace(e);
      return List.of();
    }
  }

  private Schema.Placed place(long driveId, Entry entry) throws VfsException {
    List<Key> folders = new ArrayList<>(List.of(Key.root(driveId)));
    DrivePath path = DrivePath.ROOT;
    try {
      for (String name : entry.path().parent().names()) {
        path = path.child(name);
        Location location = new Location(driveId, path);
        Key key = folderKeys.get(location);
        if (key == null) {
          key = new Key(driveId, storage.drive(driveId).statLink(path).id());
          folderKeys.put(location, key);
        }
        folders.add(key);
      }
    } catch (VfsException e) {
      requireRace(e);
    }
    return new Schema.Placed(entry, folders);
  }

  /** Passes over a path that has just changed: the feed will bring that change. */
  private static void requireRace(VfsException e) throws VfsException {
    if (!EnumSet.of(Reason.NOT_FOUND, Reason.NOT_A_FOLDER, Reason.LINK_LOOP).contains(e.reason())) {
      throw e;
    }
  }
}
