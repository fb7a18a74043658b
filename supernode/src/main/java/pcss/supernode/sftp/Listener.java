package pcss.supernode.sftp;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.net.SocketAddress;
import java.net.StandardSocketOptions;
import java.nio.channels.ServerSocketChannel;
import java.nio.channels.SocketChannel;
import java.time.Duration;
import java.util.Collection;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.locks.LockSupport;
import org.apache.sshd.common.Factory;
import org.apache.sshd.common.FactoryManager;
import org.apache.sshd.common.io.IoAcceptor;
import org.apache.sshd.common.io.IoConnector;
import org.apache.sshd.common.io.IoHandler;
import org.apache.sshd.common.io.IoServiceEventListener;
import org.apache.sshd.common.io.IoServiceFactory;
import org.apache.sshd.common.io.IoServiceFactoryFactory;
import org.apache.sshd.common.io.IoSession;
import org.apache.sshd.common.util.closeable.AbstractCloseable;
import org.apache.sshd.common.util.threads.CloseableExecutorService;
import org.jspecify.annotations.Nullable;

/**
 * MINA's network layer, as blocking sockets with a thread for each {@link Wire}.
 *
 * <p>Its own layer passes each request and each reply through a poller and a pool. A mounted drive
 * waits for one small reply after another, and waking those threads cost more than the work did.
 */
final class Listener extends AbstractCloseable
    implements IoServiceFactoryFactory, IoServiceFactory, IoAcceptor {
  private static final int BACKLOG = 256;

  private final Map<Long, IoSession> wires = new ConcurrentHashMap<>();
  private final ServerSocketChannel socket = ServerSocketChannel.open();
  private @Nullable IoHandler handler;

  Listener() throws IOException {}

  @Override
  public void bind(SocketAddress address) throws IOException {
    socket.setOption(StandardSocketOptions.SO_REUSEADDR, true).bind(address, BACKLOG);
    Thread thread = new Thread(this::accept, "pcss-ssh-accept");
    thread.setDaemon(true);
    thread.start();
  }

  private void accept() {
    for (long id = 1; socket.isOpen(); id++) {
      try {
        SocketChannel accepted = socket.accept();
        Wire wire = new Wire(id, accepted, this);
        wires.put(id, wire);
        wire.addCloseFutureListener(closed -> wires.remove(wire.getId()));
        wire.start(requireNonNull(handler));
        if (isClosing()) {
          wire.close(true);
        }
      } catch (IOException e) {
        // Closed, or out of file descriptors for the moment.
        LockSupport.parkNanos(Duration.ofMillis(50).toNanos());
      }
    }
  }

  @Override
  public Set<SocketAddress> getBoundAddresses() {
    return Set.of(socket.socket().getLocalSocketAddress());
  }

  @Override
  public Map<Long, IoSession> getManagedSessions() {
    return wires;
  }

  @Override
  public void unbind() {
    try {
      socket.close();
    } catch (IOException e) {
      log.debug("The SFTP port did not close cleanly.", e);
    }
  }

  @Override
  protected void doCloseImmediately() {
    unbind();
    wires.values().forEach(wire -> wire.close(true));
    super.doCloseImmediately();
  }

  // The rest is what MINA's interfaces ask for beyond one listening socket.

  @Override
  public IoServiceFactory create(FactoryManager manager) {
    return this;
  }

  @Override
  public IoAcceptor createAcceptor(IoHandler sessions) {
    handler = sessions;
    return this;
  }

  @Override
  public IoConnector createConnector(IoHandler sessions) {
    throw new UnsupportedOperationException("The server makes no connections");
  }

  @Override
  public void bind(Collection<? extends SocketAddress> addresses) throws IOException {
    for (SocketAddress address : addresses) {
      bind(address);
    }
  }

  @Override
  public void unbind(Collection<? extends SocketAddress> addresses) {
    unbind();
  }

  @Override
  public void unbind(SocketAddress address) {
    unbind();
  }

  @Override
  public void setExecutorServiceFactory(Factory<CloseableExecutorService> unused) {}

  @Override
  public @Nullable IoServiceEventListener getIoServiceEventListener() {
    return null;
  }

  @Override
  public void setIoServiceEventListener(@Nullable IoServiceEventListener unused) {}
}
