package pcss.index;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.Closeable;
import java.io.EOFException;
import java.io.IOException;
import java.nio.file.NoSuchFileException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.ArrayDeque;
import java.util.ArrayList;
import java.util.Deque;
import java.util.HashSet;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Set;
import java.util.function.UnaryOperator;
import java.util.logging.Level;
import org.apache.lucene.codecs.CodecUtil;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.index.CorruptIndexException;
import org.apache.lucene.index.DirectoryReader;
import org.apache.lucene.index.IndexFormatTooNewException;
import org.apache.lucene.index.IndexFormatTooOldException;
import org.apache.lucene.index.IndexNotFoundException;
import org.apache.lucene.index.IndexWriter;
import org.apache.lucene.index.IndexWriterConfig;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.PostingsEnum;
import org.apache.lucene.index.SegmentInfos;
import org.apache.lucene.index.Term;
import org.apache.lucene.index.Terms;
import org.apache.lucene.index.TermsEnum;
import org.apache.lucene.index.TieredMergePolicy;
import org.apache.lucene.search.BooleanClause.Occur;
import org.apache.lucene.search.BooleanQuery;
import org.apache.lucene.search.DocIdSetIterator;
import org.apache.lucene.search.IndexSearcher;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.ScoreDoc;
import org.apache.lucene.search.Sort;
import org.apache.lucene.search.SortField;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.store.Directory;
import org.apache.lucene.store.IOContext;
import org.apache.lucene.store.IndexInput;
import org.apache.lucene.store.NIOFSDirectory;
import org.apache.lucene.util.Bits;
import org.apache.lucene.util.BytesRef;
import org.apache.lucene.util.IOUtils;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.drive.ChangeFeed;
import pcss.vfs.drive.Storage;

/** The Lucene index on disk, as its one writer sees it. Not thread-safe. */
final class Catalog implements Closeable {
  private static final Logger LOG = LoggerFactory.getLogger(Catalog.class);

  /** On a new JDK it gives advice on vector search, which is not used. Held to keep its level. */
  private static final java.util.logging.Logger VECTOR_ADVICE =
      java.util.logging.Logger.getLogger("org.apache.lucene.internal.vectorization");

  static {
    VECTOR_ADVICE.setLevel(Level.SEVERE);
  }

  /**
   * How far the index had come at a commit.
   *
   * @param position every change up to here has been seen
   * @param complete false if folders were still to be walked, so that all must be walked again
   */
  record Checkpoint(long position, boolean complete) {}

  /** What the index holds of an entry. Valid until the next call to the catalog. */
  record Indexed(int doc, long fingerprint, long content, boolean hasText, boolean hidden) {
    boolean shows(Schema.Placed placed) {
      return !hidden && fingerprint == placed.fingerprint();
    }
  }

  private final IndexWriter writer;
  private final String storageId;
  private final Optional<Checkpoint> saved;
  private final Deque<String> unverified = new ArrayDeque<>();
  private final Set<Key> unrefreshed = new HashSet<>();
  private final List<TermsEnum> keys = new ArrayList<>();
  private DirectoryReader reader;
  private Numbers numbers;

  private Catalog(IndexWriter writer, String storageId, Optional<Checkpoint> saved)
      throws IOException {
    this.writer = writer;
    this.storageId = storageId;
    this.saved = saved;
    if (saved.isPresent()) {
      unverified.addAll(SegmentInfos.readLatestCommit(writer.getDirectory()).files(false));
    }
    this.reader = DirectoryReader.open(writer);
    this.numbers = new Numbers(reader);
  }

  /**
   * Opens the index, or starts an empty one in place of one that is missing, damaged, of another
   * version or of another storage.
   */
  static Catalog open(Path folder, Storage storage, UnaryOperator<Directory> disk, boolean discard)
      throws IOException {
    if (!discard) {
      try {
        return open(disk.apply(new NIOFSDirectory(folder)), storage, true);
      } catch (IndexNotFoundException e) {
        LOG.debug("There is no search index yet", e);
      } catch (IOException | RuntimeException e) {
        if (!(e instanceof RuntimeException) && !isDamage(e)) {
          throw e;
        }
        LOG.warn("Rebuilding the search index: {}", e.toString());
      }
    }
    Directory directory = new NIOFSDirectory(folder);
    for (String file : directory.listAll()) {
      // The lock stays, unless it is damaged too: Lucene accepts only an empty one.
      if (!file.equals(IndexWriter.WRITE_LOCK_NAME) || directory.fileLength(file) > 0) {
        IOUtils.rm(folder.resolve(file));
      }
    }
    return open(disk.apply(directory), storage, false);
  }

