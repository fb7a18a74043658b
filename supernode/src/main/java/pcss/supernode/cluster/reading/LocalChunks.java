package pcss.supernode.cluster.reading;

import java.io.IOException;
import org.jspecify.annotations.Nullable;
import pcss.vfs.chunks.ChunkId;

/** This node's own store. */
public interface LocalChunks {
  /** A sound copy of a chunk, or null. May block. */
  byte @Nullable [] find(ChunkId chunk) throws IOException;
}
