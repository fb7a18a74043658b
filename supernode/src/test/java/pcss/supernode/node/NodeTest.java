package pcss.supernode.node;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.math.BigInteger;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.net.http.HttpClient;
import java.net.http.HttpRequest;
import java.net.http.HttpResponse;
import java.nio.file.Files;
import java.nio.file.Path;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.security.KeyStore;
import java.security.cert.X509Certificate;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.List;
import java.util.concurrent.CopyOnWriteArrayList;
import javax.net.ssl.SSLContext;
import javax.net.ssl.TrustManagerFactory;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.asn1.x509.Extension;
import org.bouncycastle.asn1.x509.GeneralName;
import org.bouncycastle.asn1.x509.GeneralNames;
import org.bouncycastle.cert.jcajce.JcaX509CertificateConverter;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class NodeTest {
  @TempDir Path directory;
  private final List<String> shown = new CopyOnWriteArrayList<>();

  private NodeSettings settings(String yaml) throws IOException {
    Path file = Files.writeString(directory.resolve("pcss.yml"), yaml);
    return NodeSettings.read(file).data(directory.resolve("data")).httpPort(0).sftpPort(0);
  }

  private Node start(NodeSettings settings) throws IOException {
    return Node.start(settings, null, shown::add);
  }

  private int logIn(Node node, HttpClient.Builder client) throws Exception {
    byte[] pair = ("admin:" + shown.get(0)).getBytes(UTF_8);
    HttpRequest request =
        HttpRequest.newBuilder(node.webAddress().resolve("/api/v1/me"))
            .header("Authorization", "Basic " + Base64.getEncoder().encodeToString(pair))
            .build();
    return client.build().send(request, HttpResponse.BodyHandlers.discarding()).statusCode();
  }

  @Test
  void theGeneratedPasswordIsShownOnceAndOutlivesAFailedStart() throws Exception {
    try (ServerSocket taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
      int port = taken.getLocalPort();
      assertThatThrownBy(() -> start(settings("").httpPort(port)))
          .hasMessageStartingWith("The HTTP port " + port + " is already in use");
      assertThatThrownBy(() -> start(settings("").sftpPort(port)))
          .hasMessageStartingWith("The SFTP port " + port + " is already in use");
    }
    try (Node node = start(settings(""))) {
      assertThat(shown).hasSize(1);
      assertThat(logIn(node, HttpClient.newBuilder())).isEqualTo(200);
    }
  }

  @Test
  void aSecondServerIsRefusedAndTheFirstCarriesOn() throws Exception {
    try (Node first = start(settings(""))) {
      assertThatThrownBy(() -> start(settings("")))
          .hasMessageContaining(directory.resolve("data").toString());
      assertThat(logIn(first, HttpClient.newBuilder())).isEqualTo(200);
    }
  }

  @ParameterizedTest
  @CsvSource({"RSA,SHA256withRSA", "EC,SHA256withECDSA", "Ed25519,Ed25519"})
  void httpsIsServedFromPemFilesThatBelongTogether(String kind, String signature) throws Exception {
    KeyPairGenerator keys = KeyPairGenerator.getInstance(kind);
    KeyPair pair = keys.generateKeyPair();
    X509Certificate certificate = selfSigned(pair, signature);
    writePem("cert.pem", "CERTIFICATE", certificate.getEncoded());
    NodeSettings settings = settings("https: {certificate: cert.pem, key: key.pem}");

    assertThatThrownBy(() -> start(settings)).hasMessageContaining("key.pem does not exist");
    writePem("key.pem", "PRIVATE KEY", keys.generateKeyPair().getPrivate().getEncoded());
    assertThatThrownBy(() -> start(settings)).hasMessageContaining("does not belong");
    writePem("key.pem", "PRIVATE KEY", pair.getPrivate().getEncoded());
    try (Node node = start(settings)) {
      assertThat(node.webAddress()).hasScheme("https");
      assertThat(logIn(node, HttpClient.newBuilder().sslContext(trusting(certificate))))
          .isEqualTo(200);
    }
  }

  private void writePem(String name, String label, byte[] der) throws IOException {
    String body = Base64.getMimeEncoder().encodeToString(der);
    Files.writeString(
        directory.resolve(name),
        "-----BEGIN " + label + "-----\n" + body + "\n-----END " + label + "-----\n");
  }

  private static X509Certificate selfSigned(KeyPair pair, String signature) throws Exception {
    X500Name name = new X500Name("CN=test");
    Date from = Date.from(Instant.EPOCH);
    Date until = Date.from(Instant.now().plusSeconds(3600));
    GeneralNames loopback = new GeneralNames(new GeneralName(GeneralName.iPAddress, "127.0.0.1"));
    return new JcaX509CertificateConverter()
        .getCertificate(
            new JcaX509v3CertificateBuilder(
                    name, BigInteger.ONE, from, until, name, pair.getPublic())
                .addExtension(Extension.subjectAlternativeName, false, loopback)
                .build(new JcaContentSignerBuilder(signature).build(pair.getPrivate())));
  }

  private static SSLContext trusting(X509Certificate certificate) throws Exception {
    KeyStore store = KeyStore.getInstance(KeyStore.getDefaultType());
    store.load(null, null);
    store.setCertificateEntry("server", certificate);
    TrustManagerFactory trust = TrustManagerFactory.getInstance("PKIX");
    trust.init(store);
    SSLContext context = SSLContext.getInstance("TLS");
    context.init(null, trust.getTrustManagers(), null);
    return context;
  }
}
