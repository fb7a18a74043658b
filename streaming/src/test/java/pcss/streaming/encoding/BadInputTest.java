package pcss.streaming.encoding;

import static java.nio.charset.StandardCharsets.ISO_8859_1;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.ByteBuffer;
import java.nio.ByteOrder;
import java.nio.channels.ServerSocketChannel;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.io.TempDir;

@Timeout(value = 300, threadMode = Timeout.ThreadMode.SEPARATE_THREAD)
class BadInputTest {
  private static final String VIDEO = "-f lavfi -i testsrc2=64x48:r=5:d=6";

  private Studio studio;

  @BeforeEach
  void open(@TempDir Path folder) {
    studio = new Studio(folder);
  }

  @Test
  void whatIsNoVideoIsRefused() throws IOException {
    assertRefused(new byte[0], "is empty");
    assertRefused("The free lunch is over.".getBytes(ISO_8859_1), "not a video");
    assertRefused(bytes("a.wav", "-f lavfi -i sine=d=1"), "sound but no video");
    String cover =
        " -f lavfi -i color=s=32x32:d=0.04 -map 0 -map 1 -c:v png -disposition:v attached_pic";
    assertRefused(bytes("a.m4a", "-f lavfi -i sine=d=1" + cover), "sound but no video");
  }

  @Test
  void aFileThatIsCutShortIsRefusedAtOnce() throws IOException {
    studio.output(VIDEO + " -c:v mpeg4 -f tee -map 0 a.mkv|a.avi|a.mp4|[movflags=faststart]b.mp4");
    for (String name : List.of("a.mkv", "a.avi", "a.mp4", "b.mp4")) {
      byte[] whole = Files.readAllBytes(studio.folder().resolve(name));
      assertRefused(Arrays.copyOf(whole, whole.length * 3 / 4), "cut short");
    }
  }

  @Test
  void aRecordingThatBrokeOffPlaysAsFarAsItGoes() throws IOException {
    for (String format : List.of("matroska", "mp4 -movflags empty_moov -frag_duration 1000000")) {
      byte[] whole = studio.output(VIDEO + " -c:v mjpeg -f " + format + " -");
      Path cut = studio.file("cut", Arrays.copyOf(whole, whole.length * 3 / 4));
      assertThat(studio.encode(cut).seconds()).isBetween(3.0, 5.0);
    }
  }

  @Test
  void damageFailsWithFfmpegsReason() throws IOException {
    byte[] mp4 = bytes("a.mp4", VIDEO + " -movflags faststart");
    int data = new String(mp4, ISO_8859_1).indexOf("mdat") + 4;
    Arrays.fill(mp4, (data + mp4.length) / 2, mp4.length, (byte) 0);
    assertRefused(mp4, "damaged");
    Arrays.fill(mp4, data, mp4.length, (byte) 0);
    assertRefused(mp4, "damaged");
    Arrays.fill(mp4, 32, mp4.length, (byte) 0);
    assertRefused(mp4, "(moov atom not found)");
  }

  @Test
  void pixelsLengthAndGapsAreBounded() throws IOException {
    byte[] gif = bytes("a.gif", "-f lavfi -i color=s=32x32:d=0.1");
    ByteBuffer.wrap(gif)
        .order(ByteOrder.LITTLE_ENDIAN)
        .putShort(6, (short) 9000)
        .putShort(8, (short) 9000);
    assertRefused(gif, "52 megapixels");
    String twoPictures =
        "-f lavfi -i color=s=32x32:r=1:d=2,setpts=N*%d*3600/TB -vsync vfr -c:v ffv1";
    assertRefused(bytes("a.mkv", twoPictures.formatted(25)), "longer than 24 hours");
    assertRefused(bytes("a.mkv", twoPictures.formatted(3)), "no new picture for more than 2 hours");
  }

  @Test
  void aPlaylistOpensNoOtherFileOrHost() throws IOException {
    Path other = studio.clip("other.ts", VIDEO + " -c:v libx264");
    try (ServerSocketChannel host = ServerSocketChannel.open()) {
      host.bind(new InetSocketAddress(InetAddress.getLoopbackAddress(), 0))
          .configureBlocking(false);
      String url = "http://127.0.0.1:" + host.socket().getLocalPort() + "/a.ts";
      String hls = "#EXTM3U\n#EXT-X-TARGETDURATION:6\n#EXTINF:6,\n%s\n#EXT-X-ENDLIST\n";
      for (String list :
          List.of(
              hls.formatted(other), hls.formatted(url), "ffconcat version 1.0\nfile other.ts\n")) {
        // ffmpeg's own probe would skip the tag, and find the playlist.
        for (String start : List.of("", "ID3\3\0\0\0\0\0\0")) {
          byte[] bytes = (start + list).getBytes(ISO_8859_1);
          Path file = studio.file("list.m3u8", bytes);
          assertThatThrownBy(() -> studio.encode(file)).isInstanceOf(EncodingException.class);
          assertThatThrownBy(() -> studio.encode(Order.LIVE, new ByteArrayInputStream(bytes)))
              .isInstanceOf(EncodingException.class);
        }
      }
      assertThat(host.accept()).isNull();
    }
  }

  @Test
  void aMovieThatRefersToAnotherFileIsNotFollowed() throws IOException {
    byte[] movie = bytes("other.mov", VIDEO + " -c:v mjpeg");
    Path referring = studio.file("a.mov", withAlias(movie, "other.mov"));
    assertThat(studio.output("-enable_drefs 1 -i " + referring + " -f rawvideo -")).isNotEmpty();
    assertRefused(Files.readAllBytes(referring), "damaged");
  }

  /** Only the index of a movie, whose data is said to be in a file beside it. */
  private static byte[] withAlias(byte[] movie, String name) {
    String text = new String(movie, ISO_8859_1);
    int entry = text.lastIndexOf("dref") + 12;
    byte[] path = ("disk:" + name).getBytes(ISO_8859_1);
    ByteBuffer alias = ByteBuffer.allocate(200).putInt(200).put("alis".getBytes(ISO_8859_1));
    alias.putShort(142, (short) 1).putShort(144, (short) 1);
    alias.position(162).putShort((short) 2).putShort((short) path.length).put(path);
    alias.putShort((short) -1);
    int growth = alias.capacity() - ByteBuffer.wrap(movie).getInt(entry);
    int index = text.lastIndexOf("moov") - 4;
    ByteBuffer boxes = ByteBuffer.wrap(movie.clone());
    for (String parent : List.of("moov", "trak", "mdia", "minf", "dinf", "dref")) {
      int size = text.indexOf(parent, index) - 4;
      boxes.putInt(size, boxes.getInt(size) + growth);
    }
    int rest = entry + alias.capacity() - growth;
    return ByteBuffer.allocate(movie.length - index + growth)
        .put(boxes.array(), index, entry - index)
        .put(alias.array())
        .put(movie, rest, movie.length - rest)
        .array();
  }

  private byte[] bytes(String name, String arguments) throws IOException {
    return Files.readAllBytes(studio.clip(name, arguments));
  }

  private void assertRefused(byte[] video, String reason) throws IOException {
    Path file = studio.file("bad", video);
    assertThatThrownBy(() -> studio.encode(file))
        .isInstanceOf(EncodingException.class)
        .hasMessageContaining(reason)
        .hasMessageNotContaining(studio.folder().toString());
  }
}
