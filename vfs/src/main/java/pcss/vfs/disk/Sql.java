package pcss.vfs.disk;

import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.PreparedStatement;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import org.jspecify.annotations.Nullable;
import org.sqlite.JDBC;
import org.sqlite.SQLiteConfig;
import org.sqlite.SQLiteConnection;
import org.sqlite.SQLiteErrorCode;
import org.sqlite.SQLiteOpenMode;
import pcss.vfs.Failures;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

/**
 * One SQLite connection, for one thread at a time, with its statements prepared once. A statement
 * must not be run again from inside its own row callback.
 */
public final class Sql implements AutoCloseable {
  /** Makes a value from the current row. */
  public interface Mapper<T> {
    T map(ResultSet row) throws SQLException, VfsException;
  }

  /** Looks at the current row. */
  public interface Visitor {
    void visit(ResultSet row) throws SQLException, VfsException;
  }

  private final String name;
  private final SQLiteConnection connection;
  private final Map<String, PreparedStatement> statements = new HashMap<>();

  private Sql(String name, SQLiteConnection connection) {
    this.name = name;
    this.connection = connection;
  }

  static Sql open(Path file, boolean writable) throws VfsException {
    String name = String.valueOf(file.getFileName());
    SQLiteConfig config = new SQLiteConfig();
    config.setReadOnly(!writable);
    config.setOpenMode(SQLiteOpenMode.NOMUTEX);
    config.setBusyTimeout(10_000);
    config.setGetGeneratedKeys(false);
    config.setTempStore(SQLiteConfig.TempStore.MEMORY);
    // SQLite cannot make its side files on read-only media, and needs none if there is no log.
    boolean frozen =
        !writable
            && !Files.isWritable(file.toAbsolutePath().resolveSibling("."))
            && !Files.exists(Database.logOf(file));
    try {
      SQLiteConnection connection =
          JDBC.createConnection(
              JDBC.PREFIX + file.toUri() + (frozen ? "?immutable=1" : ""), config.toProperties());
      // Transactions are begun by hand; the driver would otherwise probe after each statement.
      connection.getConnectionConfig().setAutoCommit(false);
      return new Sql(name, connection);
    } catch (SQLException e) {
      throw translate(name, e);
    }
  }

  /** Runs a statement that is not worth keeping prepared. */
  public void run(String sql) throws VfsException {
    try (Statement statement = connection.createStatement()) {
      statement.execute(sql);
    } catch (SQLException e) {
      throw translate(name, e);
    }
  }

  void restoreFrom(Path source) throws VfsException {
    try {
      int code = connection.getDatabase().restore("main", source.toString(), null);
      if (code != SQLiteErrorCode.SQLITE_OK.code) {
        throw new SQLException(SQLiteErrorCode.getErrorCode(code).message, null, code);
      }
    } catch (SQLException e) {
      throw translate(name, e);
    }
  }

  public void update(String sql, @Nullable Object... arguments) throws VfsException {
    try {
      bind(sql, arguments).execute();
    } catch (SQLException e) {
      throw failed(sql, e);
    }
  }

  public void forEach(String sql, Visitor visitor, @Nullable Object... arguments)
      throws VfsException {
    try (ResultSet rows = bind(sql, arguments).executeQuery()) {
      while (rows.next()) {
        visitor.visit(rows);
      }
    } catch (SQLException e) {
      throw failed(sql, e);
    }
  }

  public <T> List<T> list(String sql, Mapper<T> mapper, @Nullable Object... arguments)
      throws VfsException {
    List<T> values = new ArrayList<>();
    forEach(sql, row -> values.add(mapper.map(row)), arguments);
    return values;
  }

  public <T> @Nullable T first(String sql, Mapper<T> mapper, @Nullable Object... arguments)
      throws VfsException {
    try (ResultSet rows = bind(sql, arguments).executeQuery()) {
      return rows.next() ? mapper.map(rows) : null;
    } catch (SQLException e) {
      throw failed(sql, e);
    }
  }

  /** The first column of the first row; 0 if there is no row or it holds NULL. */
  public long number(String sql, @Nullable Object... arguments) throws VfsException {
    Long value = first(sql, row -> row.getLong(1), arguments);
    return value == null ? 0 : value;
  }

  private PreparedStatement bind(String sql, @Nullable Object[] arguments) throws SQLException {
    PreparedStatement statement = statements.get(sql);
    if (statement == null) {
      statement = connection.prepareStatement(sql);
      statements.put(sql, statement);
    }
    for (int i = 0; i < arguments.length; i++) {
      statement.setObject(i + 1, arguments[i]);
    }
    return statement;
  }

  /** The driver finalizes a statement on most errors, so it must be prepared again. */
  private VfsException failed(String sql, SQLException failure) {
    PreparedStatement statement = statements.remove(sql);
    try {
      if (statement != null) {
        statement.close();
      }
    } catch (SQLException e) {
      failure.addSuppressed(e);
    }
    return translate(name, failure);
  }

  private static VfsException translate(String name, SQLException failure) {
    SQLiteErrorCode code = SQLiteErrorCode.getErrorCode(failure.getErrorCode() & 0xff);
    return switch (code) {
      case SQLITE_FULL -> Failures.diskFull(failure);
      case SQLITE_CORRUPT, SQLITE_NOTADB ->
          new VfsException(Reason.CORRUPT, "The server's " + name + " is damaged.", failure);
      default ->
          new VfsException(
              Reason.UNAVAILABLE,
              "The server's " + name + " cannot be used: " + failure.getMessage() + ".",
              failure);
    };
  }

  @Override
  public void close() throws VfsException {
    try {
      connection.close();
    } catch (SQLException e) {
      throw translate(name, e);
    }
  }
}
