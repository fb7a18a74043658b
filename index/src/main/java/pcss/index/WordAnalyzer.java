package pcss.index;

import java.io.IOException;
import org.apache.lucene.analysis.Analyzer;
import org.apache.lucene.analysis.Tokenizer;
import org.apache.lucene.analysis.tokenattributes.CharTermAttribute;
import org.apache.lucene.analysis.tokenattributes.OffsetAttribute;

/** Hands {@link Words} to Lucene. */
final class WordAnalyzer extends Analyzer {
  @Override
  protected TokenStreamComponents createComponents(String field) {
    return new TokenStreamComponents(new WordTokenizer());
  }

  private static final class WordTokenizer extends Tokenizer {
    private final CharTermAttribute term = addAttribute(CharTermAttribute.class);
    private final OffsetAttribute offset = addAttribute(OffsetAttribute.class);
    private final char[] buffer = new char[4096];
    private Words words = new Words("");

    @Override
    public void reset() throws IOException {
      super.reset();
      StringBuilder text = new StringBuilder();
      for (int read; (read = input.read(buffer)) > 0; ) {
        text.append(buffer, 0, read);
      }
      words = new Words(text.toString());
    }

    @Override
    public boolean incrementToken() {
      clearAttributes();
      if (!words.next()) {
        return false;
      }
      term.append(words.folded());
      offset.setOffset(words.start(), words.end());
      return true;
    }

    @Override
    public void close() throws IOException {
      words = new Words("");
      super.close();
    }
  }
}
