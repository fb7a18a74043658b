package pcss.vfs.drive;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static pcss.vfs.drive.Fixture.path;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.util.List;
import java.util.OptionalLong;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import org.junit.jupiter.api.function.Executable;
import pcss.vfs.Access;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/** A part of a drive reaches nothing outside it. */
class PartTest {
  @RegisterExtension final Fixture node = new Fixture();

  private Drive share() throws IOException {
    node.put("/outer/team/plan", "plan");
    node.put("/outer/secret", "secret");
    return node.drive.part(node.drive.stat(path("/outer/team")).id(), path("/ours"), Access.FULL);
  }

  private static void refused(Reason reason, Executable call) {
    assertThatThrownBy(call::execute)
        .isInstanceOfSatisfying(VfsException.class, e -> assertThat(e.reason()).isEqualTo(reason));
  }

  @Test
  void noLinkLeadsOut() throws IOException {
    Drive part = share();
    node.drive.createFolders(path("/outer/team/sub"));
    int count = 0;
    for (String target : List.of("..", "/outer", "sub/../..", "./../../outer")) {
      node.drive.createLink(path("/outer/team/l" + ++count), target);
      assertThat(node.text("/outer/team/l" + count + "/secret")).isEqualTo("secret");
      DrivePath way = path("/ours/l" + count + "/secret");
      DrivePath plan = path("/ours/plan");
      for (Executable call :
          List.<Executable>of(
              () -> part.read(way),
              () -> part.list(way.parent(), "", 9),
              () -> Fixture.put(part, way.toString(), new byte[1]),
              () -> part.open(way, Set.of(FileHandle.Flag.CREATE, FileHandle.Flag.WRITE), 0),
              () -> part.delete(way, Precondition.NONE),
              () -> part.move(plan, way, true, true),
              () -> part.copy(way, plan, true),
              () -> part.uploads().create(way, 0, "", null),
              () -> part.history().versions(way, Long.MAX_VALUE, 9))) {
        refused(Reason.NOT_FOUND, call);
      }
    }
    refused(Reason.DENIED, () -> part.createLink(path("/ours/new"), "plan"));
    assertThat(node.text("/outer/secret")).isEqualTo("secret");
  }

  @Test
  void idsAndEarlierLookupsDoNotReachOut() throws IOException {
    Drive part = share();
    long secret = node.drive.stat(path("/outer/secret")).id();
    assertThat(part.find(secret)).isEmpty();
    assertThat(part.read(secret)).isEmpty();

    Entry folder = part.createFolder(path("/ours/sub"), 0755);
    assertThat(part.find(folder.id()).orElseThrow().path()).isEqualTo(path("/ours/sub"));
    node.drive.move(path("/outer/team/sub"), path("/private"), false, false);
    refused(Reason.NOT_FOUND, () -> part.list(folder, "", 9));
    refused(Reason.DENIED, () -> part.history().emptyTrash());
    refused(Reason.DENIED, () -> part.setQuota(OptionalLong.empty()));
    refused(Reason.INVALID, () -> part.delete(path("/ours"), Precondition.NONE));
  }

  @Test
  void anUploadIsConfinedWhenItEndsNotJustWhenItBegins() throws IOException {
    Drive part = share();
    long upload = part.uploads().create(path("/ours/way/secret"), 1, "", null).id();
    node.drive.createLink(path("/outer/team/way"), "..");
    refused(
        Reason.NOT_FOUND,
        () -> part.uploads().append(upload, 0, new ByteArrayInputStream(new byte[1])));
    refused(Reason.NOT_FOUND, () -> node.drive.uploads().get(upload));
    assertThat(node.text("/outer/secret")).isEqualTo("secret");
  }

  @Test
  void aPartInTheTrashIsGone() throws IOException {
    Drive part = share();
    node.drive.delete(path("/outer"), Precondition.NONE);
    refused(Reason.NOT_FOUND, () -> part.read(path("/ours/plan")));
    refused(Reason.NOT_FOUND, () -> Fixture.put(part, "/ours/new", new byte[1]));
  }

  @Test
  void aFileThatIsStillOpenCrossesWithWhatWasWritten() throws IOException {
    Drive other = node.storage.createDrive("bo", OptionalLong.empty());
    try (FileHandle file = node.open("/draft")) {
      Fixture.write(file, 0, "text");
      new Crossing(node.drive, other).move(path("/draft"), path("/final"), false, false);
    }
    assertThat(Fixture.bytes(other.read(path("/final")))).asString(UTF_8).isEqualTo("text");
    assertThat(node.names("/")).isEmpty();
  }

  @Test
  void aFileThatCrossesDrivesSharesItsChunksAndOutlivesItsSource() throws IOException {
    byte[] bytes = Fixture.random(1, 3 << 20);
    Drive other = node.storage.createDrive("bo", OptionalLong.empty());
    Fixture.put(other, "/d/big", bytes);
    other.createLink(path("/d/link"), "big");
    long stored = node.packBytes();
    new Crossing(other, node.drive).move(path("/d"), path("/new/d"), false, true);
    assertThat(node.packBytes()).isEqualTo(stored);

    node.storage.deleteDrive(other.id());
    node.collect();
    assertThat(node.bytes("/new/d/link")).isEqualTo(bytes);
  }
}
