package pcss.vfs.drive;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;
import static pcss.vfs.drive.Fixture.path;
import static pcss.vfs.drive.Fixture.random;
import static pcss.vfs.drive.Fixture.refused;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.io.SequenceInputStream;
import java.time.Duration;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.extension.RegisterExtension;
import pcss.vfs.Precondition;
import pcss.vfs.Retention;
import pcss.vfs.TrashItem;
import pcss.vfs.VfsException.Reason;

class HistoryTest {
  @RegisterExtension final Fixture f = new Fixture();

  @Test
  void renamingOntoAFileKeepsItsContentAndVersionsAsVersions() throws IOException {
    f.put("/f", "one");
    f.put("/f", "two");
    f.put("/tmp", "three");
    refused(Reason.EXISTS, () -> f.drive.move(path("/tmp"), path("/f"), false, false));
    assertThat(f.drive.move(path("/tmp"), path("/f"), true, false).created()).isFalse();
    assertThat(f.text("/f")).isEqualTo("three");
    assertThat(f.versions("/f")).containsExactly("two", "one");
    assertThat(f.drive.usage().used()).isEqualTo(5);
  }

  @Test
  void restoringAVersionCanItselfBeUndone() throws IOException {
    f.put("/f", "one");
    f.put("/f", "two");
    f.put("/g", "other");
    long id = f.drive.history().versions(path("/f"), Long.MAX_VALUE, 1).get(0).id();
    refused(Reason.NOT_FOUND, () -> f.drive.read(path("/g"), id));
    f.drive.history().restoreVersion(path("/f"), id);
    assertThat(f.text("/f")).isEqualTo("one");
    assertThat(f.versions("/f")).containsExactly("two", "one");
  }

  @Test
  void aDeletedFolderComesBackWholeAndNeverOverwrites() throws IOException {
    f.put("/a/d/f", "one");
    long id = f.put("/a/d/f", "three").entry().id();
    f.drive.delete(path("/a/d"), Precondition.NONE);
    f.drive.deleteFolder(path("/a"));
    assertThat(f.drive.find(id)).isEmpty();
    assertThat(f.drive.usage().used()).isZero();
    TrashItem item = f.trash().get(0);
    assertThat(item).extracting(TrashItem::path, TrashItem::size).containsExactly(path("/a/d"), 5L);

    Drive other = f.storage.createDrive("bob", OptionalLong.empty());
    refused(Reason.NOT_FOUND, () -> other.history().restore(item.id(), path("/mine")));
    refused(Reason.NOT_FOUND, () -> other.history().purge(item.id()));
    f.put("/taken", "x");
    refused(Reason.EXISTS, () -> f.drive.history().restore(item.id(), path("/taken")));
    f.drive.setQuota(OptionalLong.of(5));
    refused(Reason.QUOTA_EXCEEDED, () -> f.drive.history().restore(item.id(), null));
    f.drive.setQuota(OptionalLong.empty());

    f.drive.history().restore(item.id(), null);
    assertThat(f.text("/a/d/f")).isEqualTo("three");
    assertThat(f.versions("/a/d/f")).containsExactly("one");
    assertThat(f.trash()).isEmpty();
  }

  @Test
  void historyExpiresByAgeAndItsRoomComesBack() throws IOException {
    f.put("/f", random(1, 2_000_000));
    f.put("/f", "kept");
    f.put("/d/e/g", random(2, 2_000_000));
    f.drive.delete(path("/d"), Precondition.NONE);
    f.clock.advance(Duration.ofDays(29));
    f.collect();
    assertThat(f.packBytes()).isGreaterThan(4_000_000);
    f.clock.advance(Duration.ofDays(2));
    f.collect();
    assertThat(f.versions("/f")).isEmpty();
    assertThat(f.trash()).isEmpty();
    assertThat(f.packBytes()).isLessThan(100);
    assertThat(f.text("/f")).isEqualTo("kept");
  }

