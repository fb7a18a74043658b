package pcss.supernode.cluster.copies;

import static java.util.Objects.requireNonNullElse;

import java.util.ArrayList;
import java.util.BitSet;
import java.util.List;
import pcss.supernode.cluster.link.Call;
import pcss.supernode.cluster.link.Links;
import pcss.supernode.cluster.link.Numbers;
import pcss.supernode.cluster.link.Switchboard;
import pcss.vfs.VfsException;
import pcss.vfs.chunks.ChunkId;
import pcss.vfs.drive.Holdings;

/** Answers other nodes' calls about chunks. */
final class Keeper {
  /** A longer list of leased chunks is cut, which can fail a very large read but loses nothing. */
  private static final int MOST_LEASED = 500_000;

  private Keeper() {}

  static void answer(Switchboard board, Holdings local) {
    board.answer(
        Call.STORE,
        (caller, bytes) -> {
          if (bytes.length == 0 || bytes.length > Holdings.MAX_CHUNK_BYTES) {
            throw new VfsException(VfsException.Reason.INVALID, "That is not a chunk.");
          }
          local.put(bytes);
          return Links.NOTHING;
        });
    board.answer(
        Call.SECURE, (caller, body) -> secure(local, Numbers.readChunks(body)).toByteArray());
    board.answer(
        Call.FETCH,
        (caller, body) ->
            requireNonNullElse(local.read(Numbers.readChunks(body).get(0)), Links.NOTHING));
    board.answer(
        Call.LEASED,
        (caller, body) -> {
          List<ChunkId> leased = new ArrayList<>();
          local.forEachLeased(
              chunk -> {
                if (leased.size() < MOST_LEASED) {
                  leased.add(chunk);
                }
              });
          return Numbers.writeChunks(leased);
        });
  }

  /** Pins and syncs those of the chunks that are here, and returns which they are. */
  static BitSet secure(Holdings local, List<ChunkId> chunks) throws VfsException {
    BitSet here = new BitSet();
    for (int i = 0; i < chunks.size(); i++) {
      here.set(i, local.pin(chunks.get(i)));
    }
    local.sync();
    return here;
  }
}
