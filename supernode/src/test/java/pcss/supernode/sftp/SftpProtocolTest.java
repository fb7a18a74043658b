package pcss.supernode.sftp;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Append;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Create;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Exclusive;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Read;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Truncate;
import static org.apache.sshd.sftp.client.SftpClient.OpenMode.Write;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static org.awaitility.Awaitility.await;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.FileTime;
import java.security.KeyPair;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HashSet;
import java.util.List;
import java.util.OptionalLong;
import java.util.Random;
import java.util.Set;
import java.util.concurrent.BlockingQueue;
import java.util.concurrent.FutureTask;
import java.util.concurrent.LinkedBlockingQueue;
import java.util.concurrent.Semaphore;
import java.util.concurrent.TimeUnit;
import java.util.concurrent.atomic.AtomicBoolean;
import org.apache.sshd.client.session.ClientSession;
import org.apache.sshd.sftp.client.SftpClient;
import org.apache.sshd.sftp.client.SftpClient.CloseableHandle;
import org.apache.sshd.sftp.client.SftpClientFactory;
import org.apache.sshd.sftp.client.extensions.CopyDataExtension;
import org.apache.sshd.sftp.client.extensions.openssh.OpenSSHPosixRenameExtension;
import org.apache.sshd.sftp.client.extensions.openssh.OpenSSHStatExtensionInfo;
import org.apache.sshd.sftp.client.extensions.openssh.OpenSSHStatPathExtension;
import org.apache.sshd.sftp.common.SftpConstants;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.function.Executable;
import org.junit.jupiter.api.io.TempDir;
import pcss.vfs.CatchUp;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Precondition;

/** Single requests from a library client, for what command-line clients cannot be made to send. */
class SftpProtocolTest extends SftpTestBase {
  @Test
  void blocksLandByOffsetAndReadBackOnTheSameHandle() throws IOException {
    try (CloseableHandle handle = sftp.open("/f", Read, Write, Create)) {
      assertThat(sftp.stat("/f").getSize()).isZero();
      write(handle, 3, "two");
      write(handle, 0, "one");
      byte[] back = new byte[10];
      assertThat(sftp.read(handle, 0, back)).isEqualTo(6);
      assertThat(back).startsWith("onetwo".getBytes(UTF_8));
      assertThat(sftp.read(handle, 6, back)).isEqualTo(-1);
    }
    assertThat(text("/f")).isEqualTo("onetwo");
  }

  @Test
  void appendIgnoresTheOffsetAndExclusiveCreateWorksOnce() throws IOException {
    try (CloseableHandle handle = sftp.open("/foo", Write, Create, Exclusive)) {
      write(handle, 0, "a");
    }
    refused(SftpConstants.SSH_FX_FAILURE, () -> sftp.open("/foo", Write, Create, Exclusive));
    try (CloseableHandle handle = sftp.open("/foo", Write, Append)) {
      write(handle, 0, "b");
    }
    assertThat(text("/foo")).isEqualTo("ab");
  }

  @Test
  void sizeModeAndTimeSetOnARenamedHandleHold() throws IOException {
    FileTime then = FileTime.from(1_000_000_000, TimeUnit.SECONDS);
    try (CloseableHandle handle = sftp.open("/a", Write, Create)) {
      write(handle, 0, "x");
      sftp.rename("/a", "/b");
      sftp.setStat(
          handle,
          new SftpClient.Attributes().size(100).perms(0600).accessTime(then).modifyTime(then));
      assertThat(sftp.stat(handle).getSize()).isEqualTo(100);
    }
    assertThat(drive.stat(DrivePath.parse("/b")))
        .extracting(Entry::size, Entry::mode, Entry::modified)
        .containsExactly(100L, 0600, then.toInstant());
  }

  @Test
  void onlyPosixRenameReplacesAndTheFileIsNeverAbsent() throws Exception {
    put("/f", "0");
    put("/tmp", "1");
    refused(SftpConstants.SSH_FX_FAILURE, () -> sftp.rename("/tmp", "/f"));
    refused(SftpConstants.SSH_FX_FAILURE, () -> sftp.rename("/f", "/f"));
    refused(SftpConstants.SSH_FX_NO_SUCH_FILE, () -> sftp.rename("/absent", "/absent"));
    SftpClient watcher = connect();
    AtomicBoolean done = new AtomicBoolean();
    FutureTask<Void> watching =
        new FutureTask<>(
            () -> {
              while (!done.get()) {
                try (InputStream in = watcher.read("/f")) {
                  assertThat(in.readAllBytes()).isNotEmpty();
                }
              }
              return null;
            });
    new Thread(watching).start();
    for (int i = 1; i <= 200; i++) {
      put("/tmp", "" + i);
      sftp.getExtension(OpenSSHPosixRenameExtension.class).posixRename("/tmp", "/f");
    }
    done.set(true);
    watching.get();
    assertThat(text("/f")).isEqualTo("200");
    assertThat(drive.read(DrivePath.parse("/f"), versions("/f").get(0).id()).stream())
        .hasContent("199");
  }

