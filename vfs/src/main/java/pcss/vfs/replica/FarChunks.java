package pcss.vfs.replica;

import org.jspecify.annotations.Nullable;
import pcss.vfs.chunks.ChunkId;

/** Where a check, backup or export gets the chunks that this node lacks or has damaged. */
public interface FarChunks {
  FarChunks NONE = chunk -> null;

  /** The checked chunk, or null if no node that answers has it. */
  byte @Nullable [] find(ChunkId chunk);
}
