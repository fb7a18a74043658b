package pcss.ops.commands;

import static org.assertj.core.api.Assertions.assertThat;

import com.google.errorprone.annotations.CanIgnoreReturnValue;
import java.io.IOException;
import java.math.BigInteger;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.security.KeyPair;
import java.security.KeyPairGenerator;
import java.time.Instant;
import java.util.Base64;
import java.util.Date;
import java.util.Set;
import java.util.stream.Stream;
import org.apache.commons.vfs2.impl.DefaultFileSystemManager;
import org.bouncycastle.asn1.x500.X500Name;
import org.bouncycastle.cert.jcajce.JcaX509v3CertificateBuilder;
import org.bouncycastle.operator.jcajce.JcaContentSignerBuilder;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import pcss.client.wire.Json;
import pcss.supernode.node.Node;
import pcss.supernode.node.NodeSettings;

class LoginTest extends WithNode {
  @BeforeEach
  void forgetTheVariables() {
    environment.keySet().retainAll(Set.of("HOME"));
  }

  private Run logIn(String name, Object... more) {
    Stream<Object> first = Stream.of("login", "--user", name, "--password-stdin");
    return typing(PASSWORD + "\r\n", Stream.concat(first, Stream.of(more)).toArray());
  }

  private int tokens() throws IOException {
    return Json.read(drive.call("GET", "/me/tokens", null)).get("items").size();
  }

  @Test
  void aLoginKeepsOnePrivateTokenUntilLogout() throws IOException {
    pcss("ls").failsWith("not logged in");
    typing("wrong", "login", url(), "-u", user, "--password-stdin").failsWith("wrong");
    pcss("login", "example:8080").failsWith("like http://");

    logIn(user, url()).ok();
    logIn(user, url() + "/").ok();

    Path file = home.resolve(".config/pcss/logins.json");
    assertThat(PosixFilePermissions.toString(Files.getPosixFilePermissions(file)))
        .isEqualTo("rw-------");
    assertThat(file).content().doesNotContain("horse");
    assertThat(tokens()).isEqualTo(2);
    pcss("mkdir", "/mine").ok();
    assertThat(names("/")).containsExactly("mine");

    pcss("logout").ok();
    assertThat(tokens()).isOne();
    pcss("ls").failsWith("not logged in");
  }

  @Test
  void aStoredTokenGoesOnlyToItsOwnUrls() throws IOException {
    try (Relay own = new Relay(node.webAddress());
        Relay other = new Relay(node.webAddress())) {
      logIn(user, own.url(), url()).ok();

      environment.put("PCSS_URL", url() + "," + other.url());
      pcss("ls").failsWith("PCSS_TOKEN");
      assertThat(other.bytes).hasValue(0);

      environment.put("PCSS_URL", own.url());
      pcss("ls").ok();
    }
    pcss("ls").failsWith("does not answer");
    environment.remove("PCSS_URL");
    pcss("ls").ok();
  }

  @Test
  void aSelfSignedCertificateIsTrustedOnlyWhenItIsGiven() throws Exception {
    Path other = selfSigned("other");
    Path own = selfSigned("own");
    Path settings = home.resolve("pcss.yml");
    Files.writeString(settings, "data: data\nhttps: {certificate: own.pem, key: own.key}");
    try (Node secure =
            Node.start(NodeSettings.read(settings).httpPort(0).sftpPort(0), PASSWORD, p -> {});
        DefaultFileSystemManager vfs = CommonsVfsTest.manager(environment)) {
      logIn("admin", secure.webAddress()).failsWith("is not trusted");
      logIn("admin", secure.webAddress(), "--cert", other).failsWith("is not trusted");
      logIn("admin", secure.webAddress(), "--cert", settings).failsWith("not a certificate");
      logIn("admin", secure.webAddress(), "--cert", own).ok();

      pcss("mkdir", "/safe").ok();
      pcss("user", "list", "--data", home.resolve("data")).ok();
      assertThat(
              vfs.resolveFile("pcsss://admin@" + secure.webAddress().getAuthority() + "/safe")
                  .isFolder())
          .isTrue();
    }
  }

  private Path selfSigned(String name) throws Exception {
    KeyPair pair = KeyPairGenerator.getInstance("EC").generateKeyPair();
    X500Name subject = new X500Name("CN=" + name);
    Date from = Date.from(Instant.EPOCH);
    Date to = Date.from(Instant.now().plusSeconds(86_400));
    byte[] certificate =
        new JcaX509v3CertificateBuilder(
                subject, BigInteger.ONE, from, to, subject, pair.getPublic())
            .build(new JcaContentSignerBuilder("SHA256withECDSA").build(pair.getPrivate()))
            .getEncoded();
    pem(name + ".key", "PRIVATE KEY", pair.getPrivate().getEncoded());
    return pem(name + ".pem", "CERTIFICATE", certificate);
  }

  @CanIgnoreReturnValue
  private Path pem(String file, String label, byte[] der) throws IOException {
    String body = Base64.getMimeEncoder().encodeToString(der);
    return Files.writeString(
        home.resolve(file), "-----BEGIN %s-----\n%s\n-----END %1$s-----\n".formatted(label, body));
  }
}
