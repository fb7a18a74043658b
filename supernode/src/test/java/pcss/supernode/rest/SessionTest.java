package pcss.supernode.rest;

import static org.assertj.core.api.Assertions.assertThat;

import java.io.IOException;
import org.junit.jupiter.api.Test;
import pcss.supernode.rest.TestNode.Client;
import pcss.supernode.rest.TestNode.Reply;

class SessionTest extends NodeTestBase {
  private static final String SCRIPT = "X-Requested-With";
  private final Client browser = node.stranger();

  private Reply signIn(String password, String... headers) {
    String json = "{\"name\":\"%s\",\"password\":\"%s\"}".formatted(user.name, password);
    return browser.send("POST", "/session", json, headers);
  }

  private static String cookie(Reply reply) {
    String cookie = reply.expect(204).header("Set-Cookie");
    assertThat(cookie).contains("HttpOnly", "SameSite=Strict");
    return cookie.substring(0, cookie.indexOf(';'));
  }

  private String signIn() {
    return cookie(signIn(TestNode.PASSWORD, SCRIPT, "pcss"));
  }

  @Test
  void aSessionOutlivesARestartAndEndsAtSignOut() throws IOException {
    Reply wrong = signIn("wrong", SCRIPT, "pcss").expect(401);
    assertThat(wrong.header("WWW-Authenticate")).doesNotContain("Basic");
    String cookie = signIn();
    node.close();
    node.start();
    assertThat(browser.get("/me", "Cookie", cookie).field("name")).isEqualTo(user.name);
    browser.delete("/session", "Cookie", cookie, SCRIPT, "pcss").expect(204);
    browser.get("/me", "Cookie", cookie).expectProblem(401, "sign in");
    // A password that the browser has saved does not sign the app in again.
    user.get("/me", SCRIPT, "pcss").expect(401);
  }

  @Test
  void onlyOurOwnScriptsChangeAnything() {
    signIn(TestNode.PASSWORD).expectProblem(403, SCRIPT);
    String cookie = signIn();
    browser.put("/files/f", "x", "Cookie", cookie).expectProblem(403, SCRIPT);
    browser
        .put("/files/f", "x", "Cookie", cookie, SCRIPT, "pcss", "Origin", "http://127.0.0.1:1")
        .expect(403);
    browser.get("/me", "Cookie", cookie, "Sec-Fetch-Site", "same-site").expect(403);
    browser.delete("/session", "Cookie", cookie).expect(403);
    browser.put("/files/f", "x", "Cookie", cookie, SCRIPT, "pcss").expect(201);
    assertThat(
            signIn(TestNode.PASSWORD, SCRIPT, "pcss", "X-Forwarded-Proto", "https")
                .header("Set-Cookie"))
        .endsWith("Secure");
  }

  @Test
  void aNewPasswordEndsEverySessionButTheOneThatSetIt() {
    String here = signIn();
    String elsewhere = signIn();
    String change = "{\"current\":\"" + TestNode.PASSWORD + "\",\"password\":\"new\"}";
    String fresh =
        cookie(browser.send("POST", "/me/password", change, "Cookie", here, SCRIPT, "pcss"));
    browser.get("/me", "Cookie", elsewhere).expect(401);
    browser.get("/me", "Cookie", fresh).expect(200);
    node.admin().patch("/users/" + user.name, "{'disabled':true}").expect(200);
    browser.get("/me", "Cookie", fresh).expect(401);
  }
}