  @Test
  void theQuotaRefusesTheWriteAndShowsInDf() throws IOException {
    drive.setQuota(OptionalLong.of(10));
    put("/f", "123456");
    try (CloseableHandle handle = sftp.open("/f", Write)) {
      assertThat(refused(SftpConstants.SSH_FX_FAILURE, () -> write(handle, 6, "12345")))
          .hasMessageContaining("quota of 10 bytes");
    }
    OpenSSHStatExtensionInfo space = sftp.getExtension(OpenSSHStatPathExtension.class).stat("/");
    assertThat(space.f_blocks * space.f_frsize).isEqualTo(10);
    assertThat(space.f_bavail * space.f_frsize).isEqualTo(4);
    drive.setQuota(OptionalLong.of(3));
    space = sftp.getExtension(OpenSSHStatPathExtension.class).stat("/");
    assertThat(List.of(space.f_blocks * space.f_frsize, space.f_bfree, space.f_bavail))
        .containsExactly(3L, 0L, 0L);
  }

  @Test
  void aListingCompletesWhileAnotherConnectionDeletes() throws IOException {
    sftp.mkdir("/d");
    for (int i = 0; i < 1500; i++) {
      sftp.open("/d/" + i, Write, Create).close();
    }
    SftpClient other = connect();
    List<String> seen = new ArrayList<>();
    for (SftpClient.DirEntry entry : sftp.readDir("/d")) {
      if (seen.isEmpty()) {
        other.remove("/d/999");
      }
      seen.add(entry.getFilename());
    }
    assertThat(seen)
        .doesNotHaveDuplicates()
        .hasSize(1501)
        .contains(".", "..", "998")
        .doesNotContain("999");
  }

  @Test
  void readsAreFilledAcrossChunks() throws IOException {
    byte[] bytes = new byte[3_000_000];
    new Random(1).nextBytes(bytes);
    drive.put(DrivePath.parse("/f"), new ByteArrayInputStream(bytes), -1, Precondition.NONE, null);
    byte[] back = new byte[bytes.length];
    try (CloseableHandle handle = sftp.open("/f", Read)) {
      for (int at = 0; at < bytes.length; at += 200_000) {
        assertThat(sftp.read(handle, at, back, at, 200_000)).isEqualTo(200_000);
      }
    }
    assertThat(back).isEqualTo(bytes);
  }

  @Test
  void aDroppedConnectionKeepsItsBytesAndTheEarlierContent() throws IOException {
    put("/f", "earlier");
    write(sftp.open("/f", Write, Truncate), 0, "part");
    sftp.getSession().close(true);
    await().until(() -> versions("/f").size() == 1);
    sftp = connect();
    assertThat(text("/f")).isEqualTo("part");
  }

  @Test
  void copyDataReachesPastFourGibibytes() throws IOException {
    long far = 5L << 30;
    try (CloseableHandle from = sftp.open("/a", Read, Write, Create);
        CloseableHandle to = sftp.open("/b", Read, Write, Create)) {
      write(from, far, "end");
      sftp.getExtension(CopyDataExtension.class).copyData(from, 0, far + 3, to, 0);
      byte[] back = new byte[3];
      sftp.read(to, far, back);
      assertThat(back).asString(UTF_8).isEqualTo("end");
    }
  }

  @Test
  void pathsAndLinksStayInTheRootAndKeepTheirSpaces() throws IOException {
    put("/../../end ", "x");
    assertThat(sftp.canonicalPath("../a/../end ")).isEqualTo("/end ");
    drive.createLink(DrivePath.parse("/host"), data.resolve("FORMAT").toString());
    refused(SftpConstants.SSH_FX_NO_SUCH_FILE, () -> text("/host"));
    assertThat(sftp.lstat("/host").isSymbolicLink()).isTrue();
    assertThat(refused(SftpConstants.SSH_FX_BAD_MESSAGE, () -> put("x".repeat(256), "x")))
        .hasMessageContaining("255");
  }

  @Test
  void aPathThatEndsInASlashCanNameOnlyAFolder() throws IOException {
    put("/f", "kept");
    sftp.mkdir("/d/");
    drive.createLink(DrivePath.parse("/link"), "d");
    refused(SftpConstants.SSH_FX_NO_SUCH_FILE, () -> sftp.stat("/f/"));
    refused(SftpConstants.SSH_FX_NO_SUCH_FILE, () -> sftp.rename("/f/", "/g"));
    refused(
        SftpConstants.SSH_FX_NO_SUCH_FILE,
        () -> sftp.setStat("/f/.", new SftpClient.Attributes().size(0)));
    for (Executable mistake :
        List.<Executable>of(
            () -> put("/f/", "lost"),
            () -> put("/new/", "meant for a folder"),
            () -> sftp.remove("/f/"),
            () -> sftp.rename("/f", "/new/"),
            () ->
                sftp.getExtension(OpenSSHPosixRenameExtension.class).posixRename("/f", "/link/"))) {
      assertThat(refused(SftpConstants.SSH_FX_BAD_MESSAGE, mistake))
          .hasMessageContaining("file name");
    }
    assertThat(text("/f")).isEqualTo("kept");
    assertThat(sftp.lstat("/link/").isDirectory()).isTrue();
    sftp.rename("/d/", "/e/");
    sftp.rmdir("/e/");
  }

