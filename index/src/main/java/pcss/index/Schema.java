package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.time.Instant;
import java.time.temporal.ChronoField;
import java.util.List;
import java.util.UUID;
import java.util.stream.Collectors;
import org.apache.lucene.document.Document;
import org.apache.lucene.document.Field;
import org.apache.lucene.document.FieldType;
import org.apache.lucene.document.LongPoint;
import org.apache.lucene.document.NumericDocValuesField;
import org.apache.lucene.document.StoredField;
import org.apache.lucene.document.StringField;
import org.apache.lucene.document.TextField;
import org.apache.lucene.index.IndexOptions;
import org.apache.lucene.index.Term;
import org.apache.lucene.search.FieldExistsQuery;
import org.apache.lucene.search.Query;
import org.apache.lucene.search.TermInSetQuery;
import org.apache.lucene.search.TermQuery;
import org.apache.lucene.util.BytesRef;
import pcss.vfs.Entry;

/** The Lucene document of one entry. */
final class Schema {
  /** Raise this with any change to the fields or to {@link Words}: the index then rebuilds. */
  static final String VERSION = "2";

  static final String KEY = "key";
  static final String DRIVE = "drive";
  static final String ID = "id";

  /** The key of every folder above the entry, up to the root. */
  static final String WITHIN = "within";

  static final String NAME = "name";
  static final String NAME_PARTS = "parts";
  static final String PATH = "path";
  static final String TEXT = "text";

  /** The text again, stored in pages so that a snippet need not load all of it. */
  static final String PAGE = "page";

  static final String TYPE = "type";
  static final String SIZE = "size";
  static final String MODIFIED = "modified";
  static final String STAGE = "stage";
  static final String URGENCY = "urgency";
  static final String FINGERPRINT = "fingerprint";
  static final String CONTENT = "content";

  /** When the entry was deleted. Its document is kept a while, for a restore to take its text. */
  static final String HIDDEN = "hidden";

  /** The urgency of an entry whose text has been read. */
  static final long NOT_WAITING = -1;

  private static final int PAGE_CHARS = 16 * 1024;
  private static final FieldType WITH_OFFSETS = new FieldType(TextField.TYPE_NOT_STORED);

  static {
    WITH_OFFSETS.setIndexOptions(IndexOptions.DOCS_AND_FREQS_AND_POSITIONS_AND_OFFSETS);
    WITH_OFFSETS.freeze();
  }

  /** How far the reading of an entry's text has come. */
  enum Stage {
    UNREAD,
    NEEDS_PARSER,
    DONE
  }

  /** An entry with the folders that it lies in, from the root down. */
  record Placed(Entry entry, List<Key> folders) {
    Key key() {
      return new Key(folders.get(0).driveId(), entry.id());
    }

    /** Changes whenever the document would. */
    long fingerprint() {
      return hash(
          entry.path()
              + "\0"
              + entry.etag()
              + "\0"
              + entry.size()
              + "\0"
              + millis(entry.modified())
              + folders.stream().map(Key::term).collect(Collectors.joining(" ", " ", "")));
    }
  }

  private Schema() {}

  /** Changes whenever the text must be read again. */
  static long content(Entry entry) {
    return entry.isFile() ? hash(entry.etag() + "\0" + FileTypes.hint(entry.name())) : 0;
  }

  static Query hidden() {
    return new FieldExistsQuery(HIDDEN);
  }

  static Query within(Key folder) {
    return new TermQuery(new Term(WITHIN, folder.term()));
  }

  static Query within(List<Key> folders) {
    return folders.size() == 1
        ? within(folders.get(0))
        : new TermInSetQuery(
            WITHIN, folders.stream().map(key -> new BytesRef(key.term())).toList());
  }

  static long millis(Instant time) {
    long limit = Long.MAX_VALUE / 1000 - 1;
    return Math.max(-limit, Math.min(limit, time.getEpochSecond())) * 1000
        + time.get(ChronoField.MILLI_OF_SECOND);
  }

  static Document document(Placed placed, Stage stage, long urgency, String text) {
    Entry entry = placed.entry();
    Document document = new Document();
    document.add(keyword(KEY, placed.key().term()));
    document.add(new NumericDocValuesField(DRIVE, placed.key().driveId()));
    document.add(new NumericDocValuesField(ID, entry.id()));
    document.add(new NumericDocValuesField(FINGERPRINT, placed.fingerprint()));
    document.add(new NumericDocValuesField(CONTENT, content(entry)));
    placed.folders().forEach(folder -> document.add(keyword(WITHIN, folder.term())));
    FileTypes.of(entry).forEach(type -> document.add(keyword(TYPE, type)));
    Words.partsOf(entry.name()).forEach(part -> document.add(keyword(NAME_PARTS, part)));
    document.add(new TextField(NAME, entry.name(), Field.Store.NO));
    document.add(new TextField(PATH, entry.path().toString(), Field.Store.YES));
    document.add(new LongPoint(MODIFIED, millis(entry.modified())));
    document.add(new NumericDocValuesField(MODIFIED, millis(entry.modified())));
    if (entry.isFile()) {
      document.add(new LongPoint(SIZE, entry.size()));
    }
    if (stage != Stage.DONE) {
      document.add(keyword(STAGE, stage.name()));
    }
    // A point too, which lets a search for the most urgent skip the rest.
    long rank = stage == Stage.DONE ? NOT_WAITING : urgency;
    document.add(new NumericDocValuesField(URGENCY, rank));
    document.add(new LongPoint(URGENCY, rank));
    if (!text.isEmpty()) {
      document.add(new Field(TEXT, text, WITH_OFFSETS));
    }
    for (int from = 0; from < text.length(); ) {
      int end = Math.min(text.length(), from + PAGE_CHARS);
      end += end < text.length() && Character.isLowSurrogate(text.charAt(end)) ? 1 : 0;
      document.add(new StoredField(PAGE, text.substring(from, end)));
      from = end;
    }
    return document;
  }

  private static Field keyword(String field, String value) {
    return new StringField(field, value, Field.Store.NO);
  }

  private static long hash(String text) {
    return UUID.nameUUIDFromBytes(text.getBytes(UTF_8)).getLeastSignificantBits();
  }
}
