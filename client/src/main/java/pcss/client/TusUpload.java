package pcss.client;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Base64;
import java.util.Set;
import java.util.function.LongConsumer;
import org.jspecify.annotations.Nullable;
import pcss.client.PcssException.Reason;
import pcss.client.wire.RemotePaths;
import pcss.client.wire.Sha256;
import pcss.client.wire.Urls;

/**
 * One resumable upload. Its id is noted in a local file, so that a later run finds it; the metadata
 * that the server keeps tells whether it is of this file in this state.
 */
final class TusUpload {
  /** What a node's death can cost. */
  private static final long PIECE = 32 << 20;

  private static final int TRIES_WITHOUT_PROGRESS = 6;
  private static final Set<Reason> PASSING =
      Set.of(Reason.UNCERTAIN, Reason.UNAVAILABLE, Reason.CONFLICT);

  private final Nodes nodes;
  private final LocalFile file;
  private final @Nullable Path note;
  private final String identity;
  private final String metadata;
  private String id = "";

  TusUpload(Nodes nodes, @Nullable Path notes, LocalFile file, String remote) {
    this.nodes = nodes;
    this.file = file;
    String path = RemotePaths.normalize(remote);
    String label = Sha256.label(file.path.toAbsolutePath().normalize() + "\0" + path);
    this.note = notes == null ? null : notes.resolve(label);
    this.identity = pair("path", path) + "," + pair("source", label) + ",";
    this.metadata =
        identity
            + pair("modified", file.modified.toString())
            + ","
            + pair("state", Sha256.label(file.stamp));
  }

  private static String pair(String key, String value) {
    return key + " " + Base64.getEncoder().encodeToString(value.getBytes(UTF_8));
  }

  void send(LongConsumer progress) throws IOException {
    long offset = resume();
    if (offset < 0) {
      create();
      offset = 0;
    }
    try {
      sendFrom(offset, progress);
    } catch (IOException | RuntimeException e) {
      if (note == null || e instanceof LocalFile.ChangedException) {
        abandon(e);
      }
      throw e;
    }
    if (note != null) {
      Files.deleteIfExists(note);
    }
  }

  /** Where an earlier run stopped, or -1. */
  private long resume() throws IOException {
    if (note == null || !Files.isRegularFile(note)) {
      return -1;
    }
    id = new String(Files.readAllBytes(note), UTF_8);
    try {
      Response status = nodes.send(request("HEAD"));
      String found = status.header("Upload-Metadata");
      if (found.equals(metadata) && status.number("Upload-Offset") < file.size) {
        return status.number("Upload-Offset");
      }
      if (found.startsWith(identity)) {
        nodes.send(request("DELETE").repeatable());
      }
    } catch (PcssException e) {
      if (e.reason() != Reason.NOT_FOUND) {
        throw e;
      }
    }
    return -1;
  }

  private void create() throws IOException {
    // Sent twice, it leaves an empty upload, which expires.
    Request request =
        tus("POST", "/uploads")
            .header("Upload-Length", file.size)
            .header("Upload-Metadata", metadata)
            .repeatable();
    String location = nodes.send(request).header("Location");
    id = location.substring(location.lastIndexOf('/') + 1);
    if (note != null) {
      try {
        Files.createDirectories(note.getParent());
        Files.writeString(note, id);
      } catch (IOException readOnlyHome) {
        // The upload still works, and only a later run cannot resume it.
      }
    }
  }

  private void sendFrom(long start, LongConsumer progress) throws IOException {
    progress.accept(start);
    int tries = 0;
    for (long offset = start; offset < file.size; ) {
      long from = offset;
      long to = Math.min(file.size, from + PIECE);
      try {
        nodes.send(
            request("PATCH")
                .header("Content-Type", "application/offset+octet-stream")
                .header("Upload-Offset", from)
                .body(to - from, () -> file.read(from, to, progress)));
        offset = to;
      } catch (PcssException e) {
        if (!PASSING.contains(e.reason()) || ++tries == TRIES_WITHOUT_PROGRESS) {
          throw e;
        }
        // The node that lost the connection may still be saving what it got.
        Background.pause(50L << tries);
        offset = nodes.send(request("HEAD")).number("Upload-Offset");
      }
      tries = offset > from ? 0 : tries;
    }
  }

  /** Frees the quota that it holds, since nobody will resume it. */
  private void abandon(Exception cause) {
    try {
      nodes.send(request("DELETE"));
      if (note != null) {
        Files.deleteIfExists(note);
      }
    } catch (IOException e) {
      cause.addSuppressed(e);
    }
  }

  private Request request(String method) {
    return tus(method, "/uploads/" + Urls.encode(id.isEmpty() ? "0" : id));
  }

  private static Request tus(String method, String route) {
    return Request.api(method, route).header("Tus-Resumable", "1.0.0");
  }
}
