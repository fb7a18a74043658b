package pcss.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.util.regex.Pattern;

/** How a file's text is reached, and how much of the file that takes. */
enum Format {
  /** Found by name alone. */
  OPAQUE,
  /** The only format that the server reads itself. */
  PLAIN,
  HTML,
  MAIL,
  MAILBOX,
  /** PDF, RTF, and the Office, OpenDocument and EPUB containers. */
  DOCUMENT,
  JPEG,
  PNG,
  /** TIFF, camera raw, WebP and HEIF. */
  PHOTO,
  MP3,
  FLAC,
  VORBIS,
  OPUS,
  MP4_AUDIO;

  static final int SNIFF_BYTES = 4096;

  private static final Pattern WEB_PAGE =
      Pattern.compile("\\s*+(<\\?xml[^>]*+>\\s*+)?<(!doctype html|html)", Pattern.CASE_INSENSITIVE);
  private static final Pattern MAIL_START =
      Pattern.compile(
          "(Return-Path|Received|Delivered-To|MIME-Version|Message-ID): ",
          Pattern.CASE_INSENSITIVE);
  private static final Pattern MAILBOX_START = Pattern.compile("From \\S+ .*\\d{4}.*\\R[\\w-]+: ");
  private static final Pattern PHOTO_START =
      Pattern.compile(
          "II[*RU]|MM\0\\*|FUJIFILMCCD|RIFF....WEBP|....ftyp(hei[cx]|mif1|avif)", Pattern.DOTALL);

  /** Decides by a file's name and its first {@link #SNIFF_BYTES} bytes. */
  static Format sniff(String name, byte[] head) {
    FileTypes.Hint hint = FileTypes.hint(name);
    if (hint == FileTypes.Hint.NO_TEXT) {
      return OPAQUE;
    }
    String bytes = new String(head, ISO_8859_1);
    if (bytes.stripLeading().startsWith("%PDF-") || bytes.startsWith("{\\rtf")) {
      return DOCUMENT;
    }
    Format binary = bytes.indexOf(0) < 0 ? OPAQUE : ofSignature(bytes, hint);
    if (binary != OPAQUE) {
      return binary;
    }
    return Encodings.decode(head)
        .map(text -> ofText(text, hint))
        .orElseGet(() -> ofLooseSignature(bytes));
  }

  private static Format ofSignature(String bytes, FileTypes.Hint hint) {
    if (bytes.startsWith("PK\3\4")) {
      boolean document =
          hint == FileTypes.Hint.ZIPPED_DOCUMENT
              || bytes.startsWith("mimetype", 30)
              || bytes.contains("[Content_Types].xml")
              || bytes.contains("_rels/.rels");
      return document ? DOCUMENT : OPAQUE;
    } else if (bytes.startsWith("\320\317\021\340")) {
      return DOCUMENT;
    } else if (bytes.startsWith("\377\330\377")) {
      return JPEG;
    } else if (bytes.startsWith("\211PNG")) {
      return PNG;
    } else if (PHOTO_START.matcher(bytes).lookingAt()) {
      return PHOTO;
    } else if (bytes.startsWith("ID3")) {
      return MP3;
    } else if (bytes.startsWith("fLaC")) {
      return FLAC;
    } else if (bytes.startsWith("OggS")) {
      return bytes.contains("OpusHead") ? OPUS : bytes.contains("\1vorbis") ? VORBIS : OPAQUE;
    }
    return bytes.startsWith("ftyp", 4) ? MP4_AUDIO : OPAQUE;
  }

  /** Signatures that text could have by chance, and that so count only for a binary file. */
  private static Format ofLooseSignature(String bytes) {
    if (bytes.startsWith("\377\373") || bytes.startsWith("\377\363")) {
      return MP3;
    }
    return bytes.contains("%PDF-") ? DOCUMENT : OPAQUE;
  }

  private static Format ofText(String text, FileTypes.Hint hint) {
    if (hint == FileTypes.Hint.WEB_PAGE || WEB_PAGE.matcher(text).lookingAt()) {
      return HTML;
    } else if (MAILBOX_START.matcher(text).lookingAt()) {
      return MAILBOX;
    }
    boolean headers = MAIL_START.matcher(text).lookingAt() && text.contains("\nFrom:");
    return hint == FileTypes.Hint.MESSAGE || headers ? MAIL : PLAIN;
  }
}
