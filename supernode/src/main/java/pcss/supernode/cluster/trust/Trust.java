package pcss.supernode.cluster.trust;

import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.Optional;
import javax.net.ssl.KeyManager;
import javax.net.ssl.SSLContext;
import javax.net.ssl.SSLPeerUnverifiedException;
import javax.net.ssl.SSLSession;
import javax.net.ssl.TrustManager;
import javax.net.ssl.X509ExtendedKeyManager;
import javax.net.ssl.X509ExtendedTrustManager;
import org.jspecify.annotations.Nullable;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;

/**
 * Mutual TLS among the members. A peer needs a certificate from the cluster's authority, for a key
 * that the roster names now.
 *
 * <p>A resumed TLS session skips the trust manager, and a connection outlives its handshake. So
 * whoever uses this also calls {@link #member} after each handshake, and again whenever the roster
 * changes.
 */
public final class Trust {
  public static final String PROTOCOL = "TLSv1.3";

  private final Members members;
  private final OneKey key;
  private final PublicKey authority;
  private final Judge judge = new Judge(this::requireMember);
  private final SSLContext tls;

  public Trust(Identity identity, Members members) {
    X509Certificate[] chain = identity.chain();
    this.members = members;
    this.key = new OneKey(Identity.keys(identity.secret()).getPrivate(), chain);
    this.authority = chain[1].getPublicKey();
    this.tls = context(key, judge);
  }

  static SSLContext context(@Nullable KeyManager key, TrustManager judge) {
    try {
      SSLContext context = SSLContext.getInstance(PROTOCOL);
      context.init(key == null ? null : new KeyManager[] {key}, new TrustManager[] {judge}, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw new AssertionError("Every JDK has TLS 1.3", e);
    }
  }

  public X509ExtendedKeyManager keyManager() {
    return key;
  }

  public X509ExtendedTrustManager trustManager() {
    return judge;
  }

  /** A server must still ask for the client's certificate, and allow only {@link #PROTOCOL}. */
  public SSLContext tls() {
    return tls;
  }

  /** As {@link #tls}, but the holder of an open invite also passes the handshake. */
  public SSLContext tlsWithGuests() {
    return context(
        key,
        new Judge(
            chain -> {
              if (!isGuest(Certificates.fingerprint(chain[0].getPublicKey()))) {
                requireMember(chain);
              }
            }));
  }

  private void requireMember(X509Certificate[] chain) throws CertificateException {
    Certificates.requireSigned(chain[0], authority);
    if (member(Certificates.fingerprint(chain[0].getPublicKey())).isEmpty()) {
      throw new CertificateException("The certificate is not a member's");
    }
  }

  /** The fingerprint of the key that a peer has proved to hold; empty text if there is none. */
  public static String keyOf(SSLSession session) {
    try {
      return Certificates.fingerprint(session.getPeerCertificates()[0].getPublicKey());
    } catch (SSLPeerUnverifiedException e) {
      return "";
    }
  }

  /** The member that has a key now. */
  public Optional<Member> member(String peerKey) {
    return members.roster().members().stream().filter(m -> m.key().equals(peerKey)).findFirst();
  }

  public boolean isGuest(String peerKey) {
    return members.roster().guests().stream().anyMatch(guest -> guest.key().equals(peerKey));
  }
}
