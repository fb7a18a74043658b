package pcss.supernode.cluster.link;

import java.nio.ByteBuffer;
import java.util.List;
import java.util.stream.IntStream;
import pcss.vfs.chunks.ChunkId;

/** The bodies that are only big-endian numbers, or only chunks' hashes. */
public final class Numbers {
  private Numbers() {}

  public static byte[] write(long... numbers) {
    ByteBuffer body = ByteBuffer.allocate(Long.BYTES * numbers.length);
    body.asLongBuffer().put(numbers);
    return body.array();
  }

  public static long[] read(byte[] body) {
    long[] numbers = new long[body.length / Long.BYTES];
    ByteBuffer.wrap(body).asLongBuffer().get(numbers);
    return numbers;
  }

  public static byte[] writeChunks(List<ChunkId> chunks) {
    ByteBuffer body = ByteBuffer.allocate(ChunkId.BYTES * chunks.size());
    chunks.forEach(chunk -> body.put(chunk.toBytes()));
    return body.array();
  }

  public static List<ChunkId> readChunks(byte[] body) {
    return IntStream.range(0, body.length / ChunkId.BYTES)
        .mapToObj(i -> ChunkId.read(ByteBuffer.wrap(body), i * ChunkId.BYTES))
        .toList();
  }
}
