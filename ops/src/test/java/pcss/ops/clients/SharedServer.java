package pcss.ops.clients;

import java.io.IOException;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.TestInstance;
import org.junit.jupiter.api.io.TempDir;

/** One server for a class of tests, and a new user for each test. */
@TestInstance(TestInstance.Lifecycle.PER_CLASS)
abstract class SharedServer {
  Server server;
  Shell user;

  @BeforeAll
  void serve(@TempDir Path home) throws IOException {
    server = new Server(home);
  }

  @BeforeEach
  void addUser() throws IOException {
    user = server.newUser();
  }

  @AfterAll
  void stop() throws IOException {
    server.close();
  }
}
