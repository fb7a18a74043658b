package pcss.vfs.disk;

import static java.nio.file.StandardOpenOption.CREATE_NEW;
import static java.nio.file.StandardOpenOption.READ;
import static java.nio.file.StandardOpenOption.WRITE;

import java.io.EOFException;
import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.channels.AsynchronousFileChannel;
import java.nio.file.FileStore;
import java.nio.file.Files;
import java.nio.file.OpenOption;
import java.nio.file.Path;
import java.util.List;
import java.util.Set;
import java.util.concurrent.AbstractExecutorService;
import java.util.concurrent.ExecutionException;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Future;
import java.util.concurrent.TimeUnit;

/**
 * The real disk.
 *
 * <p>An interrupt closes a {@code FileChannel} for every thread that shares it, and servers
 * interrupt their workers. An asynchronous channel that runs on the calling thread has the same
 * positional calls and ignores interrupts.
 */
public final class LocalDisk implements Disk {
  /** The JDK keeps a native buffer for each thread, as large as its largest transfer. */
  private static final int STEP = 128 << 10;

  private static final ExecutorService CALLER = new CallingThread();

  private final FileStore store;

  /** The disk that holds {@code directory}, which must exist. */
  public LocalDisk(Path directory) throws IOException {
    store = Files.getFileStore(directory);
  }

  @Override
  public DiskFile create(Path file) throws IOException {
    return new OpenChannel(channel(file, CREATE_NEW, READ, WRITE));
  }

  @Override
  public DiskFile open(Path file) throws IOException {
    return new OpenChannel(channel(file, READ));
  }

  @Override
  public void delete(Path file) throws IOException {
    Files.deleteIfExists(file);
  }

  @Override
  public void syncNames(Path directory) throws IOException {
    try (AsynchronousFileChannel channel = channel(directory, READ)) {
      channel.force(true);
    }
  }

  @Override
  public long freeBytes() throws IOException {
    return store.getUsableSpace();
  }

  @Override
  public long totalBytes() throws IOException {
    return store.getTotalSpace();
  }

  private static AsynchronousFileChannel channel(Path file, OpenOption... options)
      throws IOException {
    return AsynchronousFileChannel.open(file, Set.of(options), CALLER);
  }

  private record OpenChannel(AsynchronousFileChannel channel) implements DiskFile {
    @Override
    public void read(ByteBuffer target, long position) throws IOException {
      while (target.hasRemaining()) {
        int count = result(channel.read(step(target), position));
        if (count < 0) {
          throw new EOFException("The file ends early");
        }
        target.position(target.position() + count);
        position += count;
      }
    }

    @Override
    public void write(ByteBuffer source, long position) throws IOException {
      while (source.hasRemaining()) {
        int count = result(channel.write(step(source), position));
        source.position(source.position() + count);
        position += count;
      }
    }

    private static ByteBuffer step(ByteBuffer buffer) {
      return buffer.slice(buffer.position(), Math.min(STEP, buffer.remaining()));
    }

    private static int result(Future<Integer> finished) throws IOException {
      try {
        return finished.get();
      } catch (ExecutionException e) {
        throw e.getCause() instanceof IOException cause ? cause : new IOException(e);
      } catch (InterruptedException e) {
        Thread.currentThread().interrupt();
        throw new IOException(e);
      }
    }

    @Override
    public void sync() throws IOException {
      channel.force(false);
    }

    @Override
    public long size() throws IOException {
      return channel.size();
    }

    @Override
    public void close() throws IOException {
      channel.close();
    }
  }

  private static final class CallingThread extends AbstractExecutorService {
    @Override
    public void execute(Runnable task) {
      task.run();
    }

    @Override
    public void shutdown() {}

    @Override
    public List<Runnable> shutdownNow() {
      return List.of();
    }

    @Override
    public boolean isShutdown() {
      return false;
    }

    @Override
    public boolean isTerminated() {
      return false;
    }

    @Override
    public boolean awaitTermination(long timeout, TimeUnit unit) {
      return false;
    }
  }
}
