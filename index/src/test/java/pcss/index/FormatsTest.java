package pcss.index;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_16LE;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;

class FormatsTest {
  private static final Fixture NODE = new Fixture();
  private static final String MESSAGE =
      """
      From: Accounts <accounts@example.org>
      To: customer@example.org
      Subject: =?UTF-8?Q?Ech=C3=A9ance?=
      MIME-Version: 1.0
      Content-Type: multipart/mixed; boundary=b

      --b
      Content-Type: text/plain; charset=windows-1251
      Content-Transfer-Encoding: quoted-printable

      Settle=
      ment =F1=F7=E5=F2
      --b
      Content-Type: application/pdf
      Content-Disposition: attachment; filename="statement.pdf"
      Content-Transfer-Encoding: base64

      ATTACHMENT
      --b--
      """;

  @BeforeAll
  static void open() throws IOException {
    NODE.open();
  }

  @AfterAll
  static void close() throws IOException {
    NODE.close();
  }

  private static void assertFound(String path, byte[] bytes, String query) throws IOException {
    NODE.put(path, bytes);
    assertThat(NODE.find(query)).contains(path);
  }

  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      letter.pdf letter.doc letter.docx letter.odt letter.rtf letter.epub | "harbour crane" etre
      sheet.xls sheet.xlsx sheet.ods | saffron 4217
      slides.ppt slides.pptx slides.odp | roadmap milestone
      photo.jpg photo.tif | exifcaption windowsword iptcword malmo xmpword 富士山 testcam
      photo.png photo.webp photo.heic | exifcaption xmpword 富士山 testcam
      song.mp3 song.flac song.ogg song.opus song.m4a | nocturne quartet evenings ambient
      """)
  void findsTheTextAndTagsOfEachFormatWhateverItsName(String names, String query)
      throws IOException {
    List<String> paths = new ArrayList<>();
    for (String name : names.split(" ", -1)) {
      for (String path : List.of("/" + name, "/" + name.replace('.', '_'))) {
        NODE.put(path, Documents.sample(name));
        paths.add(path);
      }
    }
    assertThat(NODE.find(query)).containsAll(paths);
  }

  @Test
  void findsTagsAtEitherEndOfLargeMedia() throws IOException {
    byte[] photo = Documents.sample("photo.jpg");
    assertFound("/large.jpg", Arrays.copyOf(photo, 3 << 20), "iptcword");

    byte[] song = Documents.sample("song.m4a");
    int tags = new String(song, ISO_8859_1).indexOf("moov") - 4;
    int gap = 12 << 20;
    ByteBuffer large = ByteBuffer.allocate(song.length + gap);
    large.put(song, 0, tags).putInt(gap).put("free".getBytes(UTF_8)).position(tags + gap);
    assertFound("/large.m4a", large.put(song, tags, song.length - tags).array(), "nocturne");
  }

  @Test
  void findsMailByHeadersBodyAndAttachment() throws IOException {
    String mail =
        MESSAGE.replace(
            "ATTACHMENT", Base64.getMimeEncoder().encodeToString(Documents.pdf("overdraft")));
    String query = "echeance accounts@example.org customer settlement счет overdraft statement";
    assertFound("/one.eml", mail.getBytes(UTF_8), query);
    assertFound("/cur/1700000000.host", ("Return-Path: <>\n" + mail).getBytes(UTF_8), query);
    assertFound(
        "/Inbox", ("From a@example.org Thu Jan  1 00:00:00 2026\n" + mail).getBytes(UTF_8), query);
  }

  @ParameterizedTest
  @ValueSource(strings = {"UTF-8", "UTF-16", "UTF-16LE", "windows-1251"})
  void findsThePageTextOfHtmlAndNotItsMarkup(String charset) throws IOException {
    String page =
        "<html><title>Heading</title><script>hiddenCode()</script><p>caf&eacute; привет мир<p>next";
    assertFound("/" + charset + ".html", page.getBytes(charset), "heading cafe привет next");
    assertThat(NODE.find("hiddenCode")).isEmpty();
  }

  @Test
  void findsMarkdownAndLegacyText() throws IOException {
    assertFound(
        "/read.md", "# Title\n\nSome **bold** [link](x)".getBytes(UTF_8), "\"some bold link\"");
    assertFound("/build.log", "\33[1;31mFAILED\33[0m twice".getBytes(UTF_8), "\"failed twice\"");
    assertFound("/sjis.txt", "来週の会議は東京で行います。".getBytes("Shift_JIS"), "会議");
    assertFound("/notepad.txt", "Größe".getBytes(UTF_16LE), "grosse");
  }

  @Test
  void readsAPdfThatOnlyRestrictsCopying() throws IOException {
    assertFound("/bank.pdf", Documents.encryptedPdf("balance", ""), "balance");
  }

  @Test
  void encryptedDocumentsAreFoundByNameOnly() throws Exception {
    assertFound("/locked.pdf", Documents.encryptedPdf("confidential", "secret"), "locked");
    assertFound("/locked.docx", Documents.encryptedWord(), "locked");
    assertThat(NODE.find("confidential")).isEmpty();
    assertThat(NODE.find("locked harbour")).isEmpty();
  }

  @Test
  void damagedDocumentsAreFoundByName() throws IOException {
    List<String> names =
        List.of(
            "letter.pdf",
            "letter.doc",
            "letter.docx",
            "sheet.ods",
            "photo.jpg",
            "song.flac",
            "song.m4a");
    for (String name : names) {
      byte[] bytes = Documents.sample(name);
      NODE.put("/damaged/cut " + name, Arrays.copyOf(bytes, bytes.length / 2));
      System.arraycopy(Documents.noise(bytes.length), 0, bytes, 40, bytes.length - 40);
      NODE.put("/damaged/noise " + name, bytes);
    }
    assertThat(NODE.find("in:/damaged")).hasSize(2 * names.size());
  }

  @Test
  void zipBombsAreFoundByNameAndLaterDocumentsAreStillRead() throws IOException {
    assertFound(
        "/bomb.docx",
        Documents.withPart("letter.docx", "word/document.xml", "<a b='", 300),
        "bomb");
    assertFound(
        "/bomb.odt", Documents.withPart("letter.odt", "content.xml", "<a b='", 300), "bomb");
    assertFound("/later.pdf", Documents.pdf("survivor"), "survivor");
  }

  @Test
  void aDocumentCannotPullInAFileOfTheServer(@TempDir Path outside) throws IOException {
    Path secret = Files.writeString(outside.resolve("secret"), "serverside");
    String content =
        """
        <!DOCTYPE d [<!ENTITY e SYSTEM "URI">]>
        <d xmlns:text="urn:oasis:names:tc:opendocument:xmlns:text:1.0"><text:p>visible &e;</text:p></d>
        """
            .replace("URI", secret.toUri().toString());
    assertFound(
        "/entity.odt", Documents.withPart("letter.odt", "content.xml", content, 0), "visible");
    assertThat(NODE.find("serverside")).isEmpty();
  }

  @Test
  void aHugeTextIsIndexedUpToTheLimit() throws IOException {
    String text =
        "filler ".repeat(285_000) + "justinside " + "filler ".repeat(2_000_000) + "beyond";
    assertFound("/huge.log", text.getBytes(UTF_8), "justinside");
    assertThat(NODE.find("beyond")).isEmpty();
  }
}
