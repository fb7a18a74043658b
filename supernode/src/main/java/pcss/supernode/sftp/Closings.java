package pcss.supernode.sftp;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.util.ArrayList;
import java.util.List;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.ThreadPoolExecutor;
import java.util.concurrent.TimeUnit;
import java.util.function.Consumer;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.FileHandle;

/**
 * Saves and closes written files beside the session's later requests, and answers each close when
 * its file is durable. sshfs does not wait for that answer, so its next file overlaps the syncs.
 */
final class Closings implements AutoCloseable {
  private static final int MOST = 16;

  private final Consumer<Reply> answers;
  private final ThreadPoolExecutor thread =
      new ThreadPoolExecutor(
          1,
          1,
          10,
          TimeUnit.SECONDS,
          new LinkedBlockingQueue<>(),
          task -> new Thread(task, "pcss-sftp-close"));

  /** The ids of the files that are being closed. */
  @GuardedBy("this")
  private final List<Long> pending = new ArrayList<>();

  Closings(Consumer<Reply> answers) {
    this.answers = answers;
    thread.allowCoreThreadTimeOut(true);
  }

  synchronized void begin(int request, FileHandle file) {
    awaitFewerThan(MOST);
    pending.add(file.entryId());
    thread.execute(() -> finish(request, file));
  }

  private void finish(int request, FileHandle file) {
    Reply reply = new Reply();
    reply.status(request, Reply.Status.FAILURE, "The server could not save the file.");
    try {
      file.close();
      reply.ok(request);
    } catch (VfsException e) {
      reply.refusal(request, e);
    } finally {
      try {
        answers.accept(reply);
      } finally {
        synchronized (this) {
          pending.remove((Long) file.entryId());
          notifyAll();
        }
      }
    }
  }

  /** Comes before a request that changes a file, so that it cannot overtake that file's close. */
  void awaitFile(Drive drive, DrivePath path) {
    List<Long> closing;
    synchronized (this) {
      closing = List.copyOf(pending);
    }
    try {
      if (!closing.isEmpty() && closing.contains(drive.stat(path).id())) {
        awaitAll();
      }
    } catch (VfsException absent) {
      // The request itself reports this, unless it is about to make the file.
    }
  }

  synchronized void awaitAll() {
    awaitFewerThan(1);
  }

  @GuardedBy("this")
  private void awaitFewerThan(int count) {
    try {
      while (pending.size() >= count) {
        wait();
      }
    } catch (InterruptedException e) {
      Thread.currentThread().interrupt();
    }
  }

  @Override
  public void close() {
    awaitAll();
    thread.shutdown();
  }
}
