package pcss.supernode.cluster;

import java.io.Closeable;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import pcss.supernode.cluster.link.Threads;

/** Forwards one loopback port to another, and can swallow the traffic as a dead network does. */
public final class Relay implements Closeable {
  private final ServerSocket listener;
  private final List<Socket> sockets = new CopyOnWriteArrayList<>();

  /** Odd while cut. A connection works only in the era in which it was made. */
  private volatile int era;

  public Relay(int from, int to) throws IOException {
    listener = new ServerSocket(from, 50, InetAddress.getLoopbackAddress());
    Threads.named("relay").newThread(() -> accept(to)).start();
  }

  /** Connections that are open, or are opened before {@link #mend}, stay open and silent. */
  public void cut() {
    era = era | 1;
  }

  public void mend() {
    era = (era | 1) + 1;
  }

  private void accept(int to) {
    while (!listener.isClosed()) {
      try {
        Socket near = listener.accept();
        sockets.add(near);
        try {
          Socket far = new Socket(InetAddress.getLoopbackAddress(), to);
          sockets.add(far);
          int born = era & ~1;
          Threads.named("relay").newThread(() -> pump(near, far, born)).start();
          Threads.named("relay").newThread(() -> pump(far, near, born)).start();
        } catch (IOException refused) {
          near.close();
        }
      } catch (IOException closed) {
        // The loop ends.
      }
    }
  }

  private void pump(Socket in, Socket out, int born) {
    byte[] bytes = new byte[8192];
    try {
      out.setTcpNoDelay(true);
      for (int n; (n = in.getInputStream().read(bytes)) > 0; ) {
        if (era == born) {
          out.getOutputStream().write(bytes, 0, n);
        }
      }
      if (era == born) {
        out.close();
      }
    } catch (IOException ended) {
      // Each end finds out by its own time limit.
    }
  }

  @Override
  public void close() throws IOException {
    listener.close();
    for (Socket socket : sockets) {
      socket.close();
    }
  }
}
