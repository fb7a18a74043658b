package pcss.ops.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;
import static pcss.ops.commands.LibraryTest.assertFails;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.net.HttpURLConnection;
import java.net.URI;
import java.net.URLConnection;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.concurrent.CountDownLatch;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import pcss.client.PcssClient;
import pcss.client.PcssException.Reason;

/** Two relays in front of one node stand for a near node and a far one. */
class FailoverTest extends WithNode {
  private final byte[] content = random(6 * MIB);
  private Relay near;
  private Relay far;
  private PcssClient both;

  @BeforeEach
  void settleOnTheNearNode() throws IOException {
    near = new Relay(node.webAddress());
    far = new Relay(node.webAddress());
    both =
        PcssClient.builder(far.url(), near.url())
            .token(token)
            .patience(Duration.ZERO)
            .resumeFolder(home.resolve("notes"))
            .build();
    // The far one answers only when the choice is made.
    CountDownLatch chosen = new CountDownLatch(1);
    far.tap((toNode, block, length) -> chosen.await());
    assertThat(both.nearestNode()).hasToString(near.url());
    chosen.countDown();
  }

  @AfterEach
  void closeAll() {
    both.close();
    near.close();
    far.close();
  }

  @Test
  void aDownloadGoesOnWhereItBroke() throws IOException {
    drive.write("/f", new ByteArrayInputStream(content));
    near.dieAfter(4 * MIB);

    both.download("/f", home.resolve("f"));

    assertSame(Files.readAllBytes(home.resolve("f")), content);
    assertThat(far.bytes.get()).isBetween(1L * MIB, 5L * MIB);
  }

  @Test
  void anUploadGoesOnWhereItBroke() throws IOException {
    near.dieAfter(4 * MIB);
    // A client that comes back before the node has saved what it got sends those bytes again.
    AtomicBoolean saved = new AtomicBoolean();
    far.tap(
        (toNode, block, length) -> {
          if (near.isDead() && !saved.get()) {
            await().atMost(Duration.ofMinutes(1)).until(() -> savedBytes() > 0);
            saved.set(true);
          }
        });

    both.upload(Files.write(home.resolve("f"), content), "/f");

    assertSame(bytes("/f"), content);
    assertThat(near.isDead()).isTrue();
    assertThat(far.bytes.get()).isBetween(1L * MIB, 5L * MIB);
  }

  private long savedBytes() throws IOException {
    try (Stream<Path> notes = Files.list(home.resolve("notes"))) {
      String id = Files.readString(notes.findAny().orElseThrow());
      URLConnection head = URI.create(url() + "/api/v1/uploads/" + id).toURL().openConnection();
      ((HttpURLConnection) head).setRequestMethod("HEAD");
      head.setRequestProperty("Authorization", "Bearer " + token);
      head.setRequestProperty("Tus-Resumable", "1.0.0");
      return head.getHeaderFieldLong("Upload-Offset", 0);
    }
  }

  @Test
  void aNodeThatFreezesInAnUploadIsLeft() throws IOException {
    near.after(MIB, (toNode, block, length) -> near.freeze());

    both.upload(Files.write(home.resolve("f"), content), "/f");

    assertSame(bytes("/f"), content);
    assertThat(both.nearestNode()).hasToString(far.url());
  }

  @Test
  void aReadNeverJoinsTwoContents() throws IOException {
    drive.write("/f", new ByteArrayInputStream(content));
    near.after(
        MIB,
        (toNode, block, length) -> {
          drive.write("/f", new ByteArrayInputStream(new byte[content.length]));
          near.close();
        });

    assertFails(Reason.CHANGED, () -> both.read("/f").readAllBytes());
  }

  @Test
  void aChangeAvoidsADeadNode() throws IOException {
    write("/a", "");
    near.close();

    both.move("/a", "/b", false);

    assertThat(names("/")).containsExactly("b");
  }

  @Test
  void aChangeWhoseAnswerIsLostIsNotSentAgain() throws IOException {
    write("/f", "first");
    near.tap(
        (toNode, block, length) -> {
          if (new String(block, 0, length, UTF_8).startsWith("HTTP/1.1 204")) {
            write("/f", "second");
            near.close();
          }
        });

    assertFails(Reason.UNCERTAIN, () -> both.delete("/f"));

    assertThat(text("/f")).isEqualTo("second");
  }

  @Test
  void withNoNodeLeftItSaysSo() {
    near.close();
    far.close();

    assertFails(Reason.UNREACHABLE, () -> both.list("/"));
  }

  @Test
  void bytesSpoiledOnTheWayAreCaught() throws IOException {
    Relay.Tap flip = (toNode, block, length) -> block[length - 1] ^= 1;
    Path small = Files.write(home.resolve("small"), random(MIB));
    near.after(MIB / 2, flip);
    assertFails(Reason.INVALID, () -> both.upload(small, "/small"));

    near.after(MIB, flip);
    both.upload(Files.write(home.resolve("large"), content), "/large");
    assertSame(bytes("/large"), content);

    near.after(MIB, flip);
    assertFails(Reason.FAILED, () -> both.download("/large", small));
    assertSame(Files.readAllBytes(small), random(MIB));
  }
}
