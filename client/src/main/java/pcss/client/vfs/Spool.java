package pcss.client.vfs;

import java.io.IOException;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.SequenceInputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.concurrent.ThreadLocalRandom;
import java.util.concurrent.locks.LockSupport;
import pcss.client.Entry;
import pcss.client.PcssClient;
import pcss.client.PcssException;

/**
 * Collects what is written in a temporary file, and stores it at close, all or nothing. Having the
 * bytes lets it start again after a broken connection or another writer's change.
 */
final class Spool extends OutputStream {
  private static final int APPEND_ATTEMPTS = 20;

  private final PcssClient client;
  private final String path;
  private final boolean append;
  private final Path file = Files.createTempFile("pcss", null);
  private final OutputStream out = Files.newOutputStream(file);
  private boolean incomplete;
  private boolean closed;

  Spool(PcssClient client, String path, boolean append) throws IOException {
    this.client = client;
    this.path = path;
    this.append = append;
  }

  @Override
  public void write(int b) throws IOException {
    write(new byte[] {(byte) b}, 0, 1);
  }

  @Override
  public void write(byte[] bytes, int offset, int length) throws IOException {
    try {
      out.write(bytes, offset, length);
    } catch (IOException e) {
      incomplete = true;
      throw e;
    }
  }

  @Override
  public void close() throws IOException {
    if (closed) {
      return;
    }
    closed = true;
    try {
      out.close();
      if (incomplete) {
        throw new IOException(path + " is left as it was, because a write failed.");
      } else if (append) {
        append();
      } else {
        client.upload(file, path);
      }
    } finally {
      Files.delete(file);
    }
  }

  /** Stores the old bytes and the new, unless the file changed meanwhile; then it starts again. */
  private void append() throws IOException {
    for (int attempt = 1; ; attempt++) {
      Entry old = client.find(path).orElse(null);
      try (InputStream added = Files.newInputStream(file)) {
        if (old == null) {
          client.create(path, added);
        } else if (Files.size(file) > 0) {
          try (InputStream before = client.read(old, 0, old.size())) {
            client.replace(old, new SequenceInputStream(before, added));
          }
        }
        return;
      } catch (PcssException e) {
        if (e.reason() != PcssException.Reason.CHANGED || attempt == APPEND_ATTEMPTS) {
          throw e;
        }
        // At random, so that rivals fall out of step.
        LockSupport.parkNanos(ThreadLocalRandom.current().nextLong(attempt * 20_000_000L));
      }
    }
  }
}
