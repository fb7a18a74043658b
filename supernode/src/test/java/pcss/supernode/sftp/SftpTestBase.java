package pcss.supernode.sftp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Create;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Truncate;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.catchThrowable;

import java.io.IOException;
import java.io.InputStream;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.time.Clock;
import java.util.ArrayList;
import java.util.List;
import java.util.OptionalLong;
import java.util.concurrent.atomic.AtomicInteger;
import org.apache.sshd.client.SshClient;
import org.apache.sshd.client.config.hosts.HostConfigEntryResolver;
import org.apache.sshd.client.keyverifier.AcceptAllServerKeyVerifier;
import org.apache.sshd.client.session.ClientSession;
import org.apache.sshd.common.keyprovider.KeyIdentityProvider;
import org.apache.sshd.sftp.client.SftpClient;
import org.apache.sshd.sftp.client.SftpClient.CloseableHandle;
import org.apache.sshd.sftp.client.SftpClientFactory;
import org.apache.sshd.sftp.common.SftpException;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Timeout;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import pcss.supernode.accounts.Accounts;
import pcss.supernode.accounts.User;
import pcss.supernode.shares.Shares;
import pcss.vfs.DrivePath;
import pcss.vfs.Version;
import pcss.vfs.check.Fsck;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

/** One server for a test class, and a new user with a library client for each test. */
@Timeout(120)
abstract class SftpTestBase {
  static final String PASSWORD = "correct horse";
  static final AtomicInteger USERS = new AtomicInteger();

  @TempDir static Path data;
  static Storage storage;
  static Accounts accounts;
  static Shares shares;
  static SftpServer server;
  static SshClient ssh;

  final List<ClientSession> sessions = new ArrayList<>();
  User user;
  Drive drive;
  SftpClient sftp;

  @BeforeAll
  static void serve() throws IOException {
    storage = Storage.open(data);
    accounts = Accounts.open(storage);
    accounts.create("admin", PASSWORD, true, OptionalLong.empty());
    shares = new Shares(storage, accounts, Clock.systemUTC());
    server = SftpServer.start(storage, accounts.authenticator(), shares, anyPort());
    ssh = SshClient.setUpDefaultClient();
    ssh.setServerKeyVerifier(AcceptAllServerKeyVerifier.INSTANCE);
    ssh.setHostConfigEntryResolver(HostConfigEntryResolver.EMPTY);
    ssh.setKeyIdentityProvider(KeyIdentityProvider.EMPTY_KEYS_PROVIDER);
    ssh.start();
  }

  static InetSocketAddress anyPort() {
    return new InetSocketAddress(InetAddress.getLoopbackAddress(), 0);
  }

  @AfterAll
  static void stop() throws IOException {
    ssh.stop();
    server.close();
    storage.close();
    assertThat(Fsck.run(data).problems()).isEmpty();
  }

  @BeforeEach
  void logInAsANewUser() throws IOException {
    user = accounts.create("user" + USERS.incrementAndGet(), PASSWORD, false, OptionalLong.empty());
    drive = storage.drive(user.driveId());
    sftp = connect();
  }

  @AfterEach
  void disconnect() {
    sessions.forEach(session -> session.close(true));
  }

  ClientSession logIn() throws IOException {
    InetSocketAddress address =
        new InetSocketAddress(InetAddress.getLoopbackAddress(), server.port());
    ClientSession session = ssh.connect(user.name(), address).verify().getSession();
    sessions.add(session);
    session.addPasswordIdentity(PASSWORD);
    session.auth().verify();
    return session;
  }

  SftpClient connect() throws IOException {
    return SftpClientFactory.instance().createSftpClient(logIn());
  }

  void write(CloseableHandle handle, long position, String text) throws IOException {
    sftp.write(handle, position, text.getBytes(UTF_8));
  }

  void put(String path, String text) throws IOException {
    try (CloseableHandle handle = sftp.open(path, Write, Create, Truncate)) {
      write(handle, 0, text);
    }
  }

  String text(String path) throws IOException {
    try (InputStream in = sftp.read(path)) {
      return new String(in.readAllBytes(), UTF_8);
    }
  }

  List<Version> versions(String path) throws IOException {
    return drive.history().versions(DrivePath.parse(path), Long.MAX_VALUE, 10);
  }

  static SftpException refused(int status, Executable request) {
    Throwable thrown = catchThrowable(request::execute);
    assertThat(thrown).isInstanceOf(SftpException.class);
    assertThat(((SftpException) thrown).getStatus()).as(thrown.getMessage()).isEqualTo(status);
    return (SftpException) thrown;
  }
}
