package pcss.supernode.cluster;

import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Optional;
import pcss.supernode.cluster.roster.Documents;
import pcss.supernode.cluster.roster.Member;
import pcss.supernode.cluster.roster.Members;
import pcss.supernode.cluster.roster.Roster;
import pcss.supernode.cluster.trust.Identity;
import pcss.vfs.LocalFiles;

/**
 * What a node must know before the journal can reach it, as cluster/node.json.
 *
 * @param port the first cluster port that it binds
 */
record Seat(Identity identity, Member self, int port, Roster roster) {
  private static Path file(Path data) {
    return folder(data).resolve("node.json");
  }

  static Path folder(Path data) {
    return data.resolve("cluster");
  }

  static Path log(Path data) {
    return folder(data).resolve("log");
  }

  static Optional<Seat> load(Path data) throws IOException {
    if (!Files.exists(file(data))) {
      return Optional.empty();
    }
    try {
      return Optional.of(Documents.read(Files.readAllBytes(file(data)), Seat.class));
    } catch (IOException e) {
      throw new IOException(file(data) + " cannot be read; " + Cluster.START_OVER, e);
    }
  }

  void save(Path data) throws IOException {
    Files.createDirectories(folder(data));
    LocalFiles.sync(data);
    LocalFiles.replace(file(data), Documents.write(this));
  }

  /** Deletes the identity first, so that no failure leaves it with a part of its log. */
  static void delete(Path data) throws IOException {
    if (Files.deleteIfExists(file(data))) {
      LocalFiles.sync(folder(data));
    }
    LocalFiles.deleteTree(folder(data));
  }

  boolean isAlone() {
    return roster.members().stream().allMatch(member -> member.id().equals(self.id()));
  }

  Members members() {
    return new Members(self, roster);
  }
}
