package pcss.supernode.cluster.trust;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.google.common.net.HostAndPort;
import java.io.IOException;
import java.security.KeyPair;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import javax.net.ssl.SSLContext;
import pcss.supernode.cluster.roster.Address;

/**
 * What a new node needs to join: a key that opens the inviter's port once, and a pin that tells the
 * inviter from an impostor. The cluster keeps only the key's public half.
 *
 * @param pin the hash of the inviter's key and of the certificate authority's
 */
public record Invite(Address inviter, String pin, String secret) {
  private static final Pattern FORM =
      Pattern.compile("pcss1\\.([\\w-]{43})\\.([\\w-]{43})\\.([\\w-]{2,400})\\.(\\d{1,5})");

  public static Invite create(Identity identity, Address inviter) {
    return new Invite(inviter, pinOf(identity.chain()), Identity.newSecret());
  }

  public static Invite parse(String text) throws IOException {
    Matcher parts = FORM.matcher(text.strip());
    try {
      if (parts.matches()) {
        String host = new String(Certificates.bytes(parts.group(3)), UTF_8);
        HostAndPort at = HostAndPort.fromParts(host, Integer.parseInt(parts.group(4)));
        return new Invite(new Address(at.getHost(), at.getPort()), parts.group(1), parts.group(2));
      }
    } catch (IllegalArgumentException e) {
      // Reported below, like any other text that is no invite.
    }
    throw new IOException("That is not an invite; copy all that pcss node invite prints.");
  }

  /** One word that needs no quoting in a shell. */
  public String text() {
    String host = Certificates.text(inviter.host().getBytes(UTF_8));
    return String.join(".", "pcss1", pin, secret, host, Integer.toString(inviter.port()));
  }

  /** The fingerprint by which the roster names this invite. */
  public String key() {
    return Certificates.fingerprint(Identity.keys(secret).getPublic());
  }

  /** TLS that shows this invite's key, and accepts only the node that issued it. */
  public SSLContext tls() {
    KeyPair pair = Identity.keys(secret);
    try {
      X509Certificate own =
          Certificates.parse(
              Certificates.issue("invite", pair.getPrivate(), "invite", pair.getPublic()));
      return Trust.context(
          new OneKey(pair.getPrivate(), own),
          new Judge(
              chain -> {
                if (chain.length != 2 || !pinOf(chain).equals(pin)) {
                  throw new CertificateException("it is not the node that issued the invite");
                }
              }));
    } catch (CertificateException e) {
      throw new IllegalStateException("Cannot read a certificate just made", e);
    }
  }

  private static String pinOf(X509Certificate[] chain) {
    return Certificates.fingerprint(chain[0].getPublicKey(), chain[1].getPublicKey());
  }

  @Override
  public String toString() {
    return "an invite from " + inviter;
  }
}
