package pcss.ops.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.ByteArrayInputStream;
import java.io.EOFException;
import java.io.IOException;
import java.io.OutputStream;
import java.net.URI;
import java.nio.file.Files;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import java.util.SplittableRandom;
import java.util.concurrent.atomic.AtomicBoolean;
import java.util.stream.Stream;
import org.apache.commons.vfs2.FileContent;
import org.apache.commons.vfs2.FileObject;
import org.apache.commons.vfs2.FileSystemException;
import org.apache.commons.vfs2.FileSystemOptions;
import org.apache.commons.vfs2.RandomAccessContent;
import org.apache.commons.vfs2.VFS;
import org.apache.commons.vfs2.auth.StaticUserAuthenticator;
import org.apache.commons.vfs2.cache.DefaultFilesCache;
import org.apache.commons.vfs2.impl.DefaultFileSystemConfigBuilder;
import org.apache.commons.vfs2.impl.DefaultFileSystemManager;
import org.apache.commons.vfs2.provider.sftp.SftpFileSystemConfigBuilder;
import org.apache.commons.vfs2.util.RandomAccessMode;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.client.vfs.PcssFileProvider;
import pcss.client.wire.Urls;

/** Our provider, and Commons VFS's own SFTP provider, against a real node. */
class CommonsVfsTest extends WithNode {
  @AfterAll
  static void disconnect() {
    VFS.close();
  }

  /** One whose provider sees this environment in place of the JVM's. */
  static DefaultFileSystemManager manager(Map<String, String> environment) throws IOException {
    DefaultFileSystemManager manager = new DefaultFileSystemManager();
    manager.addProvider(new String[] {"pcss", "pcsss"}, new PcssFileProvider(environment));
    manager.setFilesCache(new DefaultFilesCache());
    manager.init();
    return manager;
  }

  private String rootUri(String scheme, int port) {
    return scheme + "://" + user + ":" + Urls.encode(PASSWORD) + "@127.0.0.1:" + port;
  }

  private FileObject root(String scheme) throws IOException {
    FileSystemOptions options = new FileSystemOptions();
    if (scheme.equals("sftp")) {
      SftpFileSystemConfigBuilder sftp = SftpFileSystemConfigBuilder.getInstance();
      sftp.setKnownHosts(options, Files.createFile(home.resolve("known_hosts")).toFile());
      sftp.setIdentityProvider(options);
    }
    int port = scheme.equals("sftp") ? node.sftpPort() : node.webAddress().getPort();
    return VFS.getManager().resolveFile(rootUri(scheme, port) + "/", options);
  }

  private static void write(FileObject file, boolean append, byte[] bytes) throws IOException {
    try (OutputStream out = file.getContent().getOutputStream(append)) {
      out.write(bytes);
    }
  }

  @ParameterizedTest
  @ValueSource(strings = {"pcss", "sftp"})
  void aProgramWritesAppendsListsRenamesAndDeletes(String scheme) throws IOException {
    FileObject root = root(scheme);
    FileObject file = root.resolveFile("new/deep/été 1.txt");
    write(file, false, "one".getBytes(UTF_8));
    write(file, true, " two".getBytes(UTF_8));
    assertThat(file.getContent().getSize()).isEqualTo(7);
    file.getContent().setLastModifiedTime(1_000_000_000_000L);
    root.resolveFile("empty").createFolder();

    FileObject moved = root.resolveFile("new/moved");
    file.moveTo(moved);

    assertThat(file.exists()).isFalse();
    assertThat(moved.getContent().getString(UTF_8)).isEqualTo("one two");
    assertThat(moved.getContent().getLastModifiedTime()).isEqualTo(1_000_000_000_000L);
    assertThat(text("/new/moved")).isEqualTo("one two");
    assertThat(Stream.of(root.getChildren()).map(child -> child.getName().getBaseName()))
        .containsExactlyInAnyOrder("empty", "new");
    assertThat(root.resolveFile("new").delete()).isFalse();
    assertThat(root.resolveFile("new").deleteAll()).isEqualTo(3);
    assertThat(names("/")).containsExactly("empty");
  }

