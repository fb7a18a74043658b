package pcss.index;

import java.text.Normalizer;
import java.util.ArrayList;
import java.util.EnumSet;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Set;
import org.apache.lucene.analysis.miscellaneous.ASCIIFoldingFilter;

/**
 * Steps through the words of a text, folding case, accents and compatibility forms. Indexing,
 * queries and snippets all use it, so they cannot disagree.
 *
 * <p>A word is a run of letters and digits. Unlike in Unicode's word breaking, all punctuation
 * splits, so {@code l'être} and {@code tax_2026} are two words each. In scripts written without
 * spaces each character is a word; a query looks for its characters side by side, which finds any
 * part of a sentence with no dictionary.
 */
final class Words {
  private static final int MAX_CHARS = 128;
  private static final int FIRST_EMOJI = 0x1F000;
  private static final Set<Character.UnicodeScript> UNSPACED =
      EnumSet.of(
          Character.UnicodeScript.HAN,
          Character.UnicodeScript.HIRAGANA,
          Character.UnicodeScript.KATAKANA,
          Character.UnicodeScript.HANGUL,
          Character.UnicodeScript.THAI,
          Character.UnicodeScript.LAO,
          Character.UnicodeScript.KHMER,
          Character.UnicodeScript.MYANMAR);

  private enum Role {
    SEPARATOR,
    JOINS,
    STANDS_ALONE,
    /** Belongs to the character before it. */
    MARK
  }

  private final String text;
  private final StringBuilder folded = new StringBuilder();
  private int start;
  private int end;

  Words(String text) {
    this.text = text;
  }

  static List<String> of(String text) {
    List<String> all = new ArrayList<>();
    for (Words words = new Words(text); words.next(); ) {
      all.add(words.folded().toString());
    }
    return all;
  }

  /**
   * The pieces that a name can be found by: of {@code myTax2026}, each of {@code my}, {@code tax}
   * and {@code 2026}, and each of those with the rest of the word.
   */
  static Set<String> partsOf(String name) {
    String composed = Normalizer.normalize(name, Normalizer.Form.NFC);
    Set<String> parts = new LinkedHashSet<>();
    for (Words words = new Words(composed); words.next(); ) {
      String word = composed.substring(words.start, words.end);
      int from = 0;
      for (int i = 1; i < word.length(); i++) {
        if (startsPart(word, i)) {
          parts.addAll(of(word.substring(from, i)));
          parts.addAll(of(word.substring(i)));
          from = i;
        }
      }
      parts.add(words.folded().toString());
    }
    return parts;
  }

  private static boolean startsPart(String word, int i) {
    char before = word.charAt(i - 1);
    char here = word.charAt(i);
    if (Character.isDigit(before) != Character.isDigit(here)) {
      return true;
    }
    boolean lowerFollows = i + 1 < word.length() && Character.isLowerCase(word.charAt(i + 1));
    return Character.isUpperCase(here) && (Character.isLowerCase(before) || lowerFollows);
  }

  /** Whether a word is one character of a script that has no spaces. */
  static boolean standsAlone(String word) {
    return role(word.codePointAt(0)) == Role.STANDS_ALONE;
  }

  /** Moves to the next word, if there is one. */
  boolean next() {
    while (end < text.length()) {
      start = end;
      int first = text.codePointAt(start);
      end += Character.charCount(first);
      Role role = role(first);
      if (role == Role.JOINS || role == Role.STANDS_ALONE) {
        readRest(role, first < 0x80);
        if (!folded.isEmpty()) {
          return true;
        }
      }
    }
    return false;
  }

  /** The current word; valid until the next step. */
  CharSequence folded() {
    return folded;
  }

  int start() {
    return start;
  }

  int end() {
    return end;
  }

  private void readRest(Role first, boolean startsAscii) {
    boolean ascii = startsAscii;
    while (end < text.length()) {
      int c = text.codePointAt(end);
      Role role = role(c);
      if (role != Role.MARK && !(role == Role.JOINS && first == Role.JOINS)) {
        break;
      }
      ascii &= c < 0x80;
      end += Character.charCount(c);
    }
    folded.setLength(0);
    if (ascii) {
      for (int i = start; i < Math.min(end, start + MAX_CHARS); i++) {
        folded.append(Character.toLowerCase(text.charAt(i)));
      }
    } else {
      fold(text.substring(start, Math.min(end, start + 4 * MAX_CHARS)));
    }
  }

  private void fold(String word) {
    char[] plain = Normalizer.normalize(word, Normalizer.Form.NFKD).toCharArray();
    char[] latin = new char[4 * plain.length];
    int length = ASCIIFoldingFilter.foldToASCII(plain, 0, latin, 0, plain.length);
    for (int i = 0; i < length && folded.length() < MAX_CHARS; ) {
      int c = Character.codePointAt(latin, i, length);
      i += Character.charCount(c);
      if (!isOptional(c)) {
        folded.appendCodePoint(Character.toLowerCase(Character.toUpperCase(c)));
      }
    }
  }

  /** Marks that people leave out when they type. Those of kana and Indic scripts make the word. */
  private static boolean isOptional(int c) {
    int type = Character.getType(c);
    boolean variationSelector = (c >= 0xFE00 && c <= 0xFE0F) || c >= 0xE0100;
    return type == Character.FORMAT
        || type == Character.SURROGATE
        || c == 'ـ'
        || (type == Character.NON_SPACING_MARK && (c < 0x0700 || variationSelector));
  }

  private static Role role(int c) {
    if (c < 0x80) {
      return Character.isLetterOrDigit(c) ? Role.JOINS : Role.SEPARATOR;
    }
    boolean hangulVowelOrFinal = c >= 0x1160 && c <= 0x11FF;
    boolean halfWidthVoicing = c == 0xFF9E || c == 0xFF9F;
    if (hangulVowelOrFinal || halfWidthVoicing) {
      return Role.MARK;
    }
    return switch (Character.getType(c)) {
      case Character.NON_SPACING_MARK, Character.COMBINING_SPACING_MARK -> Role.MARK;
      case Character.FORMAT -> c == 0x200B ? Role.SEPARATOR : Role.MARK;
      case Character.OTHER_SYMBOL -> c >= FIRST_EMOJI ? Role.STANDS_ALONE : Role.SEPARATOR;
      case Character.OTHER_LETTER, Character.MODIFIER_LETTER, Character.LETTER_NUMBER ->
          c == 'ー' || c == 'ｰ' || UNSPACED.contains(Character.UnicodeScript.of(c))
              ? Role.STANDS_ALONE
              : Role.JOINS;
      default -> Character.isLetterOrDigit(c) ? Role.JOINS : Role.SEPARATOR;
    };
  }
}
