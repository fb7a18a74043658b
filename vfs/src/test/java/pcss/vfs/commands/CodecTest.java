package pcss.vfs.commands;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import java.io.InputStream;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.time.Instant;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.HexFormat;
import java.util.List;
import java.util.Random;
import java.util.StringJoiner;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import pcss.vfs.Attributes;
import pcss.vfs.DrivePath;
import pcss.vfs.Precondition;
import pcss.vfs.VfsException;
import pcss.vfs.content.Manifest;
import pcss.vfs.disk.DataDirectory;
import pcss.vfs.disk.Database;
import pcss.vfs.disk.LocalDisk;
import pcss.vfs.disk.Volume;
import pcss.vfs.tables.Schema;
import pcss.vfs.tables.Subtree;
import pcss.vfs.tables.Tables;

class CodecTest {
  private static final long DRIVE = 11;

  @TempDir Path folder;

  /** One of each command, in an order in which all succeed. Ids count up from the envelope's. */
  private static List<Envelope> samples() throws VfsException {
    DrivePath a = DrivePath.parse("/a");
    DrivePath b = DrivePath.parse("/d/\u00e9");
    Instant time = Instant.ofEpochMilli(5);
    Manifest hole =
        Manifest.decode(HexFormat.of().parseHex("01" + "00000000" + "0000000000000009"));
    List<Command> commands =
        List.of(
            new AccountCommands.CreateDrive("ann", null),
            new AccountCommands.SetQuota(1000L),
            new AccountCommands.UpdateRecords(List.of(new AccountCommands.RecordEdit("k", 0, "v"))),
            new FileCommands.CreateFile(a, 0600, true),
            new FileCommands.CommitFile(41, hole, 0, new Attributes(0644, time, null)),
            new FileCommands.SetAttributes(41, new Attributes(null, null, time)),
            new FileCommands.PutFile(
                a, Manifest.EMPTY, new Precondition(List.of("*"), List.of()), time),
            new HistoryCommands.RestoreVersion(a, 71),
            new FileCommands.CreateFolder(DrivePath.parse("/e"), 0700),
            new TreeCommands.RemoveFolder(DrivePath.parse("/e")),
            new FileCommands.CreateFolders(b.parent()),
            new FileCommands.CreateLink(DrivePath.parse("/l"), "d"),
            new TreeCommands.Move(a, b, true, false),
            new TreeCommands.Copy(b, a, false),
            new TreeCommands.Delete(a, Precondition.NONE, true),
            new HistoryCommands.RestoreTrash(151, a),
            new HistoryCommands.Forget(List.of(71L), List.of()),
            new UploadCommands.CreateUpload(a, 9, "m", null, 99),
            new UploadCommands.AdvanceUpload(181, 0, hole, 99),
            new UploadCommands.CancelUpload(181),
            new UploadCommands.ExpireUploads(5),
            new HistoryCommands.Trim(1, 1),
            new HistoryCommands.Reap(5),
            new AccountCommands.DeleteDrive(),
            new HistoryCommands.KeepVersion(DrivePath.parse("/gone"), hole));
    List<Envelope> envelopes = new ArrayList<>();
    commands.forEach(c -> envelopes.add(new Envelope(10L * (envelopes.size() + 1), 7, DRIVE, c)));
    // The drive above is gone by now.
    long second = 1001;
    envelopes.add(new Envelope(second - 1, 7, 0, new AccountCommands.CreateDrive("bo", null)));
    Command inner = new FileCommands.CreateFolders(b);
    envelopes.add(
        new Envelope(1010, 7, second, new Within(new Subtree(second, b.parent()), inner)));
    return envelopes;
  }

  @Test
  void theEncodingOfEveryCommandStaysAsReleased() throws IOException {
    assertThat(samples().stream().<Class<?>>map(envelope -> envelope.command().getClass()))
        .hasSameElementsAs(Codec.COMMANDS);
    String actual =
        samples().stream()
            .map(Codec::encode)
            .map(HexFormat.of()::formatHex)
            .collect(Collectors.joining("\n", "", "\n"));
    StringBuilder released = new StringBuilder();
    for (String file : List.of("commands-v1.hex", "commands-v2.hex", "commands-v3.hex")) {
      try (InputStream in = CodecTest.class.getResourceAsStream(file)) {
        released.append(new String(in.readAllBytes(), UTF_8));
      }
    }
    assertThat(actual).isEqualTo(released.toString());
  }

  private Database newNamespace(String name) throws IOException {
    Database database =
        Database.open(
            folder.resolve(name), new Volume(new LocalDisk(folder), new DataDirectory(folder)));
    database.change(Schema::create);
    return database;
  }

  private static Outcome apply(Database database, byte[] encoded) throws VfsException {
    Envelope envelope = Codec.decode(encoded, Envelope.class);
    return database.write(sql -> Transaction.apply(new Tables(sql), envelope));
  }

  private static List<String> dump(Database database) throws VfsException {
    List<String> rows = new ArrayList<>();
    for (String table :
        List.of("drive", "entry", "content", "version", "trash", "upload", "record", "change")) {
      rows.addAll(database.read(sql -> sql.list("SELECT * FROM " + table, CodecTest::text)));
    }
    return rows;
  }

  private static String text(ResultSet row) throws SQLException {
    StringJoiner text = new StringJoiner("|");
    for (int i = 1; i <= row.getMetaData().getColumnCount(); i++) {
      text.add(row.getString(i));
    }
    return text.toString();
  }

  @Test
  void theSameCommandsGiveTheSameStateHoweverOftenEachIsRetried() throws IOException {
    try (Database once = newNamespace("once");
        Database retried = newNamespace("retried")) {
      for (Envelope envelope : samples()) {
        byte[] encoded = Codec.encode(envelope);
        assertThat(apply(once, encoded))
            .isEqualTo(apply(retried, encoded))
            .isEqualTo(apply(retried, encoded));
        assertThat(dump(retried)).isNotEmpty().isEqualTo(dump(once));
      }
    }
  }

  @Test
  void aMangledCommandIsRefusedOrDecodesToAValueThatEncodesAgain() throws VfsException {
    Random random = new Random(1);
    List<Envelope> samples = samples();
    int refused = 0;
    for (int i = 0; i < 30_000; i++) {
      byte[] bytes = Codec.encode(samples.get(i % samples.size()));
      bytes =
          Arrays.copyOf(bytes, bytes.length + (random.nextInt(4) == 0 ? random.nextInt(-9, 9) : 0));
      for (int flips = random.nextInt(3); flips > 0; flips--) {
        bytes[random.nextInt(bytes.length)] =
            (byte) (random.nextBoolean() ? random.nextInt(40) : random.nextInt());
      }
      Envelope decoded;
      try {
        decoded = Codec.decode(bytes, Envelope.class);
      } catch (VfsException e) {
        refused++;
        continue;
      }
      byte[] again = Codec.encode(decoded);
      assertThat(Codec.encode(Codec.decode(again, Envelope.class))).isEqualTo(again);
    }
    assertThat(refused).isBetween(3000, 27_000);
  }
}
