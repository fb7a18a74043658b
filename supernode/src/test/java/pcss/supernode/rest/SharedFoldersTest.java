package pcss.supernode.rest;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.awaitility.Awaitility.await;

import java.io.IOException;
import java.time.Duration;
import java.util.Arrays;
import java.util.Base64;
import java.util.List;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import pcss.supernode.rest.TestNode.Client;
import pcss.supernode.rest.TestNode.Reply;

class SharedFoldersTest extends NodeTestBase {
  private Client owner;

  @BeforeEach
  void createOwner() {
    owner = node.newUser();
    owner.put("/files/confidential/team/plan.txt", "first draft").expect(201);
    owner.put("/files/confidential/salary.txt", "first raise").expect(201);
  }

  private String share(String path, boolean writable) {
    String json = "{'path':'%s','user':'%s','writable':%s}".formatted(path, user.name, writable);
    return owner.post("/shares", json).expect(201).field("id");
  }

  private static Reply move(Client client, String from, String to) {
    return client.post("/move", "{'from':'" + from + "','to':'" + to + "'}");
  }

  private static Reply tus(
      Client client, String method, String route, String body, String... headers) {
    String[] all = Arrays.copyOf(headers, headers.length + 2);
    all[headers.length] = "Tus-Resumable";
    all[headers.length + 1] = "1.0.0";
    return client.send(method, route, body, all);
  }

  private static Reply beginUpload(Client client, String path) {
    String metadata = "path " + Base64.getEncoder().encodeToString(path.getBytes(UTF_8));
    return tus(client, "POST", "/uploads", "", "Upload-Length", "4", "Upload-Metadata", metadata);
  }

  private static Reply finishUpload(Client client, String upload) {
    return tus(
        client,
        "PATCH",
        upload,
        "data",
        "Upload-Offset",
        "0",
        "Content-Type",
        TusProtocol.BODY_TYPE);
  }

  @Test
  void aReadOnlyFolderCanBeReadAndNotChanged() throws IOException {
    owner.put("/files/confidential/team/plan.txt", "second draft").expect(200);
    user.put("/files/mine", "x").expect(201);
    String id = share("/confidential/team", false);

    assertThat(user.get("/folders/").each("path")).containsExactly("/mine", "/team");
    assertThat(user.get("/folders/").each("owner")).containsExactly(owner.name);
    assertThat(user.get("/entries/team/plan.txt").field("writable")).isEqualTo("false");
    assertThat(LinksTest.unzip(user.get("/zips/"))).containsEntry("team/plan.txt", "second draft");
    for (Reply change :
        List.of(
            user.put("/files/team/new", "x"),
            user.put("/folders/team/new", ""),
            user.delete("/files/team/plan.txt"),
            user.patch("/entries/team/plan.txt", "{'modified':'2020-01-01'}"),
            user.get("/versions/team/plan.txt"),
            move(user, "/team/plan.txt", "/taken"),
            move(user, "/team/plan.txt", "/team/renamed"),
            move(user, "/mine", "/team/mine"),
            beginUpload(user, "/team/new"))) {
      change.expectProblem(403, "reading only");
    }
    user.post("/shares", "{'path':'/team'}").expectProblem(403, owner.name);
    user.post("/copy", "{'from':'/team','to':'/copy'}").expect(201);

    assertThat(share("/confidential/team", true)).isEqualTo(id);
    user.put("/files/team/new", "x").expect(201);
    owner.delete("/shares/" + id).expect(204);
    assertThat(user.get("/folders/").each("path")).containsExactly("/copy", "/mine");
    assertThat(user.get("/files/copy/plan.txt").text()).isEqualTo("second draft");
    user.get("/files/team/plan.txt").expect(404);
  }

  @Test
  void aWritersChangesLandInTheOwnersDriveQuotaAndTrash() {
    share("/confidential/team", true);
    move(owner, "/confidential", "/renamed").expect(201);
    setQuota(0);
    user.put("/files/team/sub/new.txt", "hello").expect(201);
    user.put("/files/team/plan.txt", "second draft").expect(200);
    assertThat(user.get("/versions/team/plan.txt").each("size")).containsExactly("11");
    move(user, "/team/sub", "/team/moved").expect(201);
    assertThat(owner.get("/files/renamed/team/moved/new.txt").text()).isEqualTo("hello");
    assertThat(user.get("/me").field("usedBytes")).isEqualTo("0");

    user.delete("/files/team/moved").expect(204);
    assertThat(user.get("/trash").each("path")).isEmpty();
    assertThat(owner.get("/trash").each("path")).containsExactly("/renamed/team/moved");
    user.get("/files/team/none").expectProblem(404, "/team/none does not exist");
  }

