package pcss.supernode.rest;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;
import pcss.supernode.rest.TestNode.Reply;

class TreeTest extends NodeTestBase {
  @Test
  void aFolderIsMadeOnceAndListedInPages() {
    assertThat(user.put("/folders/a/b", "").expect(201).field("type")).isEqualTo("folder");
    user.put("/folders/a/b/", "").expect(200);
    List.of("c", "d é", "e").forEach(name -> user.put("/files/a/" + UrlPath.encode(name), "x"));

    Reply first = user.get("/folders/a?limit=3");
    user.delete("/files/a/c").expect(204);
    Reply second = user.get("/folders/a?limit=1&cursor=" + first.field("next"));

    assertThat(first.each("name")).containsExactly("b", "c", "d é");
    assertThat(second.each("name")).containsExactly("e");
    assertThat(second.json().get("next").isNull()).isTrue();
    assertThat(user.get("/folders").each("path")).containsExactly("/a");
    user.get("/folders/a?limit=x").expectProblem(400, "limit");
    user.get("/folders/a?cursor=*").expectProblem(400, "cursor");
    user.get("/folders/a/e").expectProblem(409, "not a folder");
    user.get("/files/a").expectProblem(409, "is a folder");
  }

  @ParameterizedTest
  @ValueSource(strings = {"/move", "/copy"})
  void aTargetIsOverwrittenOnlyOnRequest(String route) {
    user.put("/files/a", "a");
    user.put("/files/b", "b");

    user.post(route, "{'from':'/a','to':'/b'}").expectProblem(409, "/b already exists");
    user.post(route, "{'from':'/a','to':'/b','overwrite':true}").expect(200);
    user.post(route, "{'from':'/b','to':'/new/100% c'}").expect(201);

    assertThat(user.get("/files/new/100%25%20c").text()).isEqualTo("a");
    user.get("/files/a").expect(route.equals("/move") ? 404 : 200);
  }

  @Test
  void aVersionCanBeReadAndRestoredOnlyByItsOwner() {
    List.of("one", "two", "three").forEach(text -> user.put("/files/f", text));
    Reply newest = user.get("/versions/f?limit=1");
    String oldest = user.get("/versions/f?cursor=" + newest.field("next")).each("id").get(0);
    TestNode.Client other = node.newUser();
    other.put("/files/f", "theirs");

    assertThat(user.get("/files/f?version=" + newest.each("id").get(0)).text()).isEqualTo("two");
    other.get("/files/f?version=" + oldest).expect(404);
    other.post("/versions/f", "{'id':'" + oldest + "'}").expect(404);
    user.delete("/files/f?version=" + oldest).expect(400);
    user.post("/versions/f", "{'id':'" + oldest + "'}").expect(200);
    assertThat(user.get("/files/f").text()).isEqualTo("one");
    assertThat(user.get("/versions/f").each("size")).startsWith("5");
  }

  @Test
  void theTrashRestoresAndPurges() {
    for (String name : List.of("a", "b", "c", "d")) {
      user.put("/files/" + name + "/f", name);
      user.delete("/files/" + name).expect(204);
    }
    List<String> ids = user.get("/trash").each("id");
    user.put("/files/c", "in the way");

    node.newUser().post("/trash/" + ids.get(0) + "/restore", "").expect(404);
    user.post("/trash/" + ids.get(0) + "/restore", "").expect(200);
    user.post("/trash/" + ids.get(1) + "/restore", "").expectProblem(409, "/c");
    user.post("/trash/" + ids.get(1) + "/restore", "{'to':'/c2'}").expect(200);
    user.delete("/trash/" + ids.get(2)).expect(204);

    assertThat(user.get("/files/d/f").text()).isEqualTo("d");
    assertThat(user.get("/files/c2/f").text()).isEqualTo("c");
    assertThat(user.get("/trash").each("path")).containsExactly("/a");
    user.delete("/trash").expect(204);
    assertThat(user.get("/trash").each("path")).isEmpty();
  }

  @Test
  void aMissingIdOrPathDeletesNothing() {
    user.put("/files/kept", "x");
    user.put("/files/f", "x");
    user.delete("/files/f");

    for (String route : List.of("/trash/", "/trash//", "/trash?id=1", "/trash/1/..", "/files/")) {
      assertThat(user.delete(route).response().statusCode()).as(route).isBetween(400, 409);
    }
    assertThat(user.get("/trash").each("path")).containsExactly("/f");
    user.get("/files/kept").expect(200);
  }
}
