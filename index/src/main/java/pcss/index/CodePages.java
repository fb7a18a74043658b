package pcss.index;

import java.nio.charset.Charset;
import java.util.Arrays;
import java.util.List;
import org.jspecify.annotations.Nullable;
import org.mozilla.universalchardet.UniversalDetector;

/**
 * Guesses the code page of text that is not Unicode.
 *
 * <p>Mozilla's detector is good with a few sentences of a script other than Latin, but knows one
 * Latin code page and gives up on short notes. For those, each code page is tried, and the one that
 * yields the most letters common in some language wins.
 */
final class CodePages {
  private static final int SAMPLE_BYTES = 32 * 1024;
  private static final Charset WESTERN = Charset.forName("windows-1252");

  private record Language(String codePage, String letters) {}

  /** The earlier wins a tie. */
  private static final List<Language> LATIN =
      List.of(
          new Language("windows-1252", "àáâãäåæçèéêëìíîïñòóôõöøœßùúûü"),
          new Language("windows-1254", "çğıöşüâî"),
          new Language("windows-1252", "áðéíóúýþæö"),
          new Language("windows-1250", "ąćęłńóśźż"),
          new Language("windows-1250", "áčďéěíňóřšťúůýžľôä"),
          new Language("windows-1250", "čćđšž"),
          new Language("windows-1250", "ăâîşţ"),
          new Language("ISO-8859-2", "ąćęłńóśźż"),
          new Language("ISO-8859-2", "áčďéěíňóřšťúůýž"));

  private static final String RUSSIAN = "оеаинтсрвлкмдпуяыь";
  private static final String KANA = "のにはをたがでてとしれいるかなすまっもらりこうあんきくだ、。ーンストルイ";
  private static final List<Language> OTHER =
      List.of(
          new Language("windows-1251", RUSSIAN),
          new Language("KOI8-R", RUSSIAN),
          new Language("IBM866", RUSSIAN),
          new Language("windows-1253", "αοιετνσςηυρπκμλάέίό"),
          new Language("windows-1255", "יוהלארתבמשנםע"),
          new Language("windows-1256", "اليمونرتبةعدسف"));

  /** Double-byte code pages, with the range of first bytes that their everyday characters have. */
  private record Wide(String codePage, int first, int last, String commonest) {}

  private static final List<Wide> WIDE =
      List.of(
          new Wide("GB18030", 0xB0, 0xD7, "的一是不了在人有我他这中大来上国个到说们为会年，。"),
          new Wide("windows-31j", 0x82, 0x98, KANA),
          new Wide("EUC-JP", 0xA4, 0xCF, KANA),
          new Wide("Big5", 0xA4, 0xC6, "的一是不了在人有我他這中大來上國個到說們為會年，。"),
          new Wide("x-windows-949", 0xB0, 0xC8, "이다는의에을를하가고지서한은로기사니요습"));

  private CodePages() {}

  static Charset guess(byte[] bytes) {
    byte[] sample = sample(bytes);
    if (looksLatin(sample)) {
      return best(LATIN, sample).charset();
    }
    Guess best = best(OTHER, sample);
    for (Wide wide : WIDE) {
      if (Charset.isSupported(wide.codePage())) {
        best = best.or(rate(wide, sample));
      }
    }
    Charset detected = best.score() < 0.7 ? detect(sample) : null;
    if (detected != null) {
      return detected;
    }
    return best.score() < 0.3 ? WESTERN : best.charset();
  }

  /** From the line with the first byte outside ASCII, which may be far into the file. */
  private static byte[] sample(byte[] bytes) {
    int first = 0;
    while (first < bytes.length && bytes[first] >= 0) {
      first++;
    }
    return Arrays.copyOfRange(
        bytes, Math.max(0, first - 16), Math.min(bytes.length, first + SAMPLE_BYTES));
  }

  /** Accented letters come singly among ASCII ones; other scripts come in runs. */
  private static boolean looksLatin(byte[] sample) {
    int high = 0;
    int inRuns = 0;
    int run = 0;
    int shiftJisLeads = 0;
    for (byte b : sample) {
      run = b < 0 ? run + 1 : 0;
      high += b < 0 ? 1 : 0;
      inRuns += run == 3 ? 3 : run > 3 ? 1 : 0;
      shiftJisLeads += b >= (byte) 0x81 && b <= (byte) 0x83 ? 1 : 0;
    }
    if (inRuns * 2 > high || shiftJisLeads * 4 > high) {
      return false;
    }
    // Shift_JIS and Big5 break their runs with second bytes in the ASCII range.
    return high * 3 < sample.length || best(LATIN, sample).score() > 0.9;
  }

  private record Guess(Charset charset, double score) {
    Guess or(Guess other) {
      return other.score > score ? other : this;
    }
  }

  private static Guess best(List<Language> languages, byte[] sample) {
    Guess best = new Guess(WESTERN, 0);
    for (Language language : languages) {
      if (Charset.isSupported(language.codePage())) {
        best = best.or(rate(language, sample));
      }
    }
    return best;
  }

  private static Guess rate(Language language, byte[] sample) {
    Charset charset = Charset.forName(language.codePage());
    String text = " " + new String(sample, charset) + " ";
    int all = 0;
    double common = 0;
    for (int i = 1; i < text.length() - 1; i++) {
      char c = text.charAt(i);
      if (c >= 0x80) {
        all++;
        char before = text.charAt(i - 1);
        boolean inWord = Character.isLetter(before) || Character.isLetter(text.charAt(i + 1));
        boolean strayCapital = Character.isUpperCase(c) && Character.isLowerCase(before);
        boolean known = language.letters().indexOf(Character.toLowerCase(c)) >= 0;
        boolean punctuation = "‘’“”–—…€£«»°\u00A0".indexOf(c) >= 0;
        if (punctuation || (known && !strayCapital && (inWord || c == 'à' || c == 'è'))) {
          // Small letters in one code page are often capitals in another.
          common += Character.isUpperCase(c) && before >= 0x80 ? 0.6 : 1;
        }
      }
    }
    return new Guess(charset, common / (double) Math.max(1, all));
  }

  private static Guess rate(Wide wide, byte[] sample) {
    Charset charset = Charset.forName(wide.codePage());
    int all = 0;
    double common = 0;
    for (char c : new String(sample, charset).toCharArray()) {
      if (c >= 0x80) {
        all++;
        byte[] code = String.valueOf(c).getBytes(charset);
        int lead = code.length == 2 ? code[0] & 0xFF : 0;
        if (wide.commonest().indexOf(c) >= 0) {
          common += 1.3;
        } else if (lead >= wide.first() && lead <= wide.last()) {
          common += 0.8;
        } else if (c == '\uFFFD') {
          common -= 2;
        }
      }
    }
    return new Guess(charset, common / Math.max(1, all));
  }

  private static @Nullable Charset detect(byte[] sample) {
    UniversalDetector detector = new UniversalDetector();
    detector.handleData(sample);
    detector.dataEnd();
    String name = detector.getDetectedCharset();
    if (name == null) {
      return null;
    }
    // Windows writes supersets of these two.
    String wider =
        switch (name) {
          case "SHIFT_JIS" -> "windows-31j";
          case "EUC-KR" -> "x-windows-949";
          default -> name;
        };
    return Charset.isSupported(wider) ? Charset.forName(wider) : null;
  }
}
