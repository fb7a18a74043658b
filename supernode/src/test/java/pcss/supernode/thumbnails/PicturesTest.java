package pcss.supernode.thumbnails;

import static java.awt.Color.BLUE;
import static java.awt.Color.GREEN;
import static java.awt.Color.RED;
import static java.awt.Color.YELLOW;
import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.junit.jupiter.api.Assumptions.assumeTrue;
import static pcss.supernode.thumbnails.Album.assertColour;
import static pcss.supernode.thumbnails.Album.encode;
import static pcss.supernode.thumbnails.Album.sample;
import static pcss.supernode.thumbnails.Album.shape;

import com.google.common.base.Splitter;
import java.awt.Color;
import java.awt.image.BufferedImage;
import java.io.ByteArrayInputStream;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.zip.CRC32;
import org.apache.pdfbox.cos.COSDictionary;
import org.apache.pdfbox.cos.COSName;
import org.apache.pdfbox.pdmodel.PDDocument;
import org.apache.pdfbox.pdmodel.PDPage;
import org.apache.pdfbox.pdmodel.PDResources;
import org.apache.pdfbox.pdmodel.common.PDRectangle;
import org.apache.pdfbox.pdmodel.common.PDStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.streaming.media.Ffmpeg;

class PicturesTest {
  private static final Map<Character, Color> COLOURS =
      Map.of('r', RED, 'g', GREEN, 'b', BLUE, 'y', YELLOW);

  @TempDir static Path folder;
  private static Album album;

  @BeforeAll
  static void open() throws IOException {
    album = new Album(folder.resolve("data"));
  }

  @AfterAll
  static void close() throws IOException {
    album.close();
  }

  /** Takes the quarters in reading order. The samples are stored as "rgby". */
  private static void assertQuarters(BufferedImage image, String quarters) {
    for (int i = 0; i < 4; i++) {
      int x = image.getWidth() * (1 + i % 2 * 2) / 4;
      int y = image.getHeight() * (1 + i / 2 * 2) / 4;
      assertColour(image, x, y, COLOURS.get(quarters.charAt(i)), 30);
    }
  }

  @ParameterizedTest
  @CsvSource({
    "1, rgby, 64x32",
    "2, gryb, 64x32",
    "3, ybgr, 64x32",
    "4, byrg, 64x32",
    "5, rbgy, 32x64",
    "6, bryg, 32x64",
    "7, ygbr, 32x64",
    "8, gyrb, 32x64",
    "9, rgby, 64x32"
  })
  void everyOrientationComesOutUprightAndNoLarger(int orientation, String quarters, String shape)
      throws IOException {
    byte[] jpeg = sample("turned.jpg");
    String tag = "\1\22\0\3\0\0\0\1\0";
    jpeg[new String(jpeg, ISO_8859_1).indexOf(tag) + tag.length()] = (byte) orientation;
    BufferedImage image = album.picture(jpeg, 256);
    assertThat(shape(image)).isEqualTo(shape);
    assertQuarters(image, quarters);
  }

  @ParameterizedTest
  @ValueSource(strings = {"turned.jpg", "turned.png", "turned.tif", "turned.webp"})
  void everyFormatIsTurnedAndLosesItsTags(String name) throws IOException {
    assertQuarters(album.picture(sample(name), 256), "bryg");
    Thumbnail thumbnail = album.thumbnail(sample(name)).orElseThrow();
    assertThat(thumbnail.mediaType()).isEqualTo("image/jpeg");
    assertThat(new String(sample(name), ISO_8859_1)).contains("Secret");
    assertThat(new String(thumbnail.bytes(), ISO_8859_1)).doesNotContain("Secret", "Exif");
  }

  /** The Display P3 samples hold c8503c, which Little CMS converts to d84532. */
  @ParameterizedTest
  @CsvSource({
    "p3.jpg, d84532", "p3.png, d84532", "p3.tif, d84532", "p3.webp, d84532",
    "grey.jpg, 646464", "grey.png, 646464", "grey.tif, 646464", "grey-alpha.png, 646464",
    "cyan-cmyk.jpg, 00ffff", "cyan-cmyk.tif, 00ffff"
  })
  void coloursComeOutAsSrgb(String name, String hex) throws IOException {
    assertColour(album.picture(sample(name), 256), 8, 8, Color.decode("#" + hex), 4);
  }

