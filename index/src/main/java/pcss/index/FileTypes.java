package pcss.index;

import java.util.HashSet;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import pcss.vfs.Entry;

/** What a name says about a file. */
final class FileTypes {
  private static final String SPREADSHEETS = "xls xlsx xlsm xlsb xltx ods ots csv tsv numbers";
  private static final String PRESENTATIONS = "ppt pptx pptm pps ppsx potx odp otp";
  private static final String TEXTS = "txt text md markdown rst org tex log";
  private static final Map<String, Set<String>> KINDS =
      Map.of(
          "image",
          set(
              "jpg jpeg png gif webp heic heif avif tif tiff bmp svg ico psd jxl",
              "dng cr2 cr3 nef arw orf rw2 raf"),
          "video",
          set("mp4 m4v mov mkv webm avi wmv flv mpg mpeg m2ts 3gp ogv"),
          "audio",
          set("mp3 m4a m4b aac flac ogg oga opus wav aif aiff wma mid"),
          "archive",
          set("zip tar gz tgz bz2 xz zst 7z rar iso dmg jar"),
          "mail",
          set("eml mbox msg"),
          "text",
          set(TEXTS),
          "spreadsheet",
          set(SPREADSHEETS),
          "presentation",
          set(PRESENTATIONS),
          "document",
          set(
              "pdf doc docx docm dot dotx odt ott odg rtf epub pages html htm xhtml",
              TEXTS,
              SPREADSHEETS,
              PRESENTATIONS));
  private static final List<Set<String>> SPELLINGS =
      List.of(
          set("jpg jpeg"), set("tif tiff"), set("htm html"), set("md markdown"), set("yml yaml"));

  private static final Set<String> UNFINISHED = set("filepart part partial crdownload");
  private static final Set<String> WEB_PAGES = set("html htm xhtml");
  private static final Set<String> MESSAGES = set("eml mht mhtml");
  private static final Set<String> ZIPPED =
      set(
          "docx docm dotx xlsx xlsm xlsb xltx pptx pptm ppsx potx odt ott ods ots odp otp odg epub");

  /** All that a name adds to the first bytes in choosing how to read a file. */
  enum Hint {
    NO_TEXT,
    WEB_PAGE,
    MESSAGE,
    ZIPPED_DOCUMENT,
    NONE
  }

  private FileTypes() {}

  private static Set<String> set(String... lists) {
    return Set.of(String.join(" ", lists).split(" ", -1));
  }

  /** The values of {@code type:} that find this entry. */
  static Set<String> of(Entry entry) {
    if (entry.isFolder()) {
      return Set.of("folder");
    }
    String extension = extension(entry.name());
    Set<String> types = new HashSet<>(Set.of("file"));
    if (!extension.isEmpty() && !extension.equals("folder")) {
      types.add(extension);
    }
    KINDS.keySet().stream().filter(kind -> is(kind, extension)).forEach(types::add);
    SPELLINGS.stream().filter(same -> same.contains(extension)).forEach(types::addAll);
    return types;
  }

  /** A type as {@link #of} spells it, from such forms as {@code .PDF} and {@code *.pdf}. */
  static String normalize(String typed) {
    return typed.substring(typed.lastIndexOf('.') + 1).strip().toLowerCase(Locale.ROOT);
  }

  static Hint hint(String name) {
    String extension = extension(name);
    if (is("video", extension) || is("archive", extension) || UNFINISHED.contains(extension)) {
      return Hint.NO_TEXT;
    }
    if (WEB_PAGES.contains(extension)) {
      return Hint.WEB_PAGE;
    }
    if (MESSAGES.contains(extension)) {
      return Hint.MESSAGE;
    }
    return ZIPPED.contains(extension) ? Hint.ZIPPED_DOCUMENT : Hint.NONE;
  }

  static boolean isImage(String name) {
    return is("image", extension(name));
  }

  private static boolean is(String kind, String extension) {
    return KINDS.getOrDefault(kind, Set.of()).contains(extension);
  }

  private static String extension(String name) {
    return name.indexOf('.') < 0 ? "" : normalize(name);
  }
}
