package pcss.supernode.streams;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.OptionalLong;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.streaming.segments.Layout;
import pcss.vfs.DrivePath;
import pcss.vfs.Entry;
import pcss.vfs.Precondition;
import pcss.vfs.check.Export;
import pcss.vfs.drive.Drive;
import pcss.vfs.drive.Storage;

class SweepTest {
  @TempDir Path folder;

  private static Entry put(Drive drive, String path, String text) throws IOException {
    InputStream body = new ByteArrayInputStream(text.getBytes(UTF_8));
    return drive.put(DrivePath.parse(path), body, -1, Precondition.NONE, null).entry();
  }

  private static Video stream(VideoStore store, Drive owner, String path) throws IOException {
    Entry file = put(owner, path, "a film");
    Drive layers = store.storage().createDerivedDrive(Streams.KIND);
    put(layers, "/0/0", "a layer");
    Video video =
        new Video(
            owner.id(),
            file.id(),
            layers.id(),
            file.etag(),
            Video.State.ENCODING,
            null,
            null,
            "",
            0,
            0);
    store.add(video);
    return video;
  }

  @Test
  void layersGoWithTheirFilesContentAndAreNeverExported() throws IOException {
    try (Storage storage = Storage.open(folder.resolve("data"))) {
      VideoStore store = new VideoStore(storage);
      Drive ann = storage.createDrive("ann", OptionalLong.empty());
      Drive bob = storage.createDrive("bob", OptionalLong.empty());
      Video kept = stream(store, ann, "/kept");
      List<Video> lost =
          List.of(
              stream(store, ann, "/changed"),
              stream(store, ann, "/deleted"),
              stream(store, bob, "/his"),
              stream(store, ann, "/dropped"));
      storage.deleteDrive(lost.get(3).drive());
      Drive unnamed = storage.createDerivedDrive(Streams.KIND);
      put(ann, "/changed", "another film");
      ann.deleteFile(DrivePath.parse("/deleted"));
      storage.deleteDrive(bob.id());

      Sweep.run(store, Clock.systemUTC());
      assertThat(storage.derivedDrives(Streams.KIND))
          .containsExactly(storage.drive(kept.drive()), unnamed);
      assertThat(store.jobs()).extracting(VideoStore.Job::entry).containsExactly(kept.entry());
      for (Video video : lost) {
        assertThat(store.of(video.entry())).isEmpty();
      }

      Sweep.run(store, Clock.offset(Clock.systemUTC(), Duration.ofHours(1)));
      assertThat(storage.derivedDrives(Streams.KIND)).containsExactly(storage.drive(kept.drive()));
      assertThat(storage.drives()).containsExactly(ann);
    }
    assertThat(Export.run(folder.resolve("data"), folder.resolve("out"), null).files())
        .isEqualTo(3);
  }

  @Test
  void theRecordOfFormatOneIsReadAndWrittenUnchanged() throws IOException {
    String stored =
        """
        {"format":1,"owner":1,"entry":2,"drive":36,"source":"a","state":"ready","error":null,"maker":"local",\
        "segments":2,"seconds":2.5,"layout":{"framesPerSecond":30,"audio":true,"seconds":2.4,\
        "layers":[[320,180,1],[640,360,2],[1280,720,3]]}}""";
    Video video = Video.fromJson(stored);
    assertThat(video.id()).isEqualTo("2-10");
    assertThat(video.layout().layers().get(1)).isEqualTo(new Layout.Layer(640, 360, 2));
    assertThat(video.toJson()).isEqualTo(stored);
  }
}
