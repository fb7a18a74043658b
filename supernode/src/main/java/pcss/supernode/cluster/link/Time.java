package pcss.supernode.cluster.link;

import java.time.Duration;
import pcss.vfs.VfsException;

/** The passing of time, so that tests need not wait for it. */
public interface Time {
  Time SYSTEM =
      new Time() {
        @Override
        public long nanos() {
          return System.nanoTime();
        }

        @Override
        public void pause(Duration time) throws VfsException {
          Threads.pause(time);
        }
      };

  /** As {@link System#nanoTime}. */
  long nanos();

  void pause(Duration time) throws VfsException;
}