  @ParameterizedTest
  @ValueSource(strings = {"pcss", "sftp"})
  void aProgramReadsAtRandom(String scheme) throws IOException {
    byte[] content = random(MIB);
    drive.write("/f", new ByteArrayInputStream(content));
    SplittableRandom random = new SplittableRandom(1);
    try (FileContent file = root(scheme).resolveFile("f").getContent();
        RandomAccessContent reader = file.getRandomAccessContent(RandomAccessMode.READ)) {
      for (int i = 0; i < 10; i++) {
        byte[] part = new byte[random.nextInt(200_000)];
        int start = random.nextInt(content.length - part.length);
        reader.seek(start);
        reader.readFully(part);
        assertThat(part).isEqualTo(Arrays.copyOfRange(content, start, start + part.length));
        assertThat(reader.getFilePointer()).isEqualTo(start + part.length);
      }
      reader.seek(reader.length() - 1);
      assertThat(reader.readByte()).isEqualTo(content[MIB - 1]);
      assertThatThrownBy(reader::readByte).isInstanceOf(EOFException.class);
    }
  }

  @Test
  void awkwardNamesAreWrittenListedAndFoundByTheirUris() throws IOException {
    FileObject root = root("pcss");
    for (String name : AWKWARD) {
      write(root.resolveFile("/a[/" + Urls.encode(name)), false, name.getBytes(UTF_8));
    }

    assertThat(names("/a[")).containsExactlyInAnyOrderElementsOf(AWKWARD);
    List<FileObject> children = List.of(root.resolveFile("a[").getChildren());
    assertThat(children).hasSameSizeAs(AWKWARD);
    for (FileObject child : children) {
      FileObject again = VFS.getManager().resolveFile(child.getName().getURI());
      assertThat("/a[/" + again.getContent().getString(UTF_8))
          .isEqualTo(child.getName().getPathDecoded());
    }
    assertThat(root.resolveFile("photo [1].jpg").getName().getBaseName())
        .isEqualTo("photo [1].jpg");
  }

  @Test
  void anAppendKeepsWhatAnotherWroteMeanwhile() throws IOException {
    write("/log", "old ");
    try (Relay relay = new Relay(node.webAddress())) {
      AtomicBoolean raced = new AtomicBoolean();
      relay.tap(
          (toNode, block, length) -> {
            // The old bytes are on their way back to the appender.
            if (new String(block, 0, length, UTF_8).startsWith("HTTP/1.1 206")
                && !raced.getAndSet(true)) {
              write("/log", "old theirs ");
            }
          });
      String uri = rootUri("pcss", URI.create(relay.url()).getPort()) + "/log";

      write(VFS.getManager().resolveFile(uri), true, "ours".getBytes(UTF_8));
    }
    assertThat(text("/log")).isEqualTo("old theirs ours");
  }

  @Test
  void nothingIsLostByAStaleListingOrAMoveOntoItself() throws IOException {
    drive.createFolder("/d");
    FileObject folder = root("pcss").resolveFile("d");
    assertThat(folder.getChildren()).isEmpty();
    write("/d/f", "kept");
    assertThatThrownBy(folder::delete).isInstanceOf(FileSystemException.class);

    FileObject file = folder.resolveFile("f");
    file.moveTo(file);
    assertThatThrownBy(() -> file.moveTo(folder)).isInstanceOf(FileSystemException.class);

    assertThat(text("/d/f")).isEqualTo("kept");
  }

  @Test
  void anAuthenticatorCanGiveATokenAsThePassword() throws IOException {
    write("/f", "mine");
    FileSystemOptions options = new FileSystemOptions();
    DefaultFileSystemConfigBuilder.getInstance()
        .setUserAuthenticator(options, new StaticUserAuthenticator(null, user, token));
    String uri = "pcss://" + node.webAddress().getAuthority() + "/f";

    assertThat(VFS.getManager().resolveFile(uri, options).getContent().getString(UTF_8))
        .isEqualTo("mine");
  }

  @Test
  void withoutAPasswordAKnownLoginIsUsedForItsOwnUserAndHostOnly() throws IOException {
    write("/f", "mine");
    int port = node.webAddress().getPort();
    Map<String, String> variables = Map.copyOf(environment);
    pcss("login").ok();
    for (Map<String, String> known : List.of(variables, Map.of("HOME", home.toString()))) {
      try (DefaultFileSystemManager vfs = manager(known)) {
        assertThat(vfs.resolveFile("pcss://" + user + "@127.0.0.1:" + port + "/f").isFile())
            .isTrue();
        for (String stranger : List.of("admin@127.0.0.1:", user + "@localhost:")) {
          assertThatThrownBy(() -> vfs.resolveFile("pcss://" + stranger + port + "/f"))
              .rootCause()
              .hasMessageContaining("run pcss login");
        }
      }
    }
  }
}
