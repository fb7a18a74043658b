package pcss.supernode.rest;

import java.io.IOException;
import java.io.InputStream;
import java.net.Socket;
import java.nio.file.Path;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.io.TempDir;

/** One node for a test class, and a new user for each test. */
abstract class NodeTestBase {
  @TempDir static Path data;
  static TestNode node;

  TestNode.Client user;

  @BeforeAll
  static void startNode() throws IOException {
    node = new TestNode(data);
  }

  @AfterAll
  static void stopNode() throws IOException {
    node.close();
  }

  @BeforeEach
  void createUser() {
    user = node.newUser();
  }

  void setQuota(long bytes) {
    node.admin().patch("/users/" + user.name, "{'quotaBytes':" + bytes + "}").expect(200);
  }

  static String statusLine(Socket socket) throws IOException {
    StringBuilder line = new StringBuilder();
    InputStream in = socket.getInputStream();
    for (int c = in.read(); c >= 0 && c != '\n'; c = in.read()) {
      line.append((char) c);
    }
    return line.toString().strip();
  }
}
