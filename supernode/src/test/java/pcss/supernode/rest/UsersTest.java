package pcss.supernode.rest;

import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.net.Socket;
import java.security.GeneralSecurityException;
import java.security.PublicKey;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import org.apache.sshd.common.config.keys.KeyUtils;
import org.apache.sshd.common.config.keys.PublicKeyEntry;
import org.junit.jupiter.api.Test;
import pcss.supernode.rest.TestNode.Client;
import pcss.supernode.rest.TestNode.Reply;

class UsersTest extends NodeTestBase {
  @Test
  void anAdminCreatesChangesAndDeletesAUser() {
    Client admin = node.admin();
    admin.post("/users", "{'name':'bo','password':'pä:ss','quotaBytes':10}").expect(201);
    Client bo = node.basic("bo", "pä:ss");
    bo.put("/files/f", "123456").expect(201);
    bo.put("/files/g", "12345").expectProblem(507, "quota");
    assertThat(bo.get("/me").json().toString())
        .isEqualTo(
            "{\"name\":\"bo\",\"admin\":false,\"disabled\":false,"
                + "\"quotaBytes\":10,\"usedBytes\":6,\"freeBytes\":4}");
    assertThat(admin.get("/users").each("name")).contains("admin", "bo");

    assertThat(admin.patch("/users/bo", "{'admin':true}").field("quotaBytes")).isEqualTo("10");
    bo.get("/users/bo").expect(200);
    admin.patch("/users/bo", "{'quotaBytes':null,'admin':false}").expect(200);
    bo.get("/users/bo").expect(403);
    bo.put("/files/g", "12345").expect(201);

    admin.delete("/users/bo").expect(204);
    bo.get("/me").expect(401);
    admin.delete("/users/admin").expectProblem(409, "last admin");
  }

  @Test
  void badUsersAreRefusedByCause() {
    Client admin = node.admin();
    admin.post("/users", "{'name':'ADMIN','password':'x'}").expectProblem(409, "exists");
    admin.post("/users", "{'name':'a:b','password':'x'}").expectProblem(400, "user name");
    admin.post("/users", "{'name':'a','password':''}").expectProblem(400, "password");
    admin.post("/users", "{'name':'a'}").expectProblem(400, "\"password\" is missing");
    admin.post("/users", "{'name':'a','password':'x','quota':1}").expectProblem(400, "quotaBytes");
    admin
        .post("/users", "{'name':'a','password':'x','quotaBytes':-1}")
        .expectProblem(400, "quotaBytes");
    admin.get("/users/a").expectProblem(404, "user a");
  }

  @Test
  void changingOnesPasswordNeedsTheCurrentOne() {
    user.post("/me/password", "{'current':'no','password':'new'}").expectProblem(403, "wrong");
    user.post("/me/password", "{'current':'" + TestNode.PASSWORD + "','password':'new'}")
        .expect(204);

    user.get("/me").expect(401);
    node.basic(user.name, "new").get("/me").expect(200);
  }

  @Test
  void whatAPostMakesIsAtItsLocation() throws GeneralSecurityException {
    String key = PublicKeyEntry.toString(KeyUtils.generateKeyPair("ssh-ed25519", 256).getPublic());
    Client admin = node.admin();
    for (Reply made :
        List.of(
            admin.post("/users", "{'name':'cy@home','password':'x'}"),
            admin.post("/me/keys", "{'key':'" + key + "'}"),
            admin.post("/me/tokens", "{'name':'t'}"),
            admin.post("/shares", "{'path':'/'}"))) {
      admin.delete("~" + made.expect(201).header("Location")).expect(204);
    }
  }

  @Test
  void aTokenWorksUntilItsOwnerRevokesIt() {
    Reply issued = user.post("/me/tokens", "{'name':'backup'}").expect(201);
    Client script = node.bearer(issued.field("token"));
    assertThat(script.get("/me").field("name")).isEqualTo(user.name);
    assertThat(user.get("/me/tokens").text()).contains("backup").doesNotContain("pcss_");

    node.admin().delete("/me/tokens/" + issued.field("id")).expect(404);
    user.delete("/me/tokens/" + issued.field("id")).expect(204);

    script.get("/me").expectProblem(401, "revoked");
  }

  @Test
  void keysAreAddedListedAndRevoked() throws GeneralSecurityException {
    PublicKey key = KeyUtils.generateKeyPair("ssh-ed25519", 256).getPublic();
    String body = "{'key':'" + PublicKeyEntry.toString(key) + " laptop'}";
    String id = user.post("/me/keys", body).expect(201).field("id");
    user.post("/me/keys", body).expect(409);
    assertThat(user.get("/me/keys").each("fingerprint"))
        .containsExactly(KeyUtils.getFingerPrint(key));

    user.delete("/me/keys/" + id).expect(204);

    assertThat(user.get("/me/keys").each("id")).isEmpty();
  }

  @Test
  void guessingIsAnsweredWithRetryAfter() {
    Client guesser = node.basic(user.name, "guess");
    Reply refusal =
        await()
            .pollInterval(Duration.ofMillis(1))
            .atMost(Duration.ofMinutes(1))
            .until(() -> guesser.get("/me"), reply -> reply.response().statusCode() != 401);

    assertThat(refusal.expectProblem(429, "failed logins").header("Retry-After")).isNotEmpty();
    node.admin().get("/me").expect(200);
    await().untilAsserted(() -> user.get("/me").expect(200));
  }

  @Test
  void manyConnectionsCanLogInAtOnce() throws IOException {
    List<Socket> sockets = new ArrayList<>();
    for (int i = 0; i < 100; i++) {
      sockets.add(user.begin("GET", "/me"));
    }
    for (Socket socket : sockets) {
      try (socket) {
        assertThat(statusLine(socket)).contains("200");
      }
    }
  }
}
