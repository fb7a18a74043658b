package pcss.supernode.cluster.trust;

import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.PublicKey;
import java.security.cert.CertificateException;
import java.security.cert.X509Certificate;
import java.security.spec.X509EncodedKeySpec;
import java.util.HexFormat;
import java.util.UUID;
import pcss.vfs.VfsException;

/**
 * A node's key and certificate, and the cluster's certificate authority, all as Base64. Every node
 * has the authority's key, so that any of them can invite; a certificate therefore counts only
 * while the roster names its key.
 */
public record Identity(
    String id, String secret, String certificate, String authoritySecret, String authority) {

  /** A key that has no certificate yet. */
  public record Candidate(String secret) {
    public static Candidate create() {
      return new Candidate(newSecret());
    }

    public String publicKey() {
      return Certificates.text(keys(secret).getPublic().getEncoded());
    }

    /** Completes what {@link #certify} made of {@link #publicKey}. */
    public Identity accept(Identity granted) {
      return new Identity(
          granted.id, secret, granted.certificate, granted.authoritySecret, granted.authority);
    }
  }

  /** The first node of a new cluster. */
  public static Identity found() throws VfsException {
    String authoritySecret = newSecret();
    KeyPair pair = keys(authoritySecret);
    String name = Certificates.AUTHORITY;
    byte[] authority = Certificates.issue(name, pair.getPrivate(), name, pair.getPublic());
    Identity issuer = new Identity("", "", "", authoritySecret, Certificates.text(authority));
    Candidate first = Candidate.create();
    return first.accept(issuer.certify(first.publicKey()));
  }

  /** Names a new node and signs its key. The result lacks that node's secret. */
  public Identity certify(String publicKey) throws VfsException {
    try {
      PublicKey key =
          KeyFactory.getInstance("EC")
              .generatePublic(new X509EncodedKeySpec(Certificates.bytes(publicKey)));
      String name = HexFormat.of().formatHex(Certificates.random(4));
      byte[] signed =
          Certificates.issue(Certificates.AUTHORITY, keys(authoritySecret).getPrivate(), name, key);
      return new Identity(name, "", Certificates.text(signed), authoritySecret, authority);
    } catch (GeneralSecurityException | IllegalArgumentException e) {
      throw new VfsException(VfsException.Reason.INVALID, "The node's key is not valid.", e);
    }
  }

  /** The fingerprint by which the roster names this node's key. */
  public String key() {
    return Certificates.fingerprint(chain()[0].getPublicKey());
  }

  /** The same on all nodes of one cluster. */
  public UUID cluster() {
    return UUID.nameUUIDFromBytes(Certificates.bytes(authority));
  }

  X509Certificate[] chain() {
    try {
      return new X509Certificate[] {
        Certificates.parse(Certificates.bytes(certificate)),
        Certificates.parse(Certificates.bytes(authority))
      };
    } catch (CertificateException e) {
      throw new IllegalStateException("The node's certificate is damaged", e);
    }
  }

  static String newSecret() {
    return Certificates.text(Certificates.random(32));
  }

  static KeyPair keys(String secret) {
    return Certificates.keysOf(Certificates.bytes(secret));
  }

  @Override
  public String toString() {
    return id;
  }
}
