package pcss.supernode.accounts;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.net.InetAddress;
import java.nio.file.Path;
import java.security.KeyPairGenerator;
import java.security.PublicKey;
import java.time.Clock;
import java.time.Duration;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.List;
import java.util.Map;
import java.util.OptionalLong;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.PublicKeyEntry;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import pcss.vfs.drive.Records;
import pcss.vfs.drive.Storage;

class AccountsTest {
  private static final InetAddress HERE = InetAddress.getLoopbackAddress();

  @TempDir Path directory;
  private Storage storage;
  private Accounts accounts;
  private Authenticator logins;
  private User ann;

  @BeforeEach
  void createUsers() throws IOException {
    open();
    accounts.create("root", "root's secret", true, OptionalLong.empty());
    ann = accounts.create("ann", "caf\u00e9 secret", false, OptionalLong.of(100));
  }

  private void open() throws IOException {
    storage = Storage.open(directory);
    accounts = Accounts.open(storage);
    logins = accounts.authenticator();
  }

  @AfterEach
  void close() throws IOException {
    storage.close();
  }

  private Login annsPassword() {
    return logins.password("ann", "caf\u00e9 secret", HERE).orElseThrow();
  }

  @Test
  void onlyTheUsersOwnPasswordLogsIn() {
    assertThat(annsPassword().user()).isEqualTo(ann);
    assertThat(logins.password("ann", "cafe\u0301 secret", HERE)).isPresent();
    assertThat(logins.password("ann", "root's secret", HERE)).isEmpty();
    assertThat(logins.password("root", "caf\u00e9 secret", HERE)).isEmpty();
    assertThat(logins.password("nobody", "caf\u00e9 secret", HERE)).isEmpty();
    assertThat(logins.password("ann", "", HERE)).isEmpty();
  }

  @Test
  void aBrowserSessionLapsesAndTakesNoToken() throws IOException {
    String secret = accounts.sessions().begin("ann", "caf\u00e9 secret", HERE).orElseThrow();
    for (int days : List.of(29, 30)) {
      Clock later = Clock.offset(Clock.systemUTC(), Duration.ofDays(days));
      assertThat(Accounts.open(storage, later).sessions().find(secret).isPresent())
          .isEqualTo(days < 30);
    }
    String token = accounts.credentials().issueToken(ann, "script").secret();
    assertThat(accounts.sessions().begin("ann", token, HERE)).isEmpty();
  }

  @Test
  void credentialsSurviveARestartAndNoSecretIsStored() throws IOException {
    String token = accounts.credentials().issueToken(ann, "phone").secret();
    storage.close();
    open();

    assertThat(annsPassword().valid()).isTrue();
    assertThat(logins.token(token, HERE)).isPresent();
    assertThat(storage.records().get("accounts/user/ann").orElseThrow().value())
        .contains("$argon2id$v=19$m=19456,t=2,p=1$")
        .doesNotContain("secret", token.substring(5));
  }

  @Test
  void hashesFromTheReferenceImplementationVerify() {
    String hash =
        "$argon2id$v=19$m=65536,t=2,p=1$c29tZXNhbHQ$CTFhFdXPJO1aFaMaO6Mm5c8y7cJHAph8ArZWb2GRPPc";
    assertThat(new PasswordHasher().matches("password", hash)).isTrue();
    assertThat(new PasswordHasher().matches("Password", hash)).isFalse();
  }

  @Test
  void aNewPasswordEndsTheOldLoginsButNotTokens() throws IOException {
    Login before = annsPassword();
    String token = accounts.credentials().issueToken(ann, "phone").secret();

    assertThat(accounts.changeOwnPassword("ann", token, "stolen", HERE)).isFalse();
    assertThat(accounts.changeOwnPassword("ann", "caf\u00e9 secret", "new", HERE)).isTrue();

    assertThat(before.valid()).isFalse();
    assertThat(logins.password("ann", "caf\u00e9 secret", HERE)).isEmpty();
    assertThat(logins.password("ann", "new", HERE)).isPresent();
    assertThat(logins.token(token, HERE)).isPresent();
  }

  @Test
  void disablingEndsEveryLoginAtOnce() throws IOException {
    String token = accounts.credentials().issueToken(ann, "phone").secret();
    List<Login> open = List.of(annsPassword(), logins.token(token, HERE).orElseThrow());

    accounts.change("ann", new UserChange(null, null, null, true));

    assertThat(open).noneMatch(Login::valid);
    assertThat(logins.password("ann", "caf\u00e9 secret", HERE)).isEmpty();
    assertThat(logins.token(token, HERE)).isEmpty();
  }

