package pcss.streaming.encoding;

/** Starts the threads that move bytes between pipes, none of which may keep a JVM alive. */
final class Threads {
  private Threads() {}

  static Thread start(String name, Runnable work) {
    Thread thread = new Thread(work, name);
    thread.setDaemon(true);
    thread.start();
    return thread;
  }
}
