package pcss.ops.bench;

import java.io.Closeable;
import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.Socket;
import java.util.Arrays;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.locks.LockSupport;
import java.util.function.LongSupplier;

/**
 * Forwards a loopback port to another, and holds the bytes of each direction back for a while.
 * Later bytes do not wait for earlier ones, so it adds latency and leaves throughput nearly alone.
 */
final class DelayProxy implements Closeable {
  private static final int READ_BYTES = 128 << 10;

  /** In each direction of a connection; a receiver that is frozen then stops its sender. */
  private static final int BYTES_ON_THE_WAY = 32 << 20;

  /** Chooses a new connection's delay, in nanoseconds, which is asked again for each packet. */
  interface Route {
    LongSupplier delayFor(Socket caller) throws IOException;
  }

  /** With no bytes, it is the end of the stream. */
  @SuppressWarnings("ArrayRecordComponent")
  private record Packet(byte[] bytes, long due) {}

  private final ServerSocket listener;
  private final int target;
  private final Route route;

  DelayProxy(ServerSocket listener, int target, Route route) {
    this.listener = listener;
    this.target = target;
    this.route = route;
    Lab.inBackground(this::accept);
  }

  private void accept() throws IOException {
    while (!listener.isClosed()) {
      Socket caller = listener.accept();
      Lab.inBackground(() -> connect(caller));
    }
  }

  private void connect(Socket caller) throws IOException, InterruptedException {
    try (caller;
        Socket callee = new Socket(InetAddress.getLoopbackAddress(), target)) {
      LongSupplier delay = route.delayFor(caller);
      Thread back = Lab.inBackground(() -> carry(callee, caller, delay));
      carry(caller, callee, delay);
      back.join();
    }
  }

  /** Carries one direction, up to and including its end. */
  private static void carry(Socket from, Socket to, LongSupplier delay)
      throws IOException, InterruptedException {
    BlockingQueue<Packet> line = new LinkedBlockingQueue<>();
    Semaphore room = new Semaphore(BYTES_ON_THE_WAY);
    Thread reader = Lab.inBackground(() -> take(from, line, room, delay));
    try {
      to.setTcpNoDelay(true);
      for (Packet next = due(line); next.bytes.length > 0; next = due(line)) {
        to.getOutputStream().write(next.bytes);
        room.release(next.bytes.length);
      }
      to.shutdownOutput();
    } catch (IOException gone) {
      from.close();
      reader.interrupt();
    }
  }

  private static void take(
      Socket from, BlockingQueue<Packet> line, Semaphore room, LongSupplier delay)
      throws IOException, InterruptedException {
    byte[] buffer = new byte[READ_BYTES];
    try {
      InputStream in = from.getInputStream();
      for (int count = in.read(buffer); count > 0; count = in.read(buffer)) {
        room.acquire(count);
        line.add(new Packet(Arrays.copyOf(buffer, count), System.nanoTime() + delay.getAsLong()));
      }
    } finally {
      line.add(new Packet(new byte[0], System.nanoTime() + delay.getAsLong()));
    }
  }

  private static Packet due(BlockingQueue<Packet> line) throws InterruptedException {
    Packet packet = line.take();
    while (packet.due - System.nanoTime() > 0) {
      LockSupport.parkNanos(packet.due - System.nanoTime());
    }
    return packet;
  }

  /** Stops listening. Each connection lasts until one of its ends closes it. */
  @Override
  public void close() throws IOException {
    listener.close();
  }
}