  @Test
  void aTokenStandsInForItsOwnersPasswordUntilRevoked() throws IOException {
    Token.Issued issued = accounts.credentials().issueToken(ann, "phone");
    Login login = logins.password("ann", issued.secret(), HERE).orElseThrow();
    assertThat(logins.password("root", issued.secret(), HERE)).isEmpty();

    accounts.credentials().revokeToken(ann, issued.token().id());

    assertThat(login.valid()).isFalse();
    assertThat(logins.token(issued.secret(), HERE)).isEmpty();
  }

  @ParameterizedTest
  @CsvSource({
    "ssh-ed25519,256",
    "ecdsa-sha2-nistp256,256",
    "ecdsa-sha2-nistp521,521",
    "ssh-rsa,2048"
  })
  void aKeyLogsItsOwnerInUntilRevoked(String type, int bits) throws Exception {
    PublicKey key = KeyUtils.generateKeyPair(type, bits).getPublic();
    SshKey added =
        accounts.credentials().addKey(ann, PublicKeyEntry.toString(key) + " my laptop\n");
    Login login = logins.key("ann", key).orElseThrow();
    assertThat(added.comment()).isEqualTo("my laptop");
    assertThat(logins.key("root", key)).isEmpty();

    accounts.credentials().revokeKey(ann, added.id());

    assertThat(login.valid()).isFalse();
    assertThat(logins.key("ann", key)).isEmpty();
  }

  @Test
  void weakDamagedAndPrivateKeysAreRefused() throws Exception {
    KeyPairGenerator rsa = KeyPairGenerator.getInstance("RSA");
    rsa.initialize(1024);
    String weak = PublicKeyEntry.toString(rsa.generateKeyPair().getPublic());
    Map.of(
            weak,
            "2048 bits",
            weak.substring(0, 60),
            "damaged",
            "from=\"10.0.0.1\" " + weak,
            "starts with",
            "ssh-ed25519 !!",
            "damaged",
            "-----BEGIN OPENSSH PRIVATE KEY-----",
            "private key")
        .forEach(
            (line, cause) ->
                assertThatThrownBy(() -> accounts.credentials().addKey(ann, line))
                    .hasMessageContaining(cause));
  }

  @Test
  void theLastAdminStays() throws IOException {
    UserChange demote = new UserChange(null, null, false, null);
    UserChange disable = new UserChange(null, null, null, true);
    assertThatThrownBy(() -> accounts.delete("root")).hasMessageContaining("last admin");
    assertThatThrownBy(() -> accounts.change("root", demote)).hasMessageContaining("last admin");
    assertThatThrownBy(() -> accounts.change("root", disable)).hasMessageContaining("last admin");

    accounts.change("ann", new UserChange(null, null, true, null));

    assertThat(accounts.change("root", demote).admin()).isFalse();
  }

  @Test
  void aNewUserOfAnOldNameInheritsNothing() throws IOException {
    Login old = annsPassword();
    accounts.delete("ann");
    User successor = accounts.create("ann", "caf\u00e9 secret", false, OptionalLong.empty());

    assertThat(old.valid()).isFalse();
    assertThat(successor.driveId()).isNotEqualTo(ann.driveId());
    assertThat(storage.drives()).hasSize(2);
    assertThatThrownBy(() -> accounts.credentials().issueToken(ann, "late"))
        .hasMessageContaining("does not exist");
  }

  @Test
  void aDeletionCutShortIsFinishedAtTheNextStart() throws IOException {
    AccountStore store = new AccountStore(storage.records());
    store.remove(store.read(), store.read().require("ann"));
    storage.close();
    open();

    assertThat(storage.drives()).hasSize(1);
  }

  @Test
  void accountsFromANewerVersionAreRefused() throws IOException {
    storage.records().update(List.of(new Records.Edit("accounts/user/x", 0, "{\"format\":2}")));

    assertThatThrownBy(() -> Accounts.open(storage)).hasMessageContaining("newer pcss");
  }

  @Test
  void aThrottledAddressLearnsNothingFromTheCacheWhileOthersGetIn() throws IOException {
    Authenticator frozen =
        Accounts.open(storage, Clock.fixed(Instant.EPOCH, ZoneOffset.UTC)).authenticator();
    InetAddress stranger = InetAddress.getByAddress(new byte[] {127, 0, 0, 9});
    String token = accounts.credentials().issueToken(ann, "phone").secret();
    assertThat(frozen.password("ann", "caf\u00e9 secret", HERE)).isPresent();
    for (int i = 0; i < Throttle.FREE_PER_NAME; i++) {
      assertThat(frozen.password("ann", "guess " + i, stranger)).isEmpty();
    }

    assertThatThrownBy(() -> frozen.password("ann", "caf\u00e9 secret", stranger))
        .isInstanceOf(ThrottledException.class);
    assertThat(frozen.password("ann", "caf\u00e9 secret", HERE)).isPresent();
    assertThat(frozen.password("ann", token, stranger)).isPresent();
    assertThat(frozen.password("root", "root's secret", stranger)).isPresent();
  }
}
