package pcss.vfs.drive;

import static java.util.Objects.requireNonNull;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.nio.ByteBuffer;
import java.util.Optional;
import java.util.Random;
import java.util.concurrent.atomic.AtomicLong;
import org.jspecify.annotations.Nullable;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.Lease;
import pcss.vfs.commands.FileCommands;
import pcss.vfs.commands.HistoryCommands;
import pcss.vfs.commands.Outcome;
import pcss.vfs.content.ChunkReader;
import pcss.vfs.content.Draft;
import pcss.vfs.content.Manifest;
import pcss.vfs.tables.Node;
import pcss.vfs.tables.Tables;

/**
 * The state that the handles on one file share: its last saved content, and a draft of what has
 * been written since. The monitor guards all of it; {@link #view} lets a stat skip the monitor,
 * which a save holds through its syncs.
 */
final class OpenFile {
  /** How this state relates to the namespace. */
  enum Standing {
    CURRENT,
    REPLACED,
    GONE
  }

  /**
   * What a stat needs.
   *
   * @param saved the entry as it was last loaded or saved
   * @param attributes to be saved with the writes
   * @param edit names the unsaved bytes, and is 0 when there are none
   */
  private record View(Node saved, long size, Attributes attributes, long edit) {}

  /** Starts at random, so that the etag of unsaved bytes does not recur after a restart. */
  private static final AtomicLong EDITS = new AtomicLong(new Random().nextLong() >>> 16 | 1);

  private final Backend backend;
  private final OpenFiles registry;
  private final long entry;
  private final DrivePath openedAs;
  private final Writing writing;
  private final Lease lease;
  private final Quota.Claim claim;
  private volatile @Nullable View view;

  @GuardedBy("this")
  private Manifest content = Manifest.EMPTY;

  /** Edits on top of {@link #content}. */
  @GuardedBy("this")
  private @Nullable Draft draft;

  /** What an fsync saved, which the next save replaces without making a version. */
  @GuardedBy("this")
  private long interim;

  OpenFile(Backend backend, OpenFiles registry, Quota quota, long entry, DrivePath openedAs) {
    this.backend = backend;
    this.registry = registry;
    this.entry = entry;
    this.openedAs = openedAs;
    this.writing = new Writing(backend);
    this.lease = writing.lease();
    this.claim = quota.claim();
  }

  long entry() {
    return entry;
  }

  ChunkReader newReader() {
    return backend.newReader(view().saved.content(), true);
  }

  private View view() {
    return requireNonNull(view);
  }

  private record Loaded(Node node, Manifest content) {}

  /** Loads the file for its first handle, or checks for a later one that it is still the same. */
  synchronized Standing join() throws VfsException {
    View known = view;
    if (known != null) {
      return stored()
          .map(
              node ->
                  node.content() == known.saved.content() ? Standing.CURRENT : Standing.REPLACED)
          .orElse(Standing.GONE);
    }
    Optional<Loaded> loaded = backend.readAndHold(this::load);
    if (loaded.isEmpty()) {
      return Standing.GONE;
    }
    content = loaded.get().content;
    view = new View(loaded.get().node, content.size(), Attributes.NONE, 0);
    return Standing.CURRENT;
  }

  private Optional<Loaded> load(Tables tables) throws VfsException {
    Node node = tables.entries().byId(entry);
    if (node == null) {
      return Optional.empty();
    }
    Manifest manifest = tables.contents().load(node.content(), node.size());
    lease.hold(manifest);
    return Optional.of(new Loaded(node, manifest));
  }

  private Optional<Node> stored() throws VfsException {
    return backend.namespace().lookUp(tables -> Optional.ofNullable(tables.entries().byId(entry)));
  }

  /** False if {@code node} has content that came from elsewhere after this state's. */
  boolean builtOnOrAfter(Node node) {
    return view().saved.content() >= node.content();
  }

  /** The file as its handles see it, given its row as it was read a moment ago. */
  Entry describe(Node stored, DrivePath path) {
    View now = view();
    Node base = stored.content() == now.saved.content() ? stored : now.saved;
    Node node = base.withContent(base.content(), now.size).with(now.attributes);
    return now.edit == 0 ? node.at(path) : node.at(path, node.etag() + "." + Node.etag(now.edit));
  }

  synchronized Entry stat(DrivePath path) throws VfsException {
    return describe(stored().orElse(view().saved), path);
  }

  synchronized void read(long position, ByteBuffer target, ChunkReader reader) throws VfsException {
    if (draft != null) {
      draft.read(position, target, reader);
    } else {
      reader.read(content, position, target);
    }
  }

  /** The bytes as they are now. */
  synchronized Download snapshot(DrivePath path) throws VfsException {
    return new Download(backend, describe(view().saved, path), settle(), newReader());
  }