  @Test
  void webpIsReadAlikeWhetherLossyOrLargeEnoughForFfmpeg() throws IOException {
    assertQuarters(album.picture(sample("lossy.webp"), 256), "rgby");
    assertQuarters(album.picture(padded("turned.webp"), 256), "bryg");
    assertColour(album.picture(padded("p3.webp"), 256), 8, 8, new Color(0xd84532), 4);
  }

  private static byte[] padded(String name) throws IOException {
    byte[] webp = sample(name);
    ByteBuffer large = ByteBuffer.allocate(webp.length + 200_008).order(ByteOrder.LITTLE_ENDIAN);
    large.put(webp).put("JUNK".getBytes(UTF_8)).putInt(200_000);
    return large.putInt(4, large.capacity() - 8).array();
  }

  @ParameterizedTest
  @ValueSource(strings = {"half-clear.png", "half-clear.gif", "half-clear.webp"})
  void transparencyStaysAndItsHiddenColourDoesNotBleed(String name) throws IOException {
    assertThat(album.thumbnail(sample(name)).orElseThrow().mediaType()).isEqualTo("image/png");
    BufferedImage image = album.picture(sample(name), 256);
    assertThat(shape(image)).isEqualTo("256x128");
    assertColour(image, 0, 0, RED, 0);
    assertThat(image.getRGB(255, 127) >>> 24).isZero();
    Color edge = new Color(image.getRGB(128, 64), true);
    assertThat(edge.getAlpha()).isBetween(1, 254);
    assertThat(edge.getGreen()).isZero();
  }

  @Test
  void fineLinesAreAveragedAndNotPicked() throws IOException {
    BufferedImage lines = new BufferedImage(2000, 100, BufferedImage.TYPE_3BYTE_BGR);
    for (int i = 0; i < 2000 * 100; i += 2) {
      lines.setRGB(i % 2000, i / 2000, 0xffffff);
    }
    BufferedImage image = album.picture(encode(lines, "bmp"), 256);
    assertThat(shape(image)).isEqualTo("256x13");
    for (int x = 0; x < 256; x++) {
      assertColour(image, x, 6, Color.GRAY, 24);
    }
  }

  @ParameterizedTest
  @CsvSource({"5001, 1, 2048, 2048x1", "2, 4000, 256, 1x256", "1, 1, 512, 1x1"})
  void noSideVanishes(int width, int height, int size, String shape) throws IOException {
    byte[] png = encode(new BufferedImage(width, height, BufferedImage.TYPE_INT_RGB), "png");
    assertThat(shape(album.picture(png, size))).isEqualTo(shape);
  }

  @Test
  void aPdfShowsItsFirstPageTurnedAndWithTextInAFontThatItLacks() throws IOException {
    ByteArrayOutputStream bytes = new ByteArrayOutputStream();
    try (PDDocument pdf = new PDDocument()) {
      COSDictionary font = new COSDictionary();
      font.setName(COSName.SUBTYPE, "Type1");
      font.setName(COSName.BASE_FONT, "Helvetica");
      COSDictionary fonts = new COSDictionary();
      fonts.setItem("F", font);
      PDPage page = new PDPage(new PDRectangle(200, 100));
      page.setResources(new PDResources());
      page.getResources().getCOSObject().setItem(COSName.FONT, fonts);
      // The stem of a huge I covers the middle of the page.
      byte[] content = "BT 1 0 0 rg /F 400 Tf 45 -50 Td (I) Tj ET".getBytes(UTF_8);
      page.setContents(new PDStream(pdf, new ByteArrayInputStream(content)));
      page.setRotation(90);
      pdf.addPage(page);
      pdf.addPage(new PDPage());
      pdf.save(bytes);
    }
    BufferedImage image = album.picture(bytes.toByteArray(), 512);
    assertThat(shape(image)).isEqualTo("256x512");
    assertColour(image, 128, 256, RED, 10);
    assertColour(image, 128, 20, Color.WHITE, 10);
  }