  @Test
  void aTildeWithOnesOwnNameIsTheRootAndLsetstatSetsNoSize() throws IOException {
    put("/f", "kept");
    Extensions extensions =
        new Extensions(
            shares.home(user), user.name(), new Handles(new Semaphore(0)), new SyncAhead());
    Reply reply = new Reply();
    extensions.answer(
        request(extended("expand-path@openssh.com").text("~" + user.name() + "/f")), reply);
    Request name = request(reply);
    assertThat(name.uint32()).isOne();
    assertThat(name.text()).isEqualTo("/f");

    Reply resize = extended("lsetstat@openssh.com").text("/f").uint32(Request.HAS_SIZE).uint64(0);
    assertThatThrownBy(() -> extensions.answer(request(resize), reply))
        .hasMessageContaining("size");
  }

  private static Reply extended(String name) {
    return new Reply().begin(200, 1).text(name);
  }

  /** Requests and replies have one form. */
  private static Request request(Reply written) {
    return new Request(Arrays.copyOfRange(written.packet().array(), 4, written.size()));
  }

  @Test
  void handlesAndSessionsAreLimitedForEachUser() throws IOException {
    put("/f", "kept");
    CloseableHandle last = null;
    for (int i = 0; i < Sessions.HANDLES_PER_USER; i++) {
      last = sftp.open("/f", Read);
    }
    SftpClient other = connect();
    assertThat(refused(SftpConstants.SSH_FX_FAILURE, () -> other.open("/f", Write, Truncate)))
        .hasMessageContaining("4096");
    last.close();
    assertThat(text("/f")).isEqualTo("kept");

    ClientSession shared = null;
    for (int i = 0; i < Sessions.PER_USER - 2; i++) {
      shared = i % 10 == 0 ? logIn() : shared;
      SftpClientFactory.instance().createSftpClient(shared);
    }
    assertThatThrownBy(this::connect).isInstanceOf(IOException.class);
    assertThat(text("/f")).isEqualTo("kept");
  }

  @Test
  void anUnreadableHostKeyIsNeverReplaced(@TempDir Path keys) throws IOException {
    KeyPair first = HostKeys.loadOrCreate(keys).get(0);
    assertThat(HostKeys.loadOrCreate(keys).get(0).getPublic()).isEqualTo(first.getPublic());
    Path file = Files.writeString(keys.resolve("ssh_host_ed25519_key"), "damaged");
    assertThatThrownBy(() -> HostKeys.loadOrCreate(keys)).hasMessageContaining(file.toString());
    assertThat(file).hasContent("damaged");
  }

  @Test
  void anyPacketGetsOneAnswerWithItsOwnId() throws InterruptedException {
    Random random = new Random(1);
    String[] texts = {
      "",
      "1",
      "2",
      "3",
      "a",
      "a/b",
      "..",
      "\0",
      "copy-data",
      "posix-rename@openssh.com",
      "statvfs@openssh.com"
    };
    Set<Byte> answers = new HashSet<>();
    BlockingQueue<Reply> late = new LinkedBlockingQueue<>();
    Reply prompt = new Reply();
    try (Operations operations =
        new Operations(
            shares.home(user),
            CatchUp.NONE,
            new Handles(new Semaphore(3)),
            Owner.of(data),
            late::add)) {
      for (int id = 0; id < 30_000; id++) {
        ByteBuffer packet = ByteBuffer.allocate(400);
        packet.put((byte) (random.nextInt(8) == 0 ? 200 : random.nextInt(2, 23))).putInt(id);
        for (int field = 0, fields = random.nextInt(7); field < fields; field++) {
          byte[] text = texts[random.nextInt(texts.length)].getBytes(UTF_8);
          switch (field == 0 ? 0 : random.nextInt(4)) {
            case 0 -> packet.putInt(text.length).put(text);
            case 1 -> packet.putInt(random.nextInt(64));
            case 2 -> packet.putLong(random.nextInt(3));
            default -> packet.putLong(random.nextLong());
          }
        }
        Request request = new Request(Arrays.copyOf(packet.array(), packet.position()));
        Reply reply = operations.answer(request, prompt) ? prompt : late.take();
        assertThat(reply.packet().getInt(5)).isEqualTo(id);
        answers.add(reply.packet().get(4));
      }
    }
    assertThat(answers).hasSizeGreaterThanOrEqualTo(5);
  }
}
