package pcss.ops.commands;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.junit.jupiter.api.Assertions.assertDoesNotThrow;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.LongConsumer;
import java.util.stream.IntStream;
import org.assertj.core.api.ThrowableAssert.ThrowingCallable;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.client.Entry;
import pcss.client.PcssClient;
import pcss.client.PcssException;
import pcss.client.PcssException.Reason;
import pcss.client.wire.Json;

class LibraryTest extends WithNode {
  static void assertFails(Reason reason, ThrowingCallable call) {
    assertThatThrownBy(call)
        .isInstanceOfSatisfying(
            PcssException.class, e -> assertThat(e.reason()).as(e.getMessage()).isEqualTo(reason));
  }

  @Test
  void anyNameSurvivesEveryRoute() throws IOException {
    for (String name : AWKWARD) {
      write("/in/" + name, "old");
      assertThat(write("/in/" + name, name).name()).isEqualTo(name);
      assertThat(drive.versions("/in/" + name)).hasSize(1);
      drive.move("/in/" + name, "/out/" + name, false);
      assertThat(text("/out/" + name)).isEqualTo(name);
    }
    assertThat(names("/out")).containsExactlyInAnyOrderElementsOf(AWKWARD);
  }

  @Test
  void refusalsHaveAReason() throws IOException {
    Entry old = write("/f", "one");
    write("/f", "two");
    asAdmin("PATCH", "/users/" + user, Json.object().put("quotaBytes", MIB));
    Path large = Files.write(home.resolve("large"), random(2 * MIB));

    assertFails(Reason.NOT_FOUND, () -> drive.read("/absent"));
    assertFails(Reason.CONFLICT, () -> drive.createFolder("/f"));
    assertFails(Reason.INVALID, () -> write("/" + "n".repeat(256), ""));
    assertFails(Reason.FORBIDDEN, () -> drive.call("GET", "/users", null));
    assertFails(Reason.NO_SPACE, () -> drive.upload(large, "/large"));
    assertFails(
        Reason.NO_SPACE, () -> drive.write("/large", new ByteArrayInputStream(random(9 * MIB))));
    assertFails(Reason.CHANGED, () -> drive.read(old, 1, 1).read());
    assertFails(Reason.CHANGED, () -> drive.replace(old, InputStream.nullInputStream()));
    assertFails(Reason.CHANGED, () -> drive.create("/f", InputStream.nullInputStream()));
    try (PcssClient stranger = PcssClient.builder(url()).token("wrong").build()) {
      assertFails(
          Reason.UNAUTHENTICATED, () -> stranger.write("/f", InputStream.nullInputStream()));
    }
    assertThat(text("/f")).isEqualTo("two");
  }

  @Test
  void aStreamThatFailsStoresNothing() throws IOException {
    write("/f", "kept");
    InputStream closed = InputStream.nullInputStream();
    closed.close();
    InputStream failing = new SequenceInputStream(new ByteArrayInputStream(random(MIB)), closed);

    assertThatThrownBy(() -> drive.write("/f", failing)).hasMessage("Stream closed");

    assertThat(text("/f")).isEqualTo("kept");
  }

  @Test
  void aListingFollowsItsPages() throws IOException {
    IntStream.range(0, 1001)
        .parallel()
        .forEach(i -> assertDoesNotThrow(() -> drive.createFolder("/many/&" + i)));

    assertThat(names("/many")).hasSize(1001).doesNotHaveDuplicates();
  }

  @ParameterizedTest
  @ValueSource(booleans = {true, false})
  void aFileThatChangesWhileItIsReadIsNeverStoredMixed(boolean settles) throws IOException {
    Path file = Files.write(home.resolve("file"), random(5 * MIB));
    AtomicInteger made = new AtomicInteger();
    LongConsumer meddle =
        position -> {
          if (position == MIB && (!settles || made.get() == 0)) {
            byte[] other = random(5 * MIB + made.incrementAndGet());
            assertDoesNotThrow(() -> Files.write(file, other));
          }
        };

    if (settles) {
      drive.upload(file, "/file", meddle);
      assertSame(Files.readAllBytes(file), bytes("/file"));
      assertThat(drive.versions("/file")).isEmpty();
    } else {
      assertThatThrownBy(() -> drive.upload(file, "/file", meddle))
          .hasMessageContaining("keeps changing");
      assertThat(drive.find("/file")).isEmpty();
      assertThat(Json.read(drive.call("GET", "/me", null)).get("usedBytes").asLong()).isZero();
    }
  }
}
