package pcss.vfs.chunks;

import static java.util.Objects.requireNonNull;

import java.io.IOException;
import java.nio.ByteBuffer;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.util.Arrays;
import java.util.HashMap;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Optional;
import java.util.concurrent.ConcurrentHashMap;
import java.util.concurrent.ConcurrentMap;
import org.jspecify.annotations.Nullable;
import org.slf4j.Logger;
import org.slf4j.LoggerFactory;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;
import pcss.vfs.disk.Closer;
import pcss.vfs.disk.Database;
import pcss.vfs.disk.Volume;

/**
 * Where each chunk is. This is derived from the packs and is never synced: it records how much of
 * each pack it covers, and the rest is read again at start. New locations wait in memory and are
 * saved in batches, after the bytes they point at are durable.
 */
final class ChunkIndex implements AutoCloseable {
  private static final Logger LOG = LoggerFactory.getLogger(ChunkIndex.class);

  private final @Nullable Database database;
  private final ConcurrentMap<ChunkId, Location> unsaved = new ConcurrentHashMap<>();

  private ChunkIndex(@Nullable Database database) {
    this.database = database;
  }

  /** Opens the index, and starts an empty one in place of one that is damaged. */
  static ChunkIndex open(Path file, Volume volume) throws IOException {
    try {
      return openOrCreate(file, volume);
    } catch (VfsException e) {
      if (e.reason() != Reason.CORRUPT) {
        throw e;
      }
      LOG.warn("{} is damaged, and is being rebuilt from the packs.", file);
      Database.deleteSideFiles(file);
      Files.delete(file);
      return openOrCreate(file, volume);
    }
  }

  private static ChunkIndex openOrCreate(Path file, Volume volume) throws VfsException {
    try (Closer closer = new Closer()) {
      Database database = closer.add(Database.open(file, volume));
      database.change(
          sql -> {
            sql.run(
                "CREATE TABLE IF NOT EXISTS chunk(id BLOB PRIMARY KEY, pack INTEGER NOT NULL,"
                    + " offset INTEGER NOT NULL, length INTEGER NOT NULL) WITHOUT ROWID");
            sql.run("CREATE INDEX IF NOT EXISTS chunk_by_pack ON chunk(pack, offset, length)");
            sql.run(
                "CREATE TABLE IF NOT EXISTS pack(number INTEGER PRIMARY KEY,"
                    + " covered INTEGER NOT NULL)");
          });
      ChunkIndex index = new ChunkIndex(database);
      index.coverage();
      closer.release();
      return index;
    }
  }

  /** Opens the index of a running or stopped server; with none usable, all is kept in memory. */
  static ChunkIndex openToRead(Path file) throws VfsException {
    ChunkIndex index = new ChunkIndex(Database.openToRead(file));
    try {
      index.coverage();
      return index;
    } catch (VfsException e) {
      index.close();
      return new ChunkIndex(null);
    }
  }

  @Nullable Location find(ChunkId id) throws VfsException {
    Location location = unsaved.get(id);
    if (location != null || database == null) {
      return location;
    }
    return database
        .read(
            sql ->
                Optional.ofNullable(
                    sql.first(
                        "SELECT pack, offset, length FROM chunk WHERE id = ?",
                        ChunkIndex::location,
                        (Object) id.toBytes())))
        .orElse(null);
  }

  private static Location location(ResultSet row) throws SQLException {
    return new Location(row.getLong(1), row.getLong(2), row.getInt(3));
  }

  void put(ChunkId id, Location location) {
    unsaved.put(id, location);
  }

  int unsavedCount() {
    return unsaved.size();
  }

  Map<ChunkId, Location> unsaved() {
    return Map.copyOf(unsaved);
  }

  /** Saves locations that are durable. Every earlier one in their packs must be among them. */
  void save(Map<ChunkId, Location> locations, Map<Long, Long> covered) throws VfsException {
    Map<Long, Long> ends = new HashMap<>(covered);
    locations.values().forEach(location -> ends.merge(location.pack(), location.end(), Math::max));
    if (ends.isEmpty()) {
      return;
    }
    requireNonNull(database)
        .change(
            sql -> {
              for (Map.Entry<ChunkId, Location> chunk : locations.entrySet()) {
                Location at = chunk.getValue();
                sql.update(
                    "INSERT OR REPLACE INTO chunk VALUES (?, ?, ?, ?)",
                    chunk.getKey().toBytes(),
                    at.pack(),
                    at.offset(),
                    at.length());
              }
              for (Map.Entry<Long, Long> end : ends.entrySet()) {
                sql.update(
                    "INSERT INTO pack VALUES (?1, ?2)"
                        + " ON CONFLICT DO UPDATE SET covered = max(covered, ?2)",
                    end.getKey(),
                    end.getValue());
              }
            });
    locations.forEach(unsaved::remove);
  }

  /** How many bytes of each pack the saved locations cover. */
  Map<Long, Long> coverage() throws VfsException {
    Map<Long, Long> covered = new HashMap<>();
    if (database != null) {
      database
          .read(
              sql ->
                  sql.list(
                      "SELECT number, covered FROM pack",
                      row -> Map.entry(row.getLong(1), row.getLong(2))))
          .forEach(pack -> covered.put(pack.getKey(), pack.getValue()));
    }
    return covered;
  }

  /** The chunks that are in {@code pack}, in the order in which they were written. */
  Map<ChunkId, Location> in(long pack) throws VfsException {
    Map<ChunkId, Location> chunks = new LinkedHashMap<>();
    if (database != null) {
      database
          .read(
              sql ->
                  sql.list(
                      "SELECT pack, offset, length, id FROM chunk WHERE pack = ? ORDER BY offset",
                      row -> Map.entry(id(row.getBytes(4)), location(row)),
                      pack))
          .forEach(chunk -> chunks.put(chunk.getKey(), chunk.getValue()));
    }
    unsaved.forEach(
        (id, location) -> {
          if (location.pack() == pack) {
            chunks.put(id, location);
          } else {
            chunks.remove(id);
          }
        });
    return chunks;
  }

  private static ChunkId id(byte[] bytes) {
    return ChunkId.read(ByteBuffer.wrap(Arrays.copyOf(bytes, ChunkId.BYTES)), 0);
  }

  void forget(long pack) throws VfsException {
    unsaved.values().removeIf(location -> location.pack() == pack);
    requireNonNull(database)
        .change(
            sql -> {
              sql.update("DELETE FROM chunk WHERE pack = ?", pack);
              sql.update("DELETE FROM pack WHERE number = ?", pack);
            });
  }

  @Override
  public void close() throws VfsException {
    if (database != null) {
      database.close();
    }
  }
}
