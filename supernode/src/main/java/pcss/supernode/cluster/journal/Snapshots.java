package pcss.supernode.cluster.journal;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayDeque;
import java.util.Deque;
import java.util.concurrent.CompletableFuture;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Numbers;
import pcss.supernode.cluster.link.Switchboard;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Replica;
import pcss.vfs.drive.Storage;

/** Copies of the namespace, for a node that joins or that the log has left behind. */
public final class Snapshots {
  private static final int PART = 1 << 20;
  private static final int PARTS_AT_ONCE = 8;
  private static final Duration MAKING = Duration.ofMinutes(10);
  private static final Duration SENDING = Duration.ofMinutes(2);

  private final Replica replica;
  private final Path scratch;
  private final Members members;
  private final Links links;

  Snapshots(Storage storage, Members members, Links links, Switchboard board) {
    this.replica = storage.replica();
    this.scratch = storage.directory().resolve("tmp");
    this.members = members;
    this.links = links;
    board.answer(Call.SNAPSHOT, (caller, body) -> make(caller));
    board.answer(Call.SNAPSHOT_PART, (caller, body) -> part(caller, Numbers.read(body)[0]));
  }

  private Path fileFor(String caller) {
    return scratch.resolve("snapshot-" + caller);
  }

  private synchronized byte[] make(String caller) throws IOException {
    Path file = fileFor(caller);
    Files.deleteIfExists(file);
    replica.copyTo(file);
    return Numbers.write(Files.size(file));
  }

  /** An offset past the end says that the caller has all of it. */
  private byte[] part(String caller, long offset) throws IOException {
    Path file = fileFor(caller);
    if (offset >= Files.size(file)) {
      Files.delete(file);
      return Links.NOTHING;
    }
    try (InputStream in = Files.newInputStream(file)) {
      in.skipNBytes(offset);
      return in.readNBytes(PART);
    }
  }

  /** Writes another node's namespace to a file. */
  public static void fetch(Links links, Member from, Path file) throws IOException {
    long size = Numbers.read(links.call(from, Call.SNAPSHOT, Links.NOTHING, MAKING))[0];
    Deque<CompletableFuture<byte[]>> coming = new ArrayDeque<>();
    try (OutputStream out = Files.newOutputStream(file)) {
      for (long at = 0; at < size || !coming.isEmpty(); ) {
        if (at < size && coming.size() < PARTS_AT_ONCE) {
          coming.add(links.send(from, Call.SNAPSHOT_PART, Numbers.write(at), SENDING));
          at += PART;
        } else {
          out.write(Threads.await(coming.remove()));
        }
      }
    }
    links.call(from, Call.SNAPSHOT_PART, Numbers.write(size), SENDING);
    if (Files.size(file) != size) {
      throw new IOException("The snapshot changed while it was being copied.");
    }
  }

  void install(String from) throws IOException {
    Member source =
        members.roster().member(from).orElseThrow(() -> VfsException.notFound("The leader"));
    Path file = Files.createTempFile(scratch, "snapshot", null);
    try {
      fetch(links, source, file);
      replica.install(file);
    } finally {
      Files.delete(file);
    }
  }
}
