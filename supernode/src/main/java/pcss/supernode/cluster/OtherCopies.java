package pcss.supernode.cluster;

import java.io.Closeable;
import java.io.IOException;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Collections;
import java.util.List;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.link.Fetcher;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Threads;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.trust.Trust;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.replica.FarChunks;

/**
 * The chunks of a node's fellow members, for a command that reads its data directory from outside.
 */
public final class OtherCopies implements FarChunks, Closeable {
  private final @Nullable Links links;

  /** The node that last had a chunk comes first, as it likely has the next. */
  private final List<Member> sources = new ArrayList<>();

  /** For a lone node's directory, it finds nothing. */
  public OtherCopies(Path data) throws IOException {
    Seat seat = Seat.load(data).orElse(null);
    if (seat == null) {
      links = null;
    } else {
      Members members = seat.members();
      links = new Links(new Trust(seat.identity(), members), members);
      sources.addAll(members.others());
    }
  }

  @Override
  public synchronized byte @Nullable [] find(ChunkId chunk) {
    if (links == null) {
      return null;
    }
    try {
      Fetcher.Found found = Threads.await(new Fetcher(links).fetch(chunk, List.copyOf(sources)));
      Collections.swap(sources, 0, sources.indexOf(found.source()));
      return found.bytes();
    } catch (VfsException e) {
      if (e.reason() != VfsException.Reason.CORRUPT) {
        // Or every further chunk would wait for the same dead nodes.
        sources.removeIf(Predicate.not(links::answers));
      }
      return null;
    }
  }

  @Override
  public void close() {
    if (links != null) {
      links.close();
    }
  }
}
