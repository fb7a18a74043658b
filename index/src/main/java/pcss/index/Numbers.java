package pcss.index;

import java.io.IOException;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.lucene.index.DocValues;
import org.apache.lucene.index.IndexReader;
import org.apache.lucene.index.LeafReaderContext;
import org.apache.lucene.index.NumericDocValues;
import org.apache.lucene.index.ReaderUtil;

/** Reads documents' numeric fields, fastest when asked in document order. For one thread. */
final class Numbers {
  private record Column(int segment, String field) {}

  private final List<LeafReaderContext> segments;
  private final Map<Column, NumericDocValues> open = new HashMap<>();

  Numbers(IndexReader reader) {
    this.segments = reader.leaves();
  }

  OptionalLong get(int doc, String field) throws IOException {
    LeafReaderContext segment = segments.get(ReaderUtil.subIndex(doc, segments));
    Column column = new Column(segment.ord, field);
    int target = doc - segment.docBase;
    NumericDocValues values = open.get(column);
    // Lucene's iterators go forward only.
    if (values == null || values.docID() > target) {
      values = DocValues.getNumeric(segment.reader(), field);
      open.put(column, values);
    }
    return values.advanceExact(target) ? OptionalLong.of(values.longValue()) : OptionalLong.empty();
  }
}