  /** As {@link #snapshot}; null if all is saved, and the namespace therefore knows better. */
  synchronized @Nullable Download readUnsaved(DrivePath path) throws VfsException {
    try {
      return view().edit == 0 ? null : snapshot(path);
    } catch (VfsException e) {
      throw Backend.naming(path, e);
    }
  }

  /** Writes at {@code position}, or at the end if that is negative. */
  synchronized void write(long position, ByteBuffer source) throws VfsException {
    long at = position < 0 ? view().size : position;
    if (source.hasRemaining()) {
      Draft edited = edit(at, source.remaining(), source.remaining());
      try {
        edited.write(at, source);
      } finally {
        edited(edited);
      }
    }
  }

  /** Shares a range of other bytes, at {@code position} or, if that is negative, at the end. */
  synchronized void splice(long position, Manifest source, long from, long length)
      throws VfsException {
    long at = position < 0 ? view().size : position;
    if (length > 0) {
      Draft edited = edit(at, length, 0);
      lease.hold(source);
      edited.splice(at, source, from, length);
      edited(edited);
    }
  }

  synchronized void truncate(long size) throws VfsException {
    Manifest.requireFits(size, 0);
    backend.volume().requireSound();
    claim.growTo(size - view().saved.size());
    Draft edited = draft();
    edited.truncate(size);
    edited(edited);
  }

  /** Makes sure that a range can be written and later saved. */
  @GuardedBy("this")
  private Draft edit(long position, long length, long newBytes) throws VfsException {
    Manifest.requireFits(position, length);
    backend.volume().requireRoom(newBytes);
    claim.growTo(position + length - view().saved.size());
    return draft();
  }

  @GuardedBy("this")
  private Draft draft() {
    if (draft == null) {
      draft = writing.draft(view().saved.content(), content);
    }
    return draft;
  }

  @GuardedBy("this")
  private void edited(Draft edited) {
    View before = view();
    Attributes touched = new Attributes(null, backend.clock().instant(), null);
    view =
        new View(
            before.saved, edited.size(), before.attributes.then(touched), EDITS.incrementAndGet());
    if (before.edit == 0) {
      registry.setUnsaved(this, true);
    }
    claim.shrinkTo(edited.size() - before.saved.size());
  }

  /** Returns whether there are unsaved writes, with which the change will then be saved. */
  synchronized boolean deferAttributes(Attributes changes) {
    View now = view();
    if (now.edit != 0) {
      view = new View(now.saved, now.size, now.attributes.then(changes), now.edit);
    }
    return now.edit != 0;
  }

  /** The change is durable after the next {@link #save}. */
  synchronized void setAttributes(Attributes changes) throws VfsException {
    if (!deferAttributes(changes)) {
      View now = view();
      backend.namespace().submit(now.saved.drive(), new FileCommands.SetAttributes(entry, changes));
      view = new View(now.saved.with(changes), now.size, Attributes.NONE, 0);
    }
  }

  @GuardedBy("this")
  private Manifest settle() throws VfsException {
    if (draft != null) {
      content = draft.finish();
      draft.close();
      draft = null;
    }
    return content;
  }

  synchronized void syncContent() throws VfsException {
    settle();
    backend.chunks().sync();
  }

  /**
   * Makes the file durable as it is now. After a failure the writes stay, for another try.
   *
   * @param isFinal whether this content deserves a version when it is replaced
   */
  synchronized void save(boolean isFinal) throws VfsException {
    View before = view();
    if (before.edit != 0) {
      Manifest manifest = settle();
      long drive = before.saved.drive();
      Outcome outcome =
          writing.commit(
              drive,
              manifest,
              new FileCommands.CommitFile(entry, manifest, interim, before.attributes));
      Node saved = outcome.node();
      if (saved == null) {
        writing.commit(drive, manifest, new HistoryCommands.KeepVersion(openedAs, manifest));
        saved =
            before.saved.withContent(before.saved.content(), before.size).with(before.attributes);
      }
      if (outcome.created()) {
        interim = saved.content();
      }
      view = new View(saved, saved.size(), Attributes.NONE, 0);
      registry.setUnsaved(this, false);
      claim.shrinkTo(0);
      lease.narrowTo(manifest);
    }
    if (isFinal) {
      endVersion();
    }
    backend.namespace().sync();
  }

  /** Lets the saved content become a version when it is replaced. */
  synchronized void endVersion() {
    interim = 0;
  }

  /** Ends this state after its last handle. Writes whose save failed are dropped. */
  synchronized void discard() {
    View last = view;
    if (last != null && last.edit != 0) {
      view = new View(last.saved, last.saved.size(), Attributes.NONE, 0);
      registry.setUnsaved(this, false);
    }
    if (draft != null) {
      draft.close();
      draft = null;
    }
    claim.close();
    writing.close();
  }
}