  @Test
  void damagedFilesAndBombsHaveNoPictureAndSpoilNothing() throws IOException {
    ByteBuffer bomb = ByteBuffer.wrap(sample("grey.png")).putInt(16, 40_000).putInt(20, 40_000);
    CRC32 header = new CRC32();
    header.update(bomb.array(), 12, 17);
    assertThat(album.thumbnail(bomb.putInt(29, (int) header.getValue()).array())).isEmpty();
    for (String name : List.of("turned.jpg", "turned.png", "turned.tif", "turned.webp")) {
      assertThat(album.thumbnail(Arrays.copyOf(sample(name), 28))).isEmpty();
    }
    assertThat(album.thumbnail("%PDF-1.7 and no more".getBytes(UTF_8))).isEmpty();
    assertThat(album.thumbnail(sample("grey.png"))).isPresent();
  }

  private static byte[] ffmpeg(String name, String arguments) throws Exception {
    assumeTrue(Ffmpeg.find().isPresent(), "ffmpeg is not installed");
    List<String> command = new ArrayList<>(List.of("ffmpeg", "-nostdin", "-v", "error"));
    command.addAll(Splitter.on(' ').splitToList(arguments + " " + name));
    Process process = new ProcessBuilder(command).directory(folder.toFile()).start();
    assertThat(new String(process.getErrorStream().readAllBytes(), UTF_8)).isEmpty();
    assertThat(process.waitFor()).isZero();
    return Files.readAllBytes(folder.resolve(name));
  }

  @Test
  void aLongVideoShowsAFrameAfterItsFadeInTheRightWayUp() throws Exception {
    Files.write(folder.resolve("quarters.webp"), sample("lossy.webp"));
    byte[] mp4 =
        ffmpeg("a.mp4", "-loop 1 -i quarters.webp -t 2 -vf scale=640:320,fade=in:0:20 -c:v mpeg4");
    // As a phone marks a video that was taken upright, and with a long way to the index at its end.
    String boxes = new String(mp4, ISO_8859_1);
    int matrix = boxes.lastIndexOf("tkhd") + 44;
    ByteBuffer.wrap(mp4, matrix, 20).asIntBuffer().put(new int[] {0, 1 << 16, 0, -1 << 16, 0});
    int index = boxes.lastIndexOf("moov") - 4;
    int gap = 49 << 20;
    ByteBuffer video = ByteBuffer.allocate(mp4.length + gap).put(mp4, 0, index);
    video.putInt(gap).put("free".getBytes(UTF_8)).put(index + gap, mp4, index, mp4.length - index);

    BufferedImage image = album.picture(video.array(), 256);
    assertThat(shape(image)).isEqualTo("128x256");
    assertQuarters(image, "bryg");
  }

  @Test
  void aShortClipWithWidePixelsShowsItsFirstFrameInShape() throws Exception {
    byte[] clip = ffmpeg("b.mkv", "-f lavfi -i color=red:64x64:d=0.2,setsar=2 -c:v mpeg4");
    BufferedImage image = album.picture(clip, 256);
    assertThat(shape(image)).isEqualTo("128x64");
    assertColour(image, 9, 9, RED, 10);
  }

  @Test
  void aPlaylistIsNotFollowedEvenBehindASignature() throws Exception {
    ffmpeg("private.ts", "-f lavfi -i color=red:64x64:d=2 -c:v mpeg2video");
    String playlist =
        "#EXTM3U\n#EXT-X-TARGETDURATION:2\n#EXTINF:2,\n%s\n#EXT-X-ENDLIST\n"
            .formatted(folder.resolve("private.ts"));
    assertThat(album.thumbnail(Files.readAllBytes(folder.resolve("private.ts")))).isPresent();
    assertThat(album.thumbnail(playlist.getBytes(UTF_8))).isEmpty();
    assertThat(album.thumbnail(("ID3\3\0\0\0\0\0\0" + playlist).getBytes(UTF_8))).isEmpty();
  }
}
