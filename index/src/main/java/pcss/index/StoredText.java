package pcss.index;

import java.io.IOException;
import org.apache.lucene.index.FieldInfo;
import org.apache.lucene.index.StoredFieldVisitor;
import org.apache.lucene.index.StoredFields;

/** Loads the path that a document was indexed under, and the start of its text. */
final class StoredText extends StoredFieldVisitor {
  private final StringBuilder text = new StringBuilder();
  private final int wanted;
  private String path = "";

  private StoredText(int wanted) {
    this.wanted = wanted;
  }

  /** Loads at least {@code chars} of the text, if it has so many. */
  static StoredText load(StoredFields fields, int doc, int chars) throws IOException {
    StoredText stored = new StoredText(chars);
    fields.document(doc, stored);
    return stored;
  }

  String path() {
    return path;
  }

  String text() {
    return text.toString();
  }

  @Override
  public Status needsField(FieldInfo field) {
    return field.name.equals(Schema.PAGE) && text.length() >= wanted ? Status.STOP : Status.YES;
  }

  @Override
  public void stringField(FieldInfo field, String value) {
    if (field.name.equals(Schema.PAGE)) {
      text.append(value);
    } else {
      path = value;
    }
  }
}
