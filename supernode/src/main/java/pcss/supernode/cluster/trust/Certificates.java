package pcss.supernode.cluster.trust;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.math.BigInteger;
import java.security.AlgorithmParameters;
import java.security.GeneralSecurityException;
import java.security.KeyFactory;
import java.security.KeyPair;
import java.security.MessageDigest;
import java.security.NoSuchAlgorithmException;
import java.security.PrivateKey;
import java.security.PublicKey;
import java.security.SecureRandom;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.security.cert.X509Certificate;
import java.security.spec.ECGenParameterSpec;
import java.security.spec.ECParameterSpec;
import java.security.spec.ECPoint;
import java.security.spec.ECPrivateKeySpec;
import java.security.spec.ECPublicKeySpec;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.BasicConstraints;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x9.ECNamedCurveTable;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.OperatorCreationException;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;

/** P-256 keys and their certificates. */
final class Certificates {
  static final String AUTHORITY = "pcss cluster";
  private static final String CURVE = "secp256r1";
  private static final SecureRandom RANDOM = new SecureRandom();

  /** RFC 5280's "no expiry". The roster ends a certificate's use, whatever any clock says. */
  private static final Instant FOREVER = Instant.parse("9999-12-31T23:59:59Z");

  private Certificates() {}

  static byte[] random(int count) {
    byte[] bytes = new byte[count];
    RANDOM.nextBytes(bytes);
    return bytes;
  }

  /** The key pair that a secret stands for. */
  static KeyPair keysOf(byte[] secret) {
    try {
      AlgorithmParameters named = AlgorithmParameters.getInstance("EC");
      named.init(new ECGenParameterSpec(CURVE));
      ECParameterSpec curve = named.getParameterSpec(ECParameterSpec.class);
      BigInteger scalar =
          new BigInteger(1, secret)
              .mod(curve.getOrder().subtract(BigInteger.ONE))
              .add(BigInteger.ONE);
      var point = ECNamedCurveTable.getByName(CURVE).getG().multiply(scalar).normalize();
      ECPoint open =
          new ECPoint(
              point.getAffineXCoord().toBigInteger(), point.getAffineYCoord().toBigInteger());
      KeyFactory keys = KeyFactory.getInstance("EC");
      return new KeyPair(
          keys.generatePublic(new ECPublicKeySpec(open, curve)),
          keys.generatePrivate(new ECPrivateKeySpec(scalar, curve)));
    } catch (GeneralSecurityException e) {
      throw new AssertionError("Every JDK has P-256", e);
    }
  }

  /** A certificate for {@code subject}, in DER. */
  static byte[] issue(String issuer, PrivateKey signer, String subject, PublicKey key) {
    try {
      return new JcaX509v3CertificateBuilder(
              new X500Name("CN=" + issuer),
              new BigInteger(1, random(16)),
              Date.from(Instant.EPOCH),
              Date.from(FOREVER),
              new X500Name("CN=" + subject),
              key)
          .addExtension(
              Extension.basicConstraints, true, new BasicConstraints(subject.equals(AUTHORITY)))
          .build(new JcaContentSignerBuilder("SHA256withECDSA").build(signer))
          .getEncoded();
    } catch (IOException | OperatorCreationException e) {
      throw new IllegalStateException("Cannot sign a certificate", e);
    }
  }

  static X509Certificate parse(byte[] der) throws CertificateException {
    return (X509Certificate)
        CertificateFactory.getInstance("X.509").generateCertificate(new ByteArrayInputStream(der));
  }

  static void requireSigned(X509Certificate certificate, PublicKey signer)
      throws CertificateException {
    try {
      certificate.verify(signer);
    } catch (GeneralSecurityException e) {
      throw new CertificateException("The certificate is not from this cluster", e);
    }
  }

  /** The SHA-256 of keys, as 43 characters. */
  static String fingerprint(PublicKey... keys) {
    try {
      MessageDigest digest = MessageDigest.getInstance("SHA-256");
      for (PublicKey key : keys) {
        digest.update(key.getEncoded());
      }
      return text(digest.digest());
    } catch (NoSuchAlgorithmException e) {
      throw new AssertionError("Every JDK has SHA-256", e);
    }
  }

  static String text(byte[] bytes) {
    return Base64.getUrlEncoder().withoutPadding().encodeToString(bytes);
  }

  static byte[] bytes(String text) {
    return Base64.getUrlDecoder().decode(text);
  }
}
