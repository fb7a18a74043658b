package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringWriter;
import java.nio.charset.Charset;
import java.nio.file.Path;
import java.util.LinkedHashSet;
import java.util.List;
import java.util.Map;
import java.util.Objects;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.pdfbox.pdmodel.font.FontMappers;
import org.apache.tika.config.TikaConfig;
import org.apache.tika.detect.EncodingDetector;
import org.apache.tika.exception.TikaException;
import org.apache.tika.extractor.DocumentSelector;
import org.apache.tika.io.TikaInputStream;
import org.apache.tika.metadata.Metadata;
import org.apache.tika.metadata.TikaCoreProperties;
import org.apache.tika.mime.MediaType;
import org.apache.tika.parser.AutoDetectParser;
import org.apache.tika.parser.ParseContext;
import org.apache.tika.parser.Parser;
import org.apache.tika.parser.ParserDecorator;
import org.apache.tika.parser.html.HtmlEncodingDetector;
import org.apache.tika.parser.microsoft.OfficeParserConfig;
import org.apache.tika.parser.pdf.PDFParserConfig;
import org.apache.tika.sax.BodyContentHandler;
import org.apache.tika.sax.WriteOutContentHandler;
import org.apache.tika.utils.CharsetUtils;
import org.xml.sax.ContentHandler;
import org.xml.sax.SAXException;

/** Reads the text and tags of documents, mail and music with Tika. Runs only in the child JVM. */
final class DocumentText {
  private static final int MAX_TAG_CHARS = 200_000;
  private static final int ENCODING_SAMPLE_BYTES = 256 * 1024;
  private static final List<String> TAGS =
      List.of(
          "dc:title",
          "dc:subject",
          "dc:description",
          "dc:creator",
          "meta:keyword",
          "Message-From",
          "Message-To",
          "Message-Cc",
          "xmpDM:artist",
          "xmpDM:albumArtist",
          "xmpDM:album",
          "xmpDM:composer",
          "xmpDM:genre",
          "xmpDM:releaseDate",
          "xmpDM:logComment");
  private static final Map<Format, String> MEDIA_TYPES =
      Map.of(
          Format.HTML, "text/html",
          Format.MAIL, "message/rfc822",
          Format.MAILBOX, "application/mbox",
          Format.MP3, "audio/mpeg",
          Format.FLAC, "audio/x-flac",
          Format.VORBIS, "audio/vorbis",
          Format.OPUS, "audio/opus",
          Format.MP4_AUDIO, "audio/mp4");

  private final TikaConfig config;
  private final Parser parser;

  DocumentText() {
    // As a property, because some parsers make a default configuration of their own.
    System.setProperty("tika.config", "pcss/index/tika.xml");
    FontMappers.set(new BundledFont());
    config = TikaConfig.getDefaultConfig();
    parser = new AutoDetectParser(config);
  }

  /** As much as can be read: a damaged document gives what came before the damage. */
  String read(Path file, Format format) {
    StringWriter body = new StringWriter();
    TagCollector collector = new TagCollector(parser);
    Metadata metadata = new Metadata();
    metadata.set(TikaCoreProperties.CONTENT_TYPE_USER_OVERRIDE, MEDIA_TYPES.get(format));
    try (InputStream input = TikaInputStream.get(file)) {
      ContentHandler handler = new WriteOutContentHandler(body, Excerpt.MAX_CHARS);
      collector.parse(input, new BodyContentHandler(handler), metadata, context(collector));
    } catch (IOException | SAXException | TikaException | RuntimeException damagedOrTooLong) {
      body.append('\n');
    }
    String text = body.toString().strip();
    String opening = text.substring(0, Math.min(text.length(), 1000));
    String tags =
        collector.tags.stream()
            .filter(tag -> opening.lines().noneMatch(line -> line.strip().equals(tag)))
            .collect(Collectors.joining("\n"));
    int room = Math.min(text.length(), Excerpt.MAX_CHARS - tags.length() - 1);
    return (text.substring(0, room) + "\n" + tags).strip();
  }

  private ParseContext context(Parser attachments) {
    PDFParserConfig pdf = new PDFParserConfig();
    pdf.setOcrStrategy(PDFParserConfig.OCR_STRATEGY.NO_OCR);
    pdf.setMaxMainMemoryBytes(32 << 20);
    OfficeParserConfig office = new OfficeParserConfig();
    office.setUseSAXDocxExtractor(true);
    office.setUseSAXPptxExtractor(true);
    office.setIncludeSlideMasterContent(false);
    office.setConcatenatePhoneticRuns(false);

    ParseContext context = new ParseContext();
    context.set(TikaConfig.class, config);
    context.set(Parser.class, attachments);
    context.set(PDFParserConfig.class, pdf);
    context.set(OfficeParserConfig.class, office);
    context.set(EncodingDetector.class, DocumentText::encoding);
    context.set(DocumentSelector.class, DocumentText::mayHoldText);
    return context;
  }

  private static boolean mayHoldText(Metadata part) {
    String type = Objects.requireNonNullElse(part.get(Metadata.CONTENT_TYPE), "");
    String name = Objects.requireNonNullElse(part.get(TikaCoreProperties.RESOURCE_NAME_KEY), "");
    return !type.startsWith("image/") && !FileTypes.isImage(name);
  }

  /** Bytes that are plainly Unicode outrank a declared code page, which outranks a guess. */
  private static Charset encoding(InputStream input, Metadata metadata) throws IOException {
    input.mark(ENCODING_SAMPLE_BYTES);
    byte[] sample = input.readNBytes(ENCODING_SAMPLE_BYTES);
    input.reset();
    Charset guess = Encodings.detect(sample).orElse(UTF_8);
    if (guess.name().startsWith("UTF-") && new String(sample, guess).length() < sample.length) {
      return guess;
    }
    MediaType type = MediaType.parse(metadata.get(Metadata.CONTENT_TYPE));
    String sent = type == null ? null : type.getParameters().get("charset");
    if (sent != null && CharsetUtils.isSupported(sent)) {
      return CharsetUtils.forName(sent);
    }
    Charset declared =
        new HtmlEncodingDetector().detect(new ByteArrayInputStream(sample), metadata);
    return declared == null || declared.name().startsWith("UTF-") ? guess : declared;
  }

  /** Keeps the tags of a document and of all that is inside it, such as a mailbox's messages. */
  private static final class TagCollector extends ParserDecorator {
    private static final long serialVersionUID = 1L;

    private final Set<String> tags = new LinkedHashSet<>();
    private int chars;

    TagCollector(Parser parser) {
      super(parser);
    }

    @Override
    public void parse(
        InputStream input, ContentHandler handler, Metadata metadata, ParseContext context)
        throws IOException, SAXException, TikaException {
      String fileName = metadata.get(TikaCoreProperties.RESOURCE_NAME_KEY);
      try {
        super.parse(input, handler, metadata, context);
      } finally {
        TAGS.stream().flatMap(name -> Stream.of(metadata.getValues(name))).forEach(this::keep);

        // A name with a slash is that of a part of a container, and not of an attachment.
        if (fileName != null && !fileName.contains("/")) {
          keep(fileName);
        }
      }
    }

    private void keep(String tag) {
      if (!tag.isBlank() && chars + tag.length() < MAX_TAG_CHARS && tags.add(tag.strip())) {
        chars += tag.length() + 1;
      }
    }
  }
}
