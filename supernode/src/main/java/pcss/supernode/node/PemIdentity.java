package pcss.supernode.node;

import static java.nio.charset.StandardCharsets.ISO_8859_1;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.StringReader;
import java.nio.file.Path;
import java.security.GeneralSecurityException;
import java.security.InvalidKeyException;
import java.security.KeyStore;
import java.security.PrivateKey;
import java.security.Signature;
import java.security.SignatureException;
import java.security.cert.Certificate;
import java.security.cert.CertificateException;
import java.security.cert.CertificateFactory;
import java.util.ArrayList;
import java.util.Base64;
import java.util.List;
import javax.net.ssl.KeyManagerFactory;
import javax.net.ssl.SSLContext;
import org.bouncycastle.asn1.pkcs.PrivateKeyInfo;
import org.bouncycastle.asn1.x9.X9ObjectIdentifiers;
import org.bouncycastle.cert.X509CertificateHolder;
import org.bouncycastle.openssl.PEMKeyPair;
import org.bouncycastle.openssl.PEMParser;
import org.bouncycastle.openssl.jcajce.JcaPEMKeyConverter;

/** Makes the TLS context of a server from the PEM files that certbot or openssl write. */
final class PemIdentity {
  private PemIdentity() {}

  static SSLContext load(NodeSettings.Https files) throws IOException {
    try {
      Certificate[] chain = chain(files.certificate());
      PrivateKey key = key(files.key());
      if (!belongTogether(key, chain[0])) {
        throw new IOException(
            "The HTTPS key " + files.key() + " does not belong to " + files.certificate() + ".");
      }
      char[] noPassword = {};
      KeyStore store = KeyStore.getInstance("JKS");
      store.load(null, null);
      store.setKeyEntry("https", key, noPassword, chain);
      KeyManagerFactory keys =
          KeyManagerFactory.getInstance(KeyManagerFactory.getDefaultAlgorithm());
      keys.init(store, noPassword);
      SSLContext context = SSLContext.getInstance("TLS");
      context.init(keys.getKeyManagers(), null, null);
      return context;
    } catch (GeneralSecurityException e) {
      throw unusable(e);
    }
  }

  /** The server's own certificate, as Base64. */
  static String certificate(NodeSettings.Https files) throws IOException {
    try {
      return Base64.getEncoder().encodeToString(chain(files.certificate())[0].getEncoded());
    } catch (CertificateException e) {
      throw unusable(e);
    }
  }

  private static IOException unusable(GeneralSecurityException e) {
    return new IOException("The HTTPS certificate cannot be used: " + e.getMessage() + ".", e);
  }

  private static Certificate[] chain(Path file) throws IOException, CertificateException {
    List<Certificate> chain = new ArrayList<>();
    for (Object block : blocks("HTTPS certificate", file)) {
      if (block instanceof X509CertificateHolder certificate) {
        InputStream der = new ByteArrayInputStream(certificate.getEncoded());
        chain.add(CertificateFactory.getInstance("X.509").generateCertificate(der));
      }
    }
    if (chain.isEmpty()) {
      throw new IOException(file + " holds no PEM certificate.");
    }
    return chain.toArray(Certificate[]::new);
  }

  private static PrivateKey key(Path file) throws IOException {
    for (Object block : blocks("HTTPS key", file)) {
      Object key = block instanceof PEMKeyPair pair ? pair.getPrivateKeyInfo() : block;
      if (key instanceof PrivateKeyInfo info) {
        return new JcaPEMKeyConverter()
            .setAlgorithmMapping(X9ObjectIdentifiers.id_ecPublicKey, "EC")
            .getPrivateKey(info);
      }
    }
    throw new IOException(file + " holds no PEM private key without a passphrase.");
  }

  private static List<Object> blocks(String what, Path file) throws IOException {
    String text = new String(SmallFile.read(what, file), ISO_8859_1);
    List<Object> blocks = new ArrayList<>();
    try (PEMParser pem = new PEMParser(new StringReader(text))) {
      for (Object block = pem.readObject(); block != null; block = pem.readObject()) {
        blocks.add(block);
      }
    } catch (IOException | RuntimeException e) {
      throw new IOException("The " + what + " " + file + " is not valid PEM.", e);
    }
    return blocks;
  }

  private static boolean belongTogether(PrivateKey key, Certificate certificate)
      throws GeneralSecurityException {
    String algorithm =
        switch (key.getAlgorithm()) {
          case "RSA" -> "SHA256withRSA";
          case "EC" -> "SHA256withECDSA";
          default -> key.getAlgorithm();
        };
    Signature signer = Signature.getInstance(algorithm);
    byte[] message = certificate.getEncoded();
    signer.initSign(key);
    signer.update(message);
    byte[] signature = signer.sign();
    try {
      Signature verifier = Signature.getInstance(algorithm);
      verifier.initVerify(certificate.getPublicKey());
      verifier.update(message);
      return verifier.verify(signature);
    } catch (InvalidKeyException | SignatureException otherKind) {
      return false;
    }
  }
}