  private static Catalog open(Directory directory, Storage storage, boolean existing)
      throws IOException {
    String storageId = storage.id();
    IndexWriter writer = null;
    try {
      Optional<Checkpoint> saved =
          existing ? Optional.of(readCheckpoint(directory, storageId)) : Optional.empty();
      writer = new IndexWriter(directory, configuration(storage.changes()));
      return new Catalog(writer, storageId, saved);
    } catch (IOException | RuntimeException e) {
      IOUtils.closeWhileHandlingException(writer, directory);
      throw e;
    }
  }

  private static Checkpoint readCheckpoint(Directory directory, String storageId)
      throws IOException {
    Map<String, String> data = SegmentInfos.readLatestCommit(directory).getUserData();
    if (!Schema.VERSION.equals(data.get("schema")) || !storageId.equals(data.get("storage"))) {
      throw new CorruptIndexException("made by another version or for other data", "the index");
    }
    return new Checkpoint(
        Long.parseLong(data.getOrDefault("position", "")),
        Boolean.parseBoolean(data.get("complete")));
  }

  private static IndexWriterConfig configuration(ChangeFeed feed) {
    TieredMergePolicy policy = new TieredMergePolicy().setMaxMergedSegmentMB(512);
    // One file a segment: fewer to hold open and to sync.
    policy.setNoCFSRatio(1);
    return new IndexWriterConfig(new WordAnalyzer())
        .setCommitOnClose(false)
        .setMergeScheduler(new Merges(feed))
        .setMergePolicy(policy)
        .setMaxFullFlushMergeWaitMillis(0);
  }

  /** Whether a failure means that the files are bad, rather than the disk full or unwritable. */
  static boolean isDamage(Throwable failure) {
    for (Throwable cause = failure; cause != null; cause = cause.getCause()) {
      if (cause instanceof CorruptIndexException
          || cause instanceof IndexFormatTooOldException
          || cause instanceof IndexFormatTooNewException
          || cause instanceof NoSuchFileException
          || cause instanceof EOFException) {
        return true;
      }
    }
    return false;
  }

  /** Empty for an index that has just been started. */
  Optional<Checkpoint> saved() {
    return saved;
  }

  /** Checks one more of the files found at opening against its checksum; false if none is left. */
  @CanIgnoreReturnValue
  boolean verifyNext() throws IOException {
    String file = unverified.poll();
    if (file == null) {
      return false;
    }
    try (IndexInput input = writer.getDirectory().openInput(file, IOContext.READONCE)) {
      CodecUtil.checksumEntireFile(input);
    } catch (NoSuchFileException e) {
      LOG.debug("{} has been merged away", file, e);
    }
    return true;
  }

  /** Throws if a merge has failed in the background. */
  void requireWritable() throws IOException {
    if (writer.getTragicException() != null) {
      throw new IOException(writer.getTragicException());
    }
  }

  Optional<Indexed> get(Key key) throws IOException {
    if (unrefreshed.contains(key)) {
      refresh();
    }
    BytesRef term = new BytesRef(key.term());
    for (LeafReaderContext leaf : reader.leaves()) {
      if (keys.size() == leaf.ord) {
        keys.add(Terms.getTerms(leaf.reader(), Schema.KEY).iterator());
      }
      if (keys.get(leaf.ord).seekExact(term)) {
        Bits live = leaf.reader().getLiveDocs();
        PostingsEnum docs = keys.get(leaf.ord).postings(null, PostingsEnum.NONE);
        while (docs.nextDoc() != DocIdSetIterator.NO_MORE_DOCS) {
          if (live == null || live.get(docs.docID())) {
            return Optional.of(indexed(leaf.docBase + docs.docID()));
          }
        }
      }
    }
    return Optional.empty();
  }