  @Test
  void movesBetweenDrivesKeepEverythingOrChangeNothing() {
    share("/confidential/team", true);
    user.put("/files/trip/day/a.txt?modified=2020-02-02", "12345").expect(201);
    user.put("/folders/trip/empty", "").expect(201);
    node.admin().patch("/users/" + owner.name, "{'quotaBytes':24}").expect(200);
    move(user, "/trip", "/team/trip").expect(507);
    assertThat(user.get("/folders/team").each("name")).containsExactly("plan.txt");
    user.get("/files/trip/day/a.txt").expect(200);

    node.admin().patch("/users/" + owner.name, "{'quotaBytes':null}").expect(200);
    move(user, "/trip", "/team/plan.txt").expect(409);
    move(user, "/trip", "/team").expect(409);
    move(user, "/trip", "/team/trip").expect(201);
    assertThat(owner.get("/folders/confidential/team/trip").each("name"))
        .containsExactly("day", "empty");
    assertThat(user.get("/entries/team/trip/day/a.txt").field("modified")).startsWith("2020-02-02");
    assertThat(user.get("/files/team/trip/day/a.txt").text()).isEqualTo("12345");
    assertThat(user.get("/trash").each("path")).containsExactly("/trip");
  }

  @Test
  void overlappingSharesCannotSwallowAFolder() {
    owner.put("/folders/confidential/team/deep/inner", "").expect(201);
    share("/confidential/team", true);
    share("/confidential/team/deep/inner", true);
    user.put("/files/inner/f", "x").expect(201);
    move(user, "/team/deep", "/inner/deep").expectProblem(400, "itself");
    user.post("/move", "{'from':'/team/deep/inner/f','to':'/inner/f','overwrite':true}")
        .expect(409);
    assertThat(user.get("/folders/inner").each("name")).containsExactly("f");
  }

  @Test
  void theRecipientNamesTheFolderAndCanLeaveIt() {
    user.put("/files/team/own", "x").expect(201);
    share("/confidential/team", true);
    String given = "team (" + owner.name + ")";
    assertThat(user.get("/folders/").each("name")).containsExactly("team", given);
    move(user, "/" + given, "/team").expect(409);
    move(user, "/" + given, "/team/below").expectProblem(403, "top");
    move(user, "/" + given, "/alpha").expect(201);
    Reply first = user.get("/folders/?limit=1");
    assertThat(first.each("name")).containsExactly("alpha");
    assertThat(user.get("/folders/?cursor=" + first.field("next")).each("name"))
        .containsExactly("team");

    user.delete("/files/alpha").expect(204);
    assertThat(user.get("/folders/").each("name")).containsExactly("team");
    assertThat(owner.get("/shares").each("id")).isEmpty();
    owner.get("/files/confidential/team/plan.txt").expect(200);
  }

  @Test
  void aShareNeverHidesTheRecipientsOwnFiles() {
    String upload = "~" + beginUpload(user, "/team/late").expect(201).header("Location");
    user.put("/files/team/binned", "x").expect(201);
    user.delete("/files/team").expect(204);
    share("/confidential/team", true);
    String restore = "/trash/" + user.get("/trash").each("id").get(0) + "/restore";
    user.post(restore, "").expectProblem(409, "another path");

    finishUpload(user, upload).expect(204);
    assertThat(user.get("/folders/team").each("name")).containsExactly("late");
    move(user, "/team", "/own").expect(201);
    assertThat(user.get("/folders/team").each("name")).containsExactly("plan.txt");
  }

  @Test
  void resumableUploadsWorkInsideAndCannotReachTheOwners() {
    String id = share("/confidential/team", true);
    String owners = beginUpload(owner, "/confidential/x").header("Location");
    String number = owners.substring(owners.lastIndexOf('/') + 1);
    for (String method : List.of("HEAD", "DELETE")) {
      tus(user, method, "/uploads/" + id + "-" + number, "").expect(404);
    }
    finishUpload(user, "/uploads/" + id + "-" + number).expect(404);

    String upload = "~" + beginUpload(user, "/team/sub/up").expect(201).header("Location");
    assertThat(tus(user, "HEAD", upload, "").header("Upload-Metadata")).startsWith("path ");
    move(user, "/team", "/work").expect(201);
    finishUpload(user, upload).expect(204);
    assertThat(owner.get("/files/confidential/team/sub/up").text()).isEqualTo("data");
  }

  @Test
  void searchFindsWhatIsSharedAndNothingOfWhatIsAroundIt() {
    user.put("/files/notes/own.txt", "first notes").expect(201);
    String id = share("/confidential/team", false);
    await()
        .atMost(Duration.ofSeconds(60))
        .untilAsserted(
            () -> {
              assertThat(owner.get("/search?q=first").each("path")).hasSize(2);
              assertThat(user.get("/search?q=first").each("path"))
                  .containsExactlyInAnyOrder("/notes/own.txt", "/team/plan.txt");
            });
    assertThat(user.get("/search?q=first&folder=/team").each("owner")).containsExactly(owner.name);
    for (String word : List.of("confidential", "raise", "salary")) {
      assertThat(user.get("/search?q=" + word).field("total")).isEqualTo("0");
    }
    owner.delete("/shares/" + id).expect(204);
    assertThat(user.get("/search?q=draft").field("total")).isEqualTo("0");
  }
}
