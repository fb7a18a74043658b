package pcss.client;

import com.fasterxml.jackson.databind.JsonNode;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.FileChannel;
import java.nio.file.Path;
import java.security.MessageDigest;
import java.util.HexFormat;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.Future;
import java.util.concurrent.FutureTask;
import pcss.client.wire.Sha256;

/** Compares local bytes with stored ones by their hashes, moving neither. */
final class Digests {
  /** The server hashes up to 256 MiB a request; less finds a difference sooner. */
  private static final long RANGE = 64 << 20;

  private static final int BLOCK = 64 << 10;

  private final Nodes nodes;

  Digests(Nodes nodes) {
    this.nodes = nodes;
  }

  boolean same(Path local, Entry remote) throws IOException {
    try (FileChannel file = FileChannel.open(local)) {
      return !remote.isFolder()
          && file.size() == remote.size()
          && same(file, remote, 0, file.size());
    }
  }

  /** Whether both hold the same in {@code [from, to)}. */
  boolean same(FileChannel local, Entry remote, long from, long to) throws IOException {
    for (long start = from; start < to; start += RANGE) {
      long length = Math.min(RANGE, to - start);
      Request request =
          Request.api("GET", "/digests", remote.path())
              .query("start", "" + start)
              .query("length", "" + length)
              .header("If-Match", remote.etag());
      FutureTask<JsonNode> theirs = new FutureTask<>(() -> nodes.json(request));
      if (length > 16 * BLOCK) {
        Background.start("pcss-digest", theirs); // Both sides hash at once.
      } else {
        theirs.run();
      }
      String ours = hash(local, start, length);
      if (!ours.equals(Answers.text(Background.await(() -> result(theirs)), "sha256"))) {
        return false;
      }
    }
    return true;
  }

  private static JsonNode result(Future<JsonNode> task) throws IOException, InterruptedException {
    try {
      return task.get();
    } catch (ExecutionException e) {
      if (e.getCause() instanceof IOException failure) {
        throw failure;
      }
      throw new IllegalStateException(e);
    }
  }

  private static String hash(FileChannel file, long start, long length) throws IOException {
    MessageDigest digest = Sha256.start();
    ByteBuffer block = ByteBuffer.allocate((int) Math.min(BLOCK, length));
    for (long done = 0; done < length; done += block.limit()) {
      block.clear().limit((int) Math.min(BLOCK, length - done));
      if (file.read(block, start + done) < 0) {
        break;
      }
      digest.update(block.flip());
    }
    return HexFormat.of().formatHex(digest.digest());
  }
}