  @Test
  void historyIsBoundedByBytesAndByCountOldestFirst() throws IOException {
    f.retention = new Retention(Duration.ofDays(30), OptionalLong.of(10), 3);
    f.reopen();
    for (int i = 0; i < 6; i++) {
      f.put("/many", "" + i);
      f.put("/gone" + i, "1234");
      f.drive.deleteFile(path("/gone" + i));
    }
    f.collect();
    assertThat(f.versions("/many")).containsExactly("4", "3", "2");
    assertThat(f.trash())
        .extracting(TrashItem::path)
        .containsExactly(path("/gone5"), path("/gone4"));
    f.put("/big", "123456789");
    f.put("/big", "x");
    f.collect();
    assertThat(f.versions("/many")).containsExactly("4");
  }

  @Test
  void aDeletionLargerThanTheDefaultBudgetGetsADay() throws IOException {
    f.put("/f", "123456");
    f.drive.deleteFile(path("/f"));
    f.drive.setQuota(OptionalLong.of(5));
    f.collect();
    assertThat(f.trash()).hasSize(1);
    f.clock.advance(Duration.ofHours(25));
    f.collect();
    assertThat(f.trash()).isEmpty();
  }

  @Test
  void deletingADriveRemovesAllOfItAndNothingOfOthers() throws IOException {
    byte[] shared = random(3, 1_000_000);
    f.put("/mine", shared);
    Drive other = f.storage.createDrive("bob", OptionalLong.empty());
    Fixture.put(other, "/same", shared);
    for (int i = 0; i < 1200; i++) {
      Fixture.put(other, "/d/" + i % 2 + "/" + i, random(i, 100));
    }
    other.deleteFile(path("/d/0/0"));
    f.storage.deleteDrive(other.id());
    refused(Reason.NOT_FOUND, () -> other.stat(path("/same")));
    f.collect();
    assertThat(f.bytes("/mine")).isEqualTo(shared);
    assertThat(f.packBytes()).isLessThan(1_001_000);
  }

  @Test
  void anUploadResumesAcrossARestartAndAppearsOnlyWhenWhole() throws IOException {
    byte[] bytes = random(4, 3_000_000);
    long id = f.drive.uploads().create(path("/up/f"), bytes.length, "meta", null).id();
    InputStream closed = InputStream.nullInputStream();
    closed.close();
    InputStream cut =
        new SequenceInputStream(new ByteArrayInputStream(bytes, 0, 1_000_001), closed);
    assertThatThrownBy(() -> f.drive.uploads().append(id, 0, cut)).hasMessage("Stream closed");
    f.reopen();
    f.collect();
    Uploads uploads = f.drive.uploads();
    assertThat(uploads.get(id).offset()).isEqualTo(1_000_001);
    assertThat(f.names("/")).isEmpty();
    assertThat(f.drive.usage().used()).isEqualTo(bytes.length);
    refused(Reason.CONFLICT, () -> uploads.append(id, 0, new ByteArrayInputStream(bytes)));
    refused(Reason.TOO_LARGE, () -> uploads.append(id, 1_000_001, new ByteArrayInputStream(bytes)));
    uploads.append(id, 1_000_001, new ByteArrayInputStream(bytes, 1_000_001, bytes.length));
    assertThat(f.bytes("/up/f")).isEqualTo(bytes);
    assertThat(uploads.get(id).offset()).isEqualTo(bytes.length);
    assertThat(f.drive.usage().used()).isEqualTo(bytes.length);
  }

  @Test
  void anAbandonedUploadGivesBackItsQuota() throws IOException {
    f.drive.setQuota(OptionalLong.of(10));
    long id = f.drive.uploads().create(path("/f"), 8, "", null).id();
    f.drive.uploads().append(id, 0, new ByteArrayInputStream(new byte[3]));
    refused(Reason.QUOTA_EXCEEDED, () -> f.drive.uploads().create(path("/g"), 3, "", null));
    f.clock.advance(Duration.ofHours(25));
    refused(Reason.NOT_FOUND, () -> f.drive.uploads().get(id));
    f.collect();
    assertThat(f.drive.usage().used()).isZero();
    assertThat(f.packBytes()).isZero();
  }
}