  private Indexed indexed(int doc) throws IOException {
    return new Indexed(
        doc,
        number(doc, Schema.FINGERPRINT),
        number(doc, Schema.CONTENT),
        number(doc, Schema.URGENCY) == Schema.NOT_WAITING,
        numbers.get(doc, Schema.HIDDEN).isPresent());
  }

  private long number(int doc, String field) throws IOException {
    return numbers.get(doc, field).orElseThrow();
  }

  String text(Indexed indexed) throws IOException {
    return StoredText.load(reader.storedFields(), indexed.doc(), Integer.MAX_VALUE).text();
  }

  void put(Schema.Placed placed, Schema.Stage stage, long urgency, String text) throws IOException {
    writer.updateDocument(
        new Term(Schema.KEY, placed.key().term()), Schema.document(placed, stage, urgency, text));
    unrefreshed.add(placed.key());
  }

  /** Takes an entry, and all below it, out of the results. */
  void hide(Key key, Instant now) throws IOException {
    for (String field : List.of(Schema.KEY, Schema.WITHIN)) {
      writer.updateDocValues(
          new Term(field, key.term()),
          new NumericDocValuesField(Schema.HIDDEN, now.toEpochMilli()));
    }
    unrefreshed.add(key);
  }

  void forgetDrive(long driveId) throws IOException {
    writer.deleteDocuments(new Term(Schema.WITHIN, Key.root(driveId).term()));
  }

  /** Drops what was hidden in a drive up to {@code time}. */
  void forgetHidden(long driveId, Instant time) throws IOException {
    Query old =
        new BooleanQuery.Builder()
            .add(Schema.within(Key.root(driveId)), Occur.FILTER)
            .add(
                NumericDocValuesField.newSlowRangeQuery(Schema.HIDDEN, 0, time.toEpochMilli()),
                Occur.FILTER)
            .build();
    if (searcher().count(old) > 0) {
      writer.deleteDocuments(old);
    }
  }

  /** The most urgent files at a stage, as of the last refresh. */
  List<Unread> at(Schema.Stage stage, int limit) throws IOException {
    Sort newestFirst = new Sort(new SortField(Schema.URGENCY, SortField.Type.LONG, true));
    List<Unread> files = new ArrayList<>();
    for (ScoreDoc hit : searcher().search(visibleAt(stage), limit, newestFirst).scoreDocs) {
      Key key = new Key(number(hit.doc, Schema.DRIVE), number(hit.doc, Schema.ID));
      files.add(new Unread(key, number(hit.doc, Schema.CONTENT), number(hit.doc, Schema.URGENCY)));
    }
    return files;
  }

  int countAt(Schema.Stage stage) throws IOException {
    return searcher().count(visibleAt(stage));
  }

  private static Query visibleAt(Schema.Stage stage) {
    return new BooleanQuery.Builder()
        .add(new TermQuery(new Term(Schema.STAGE, stage.name())), Occur.FILTER)
        .add(Schema.hidden(), Occur.MUST_NOT)
        .build();
  }

  private IndexSearcher searcher() {
    IndexSearcher searcher = new IndexSearcher(reader);
    searcher.setQueryCache(null);
    return searcher;
  }

  /** Makes every write so far readable. The reader stays the catalog's. */
  @CanIgnoreReturnValue
  DirectoryReader refresh() throws IOException {
    DirectoryReader newer = DirectoryReader.openIfChanged(reader, writer);
    if (newer != null) {
      DirectoryReader older = reader;
      reader = newer;
      numbers = new Numbers(newer);
      keys.clear();
      older.decRef();
    }
    unrefreshed.clear();
    return reader;
  }

  boolean hasUncommittedChanges() {
    return writer.hasUncommittedChanges();
  }

  void commit(Checkpoint checkpoint) throws IOException {
    writer.setLiveCommitData(
        Map.of(
                "schema",
                Schema.VERSION,
                "storage",
                storageId,
                "position",
                Long.toString(checkpoint.position()),
                "complete",
                Boolean.toString(checkpoint.complete()))
            .entrySet());
    writer.commit();
  }

  /** Drops all since the last commit. Readers that were handed out go on working. */
  @Override
  public void close() {
    IOUtils.closeWhileHandlingException(reader::decRef, writer::rollback, writer.getDirectory());
  }
}
