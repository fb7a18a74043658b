package pcss.client;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.nio.file.Path;
import java.time.Instant;
import java.util.Base64;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import pcss.client.PcssException.Reason;
import pcss.client.wire.Json;
import pcss.client.wire.Sha256;

/** Uploads a local file so that what is stored is one state of it, and verified. */
final class Uploader {
  /** Up to here a file goes in one request, which is sent whole again after a break. */
  private static final long SMALL = 4 << 20;

  private static final int ATTEMPTS = 3;

  private final Nodes nodes;
  private final Digests digests;
  private final @Nullable Path notes;

  Uploader(Nodes nodes, Digests digests, @Nullable Path notes) {
    this.nodes = nodes;
    this.digests = digests;
    this.notes = notes;
  }

  Entry upload(Path local, String remote, LongConsumer progress) throws IOException {
    for (int attempt = 1; ; attempt++) {
      try (LocalFile file = new LocalFile(local)) {
        if (file.size <= SMALL) {
          return atOnce(file, remote, progress);
        }
        new TusUpload(nodes, notes, file, remote).send(progress);
        Entry stored = Answers.entry(nodes.json(Request.api("GET", "/entries", remote)));
        if (stored.size() == file.size && digests.same(file.channel, stored, 0, file.size)) {
          return stored;
        }
        if (attempt == ATTEMPTS) {
          // With the local file's time it would pass for unchanged.
          nodes.send(
              Request.api("PATCH", "/entries", remote)
                  .json(Json.object().put("modified", Instant.now().toString())));
          throw new PcssException(
              Reason.FAILED, remote + " differs from " + local + " after its upload.");
        }
      } catch (LocalFile.ChangedException e) {
        if (attempt == ATTEMPTS) {
          throw e;
        }
      }
    }
  }

  private Entry atOnce(LocalFile file, String remote, LongConsumer progress) throws IOException {
    byte[] bytes = new byte[(int) file.size];
    file.read(0, file.size, position -> {}).readNBytes(bytes, 0, bytes.length);
    String hash = Base64.getEncoder().encodeToString(Sha256.start().digest(bytes));
    Request request =
        Request.api("PUT", "/files", remote)
            .query("modified", file.modified.toString())
            .header("Content-Digest", "sha-256=:" + hash + ":")
            .body(bytes.length, () -> new ByteArrayInputStream(bytes))
            .repeatable();
    Entry stored = Answers.entry(nodes.json(request));
    progress.accept(file.size);
    return stored;
  }
}
