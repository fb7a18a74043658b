package pcss.supernode.sftp;

import com.google.errorprone.annotations.concurrent.GuardedBy;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.security.PublicKey;
import java.util.Collections;
import java.util.HashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ExecutorService;
import java.util.concurrent.Executors;
import org.apache.sshd.common.AttributeRepository.AttributeKey;
import org.apache.sshd.common.SshConstants;
import org.apache.sshd.common.session.Session;
import org.apache.sshd.common.session.SessionListener;
import org.apache.sshd.server.auth.AsyncAuthException;
import org.apache.sshd.server.session.ServerSession;
import pcss.supernode.accounts.Authenticator;
import pcss.supernode.accounts.Login;
import pcss.supernode.accounts.ThrottledException;

/** Lets connections log in, and bounds those that have not yet. */
final class Door implements SessionListener, AutoCloseable {
  private static final int STRANGERS = 256;
  private static final int STRANGERS_PER_ADDRESS = 64;

  /** Also set for a key that is merely offered; the key that signs is always the last one. */
  private static final AttributeKey<Login> BY_KEY = new AttributeKey<>();

  private static final AttributeKey<Login> BY_PASSWORD = new AttributeKey<>();
  private static final AttributeKey<Boolean> CHECKING = new AttributeKey<>();

  private final Authenticator authenticator;

  /** Hashing a password takes long, and the network threads are shared by all transfers. */
  private final ExecutorService checks =
      Executors.newCachedThreadPool(
          task -> {
            Thread thread = new Thread(task, "pcss-sftp-login");
            thread.setDaemon(true);
            return thread;
          });

  @GuardedBy("this")
  private final Map<Session, InetAddress> strangers = new HashMap<>();

  Door(Authenticator authenticator) {
    this.authenticator = authenticator;
  }

  /** How an authenticated connection got in. */
  static Login loginOf(ServerSession session) throws IOException {
    Login login = session.getAttribute(BY_PASSWORD);
    if (login == null) {
      login = session.getAttribute(BY_KEY);
    }
    if (login == null || !login.user().name().equals(session.getUsername())) {
      throw new IOException("The connection has not logged in");
    }
    return login;
  }

  boolean admitKey(String name, PublicKey key, ServerSession session) {
    Optional<Login> login = authenticator.key(name, key);
    login.ifPresent(found -> session.setAttribute(BY_KEY, found));
    return login.isPresent();
  }

  boolean admitPassword(String name, String password, ServerSession session) {
    // One check at a time for a connection keeps the threads as few as the strangers.
    if (session.setAttribute(CHECKING, true) != null) {
      return false;
    }
    AsyncAuthException answer = new AsyncAuthException();
    checks.execute(
        () -> {
          Optional<Login> login = Optional.empty();
          try {
            login = authenticator.password(name, password, address(session));
            login.ifPresent(found -> session.setAttribute(BY_PASSWORD, found));
          } catch (ThrottledException e) {
            turnAway(
                session,
                SshConstants.SSH2_DISCONNECT_BY_APPLICATION,
                String.valueOf(e.getMessage()));
          } finally {
            session.removeAttribute(CHECKING);
            answer.setAuthed(login.isPresent());
          }
        });
    throw answer;
  }

  private static InetAddress address(Session session) {
    return ((InetSocketAddress) session.getRemoteAddress()).getAddress();
  }

  static void turnAway(Session session, int code, String reason) {
    try {
      session.disconnect(code, reason);
    } catch (IOException alreadyGone) {
      session.close(true);
    }
  }

  @Override
  public void sessionCreated(Session session) {
    InetAddress from = address(session);
    synchronized (this) {
      if (strangers.size() < STRANGERS
          && Collections.frequency(strangers.values(), from) < STRANGERS_PER_ADDRESS) {
        strangers.put(session, from);
        return;
      }
    }
    session.close(true);
  }

  @Override
  public void sessionEvent(Session session, Event event) {
    if (event == Event.Authenticated) {
      sessionClosed(session);
    }
  }

  @Override
  public synchronized void sessionClosed(Session session) {
    strangers.remove(session);
  }

  @Override
  public void close() {
    checks.shutdown();
  }
}
