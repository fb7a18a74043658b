package pcss.index;

import java.io.Closeable;
import java.io.IOException;
import java.time.Duration;
import java.util.List;
import java.util.function.UnaryOperator;
import org.apache.lucene.store.Directory;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/** Keeps a storage searchable, and searches it. Thread-safe. Close it before the storage. */
public final class SearchIndex implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(SearchIndex.class);
  private static final int MAX_PAGE = 1000;
  private static final Duration TIME_PER_DOCUMENT = Duration.ofSeconds(60);

  private final Storage storage;
  private final Snapshots snapshots = new Snapshots();
  private final Indexer indexer;

  SearchIndex(Storage storage, Duration timePerDocument, UnaryOperator<Directory> disk) {
    this.storage = storage;
    this.indexer = new Indexer(storage, snapshots, timePerDocument, disk);
    indexer.start();
  }

  /** Returns at once. The index opens, and catches up or rebuilds, in the background. */
  public static SearchIndex open(Storage storage) {
    return new SearchIndex(storage, TIME_PER_DOCUMENT, UnaryOperator.identity());
  }

  /**
   * Searches, first waiting for the index to open.
   *
   * @param drives a whole drive, and then any {@link Drive#part}s of others that appear in it
   * @param cursor null, or the {@code next} of the page before, with the same query and filter
   * @param limit the most hits wanted; a page holds at most 1,000
   * @throws VfsException INVALID for a bad cursor or limit, or too long a query; UNAVAILABLE while
   *     the index cannot be read
   */
  public SearchResults search(
      List<Drive> drives, String query, SearchFilter filter, @Nullable String cursor, int limit)
      throws VfsException {
    if (limit < 1) {
      throw new VfsException(Reason.INVALID, "The limit must be at least 1.");
    }
    Cursor from = cursor == null ? Cursor.START : Cursor.parse(cursor);
    Search search = new Search(storage, drives, QueryText.parse(query), filter);
    try (Snapshots.Lease lease = snapshots.lease(from.snapshot())) {
      return search.page(lease, from.offset(), Math.min(limit, MAX_PAGE));
    } catch (VfsException e) {
      throw e;
    } catch (IOException | RuntimeException e) {
      LOG.warn("A search failed, so the index will be checked", e);
      indexer.check();
      throw new VfsException(
          Reason.UNAVAILABLE, "The search index could not be read and is being repaired.", e);
    }
  }

  /** Discards the index and reads every file again, in the background. */
  public void rebuild() {
    indexer.rebuild();
  }

  /** Roughly how many changes, folders and files wait; zero only when all is searchable. */
  public long backlog() {
    return indexer.backlog();
  }

  /** Saves what is indexed so far and ends the extractor process. */
  @Override
  public void close() {
    indexer.close();
    snapshots.close();
  }
}
