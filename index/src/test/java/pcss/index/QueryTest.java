package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import java.io.IOException;
import java.text.Normalizer;
import java.time.Instant;
import java.util.ArrayList;
import java.util.List;
import java.util.Random;
import java.util.Set;
import java.util.stream.Collectors;
import java.util.stream.IntStream;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.BeforeAll;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;
import pcss.vfs.DrivePath;
import pcss.vfs.VfsException;
import pcss.vfs.VfsException.Reason;

class QueryTest {
  private static final Fixture NODE = new Fixture();

  @BeforeAll
  static void fill() throws IOException {
    NODE.open();
    put("/Work/2026_bill_myclient.txt", "Payment is due within thirty days.", "2026-03-01");
    put(
        "/Work/Old Projects/quarterlyHTMLReport7.md",
        "Thirty green apples, payment late.",
        "2024-06-15");
    put("/apples.txt", "A list of other fruit.", "2025-12-31");
    put("/fr.txt", "L'être et le néant. Straße, Łódź, ΟΔΟΣ, ﬁnance, hy\u00ADphen", "2020-01-01");
    put("/zh.txt", "今天北京的天气很好，我们去公园。", "2020-01-02");
    put("/ja.txt", "東京でガラスのコーヒーカップを買いました。ＡＢＣ", "2020-01-03");
    put("/ko.txt", "서울에서 만나요", "2020-01-04");
    put("/" + nfd("Résumé 회의 が.txt"), "", "2020-01-05");
    Fixture.put(
        NODE.drive,
        "/Photos/beach.JPEG",
        Documents.noise(5000),
        Instant.parse("2023-07-01T10:00:00Z"));
  }

  @AfterAll
  static void close() throws IOException {
    NODE.close();
  }

  private static void put(String path, String text, String day) throws IOException {
    Fixture.put(NODE.drive, path, text.getBytes(UTF_8), Instant.parse(day + "T00:00:00Z"));
  }

  private static String nfd(String text) {
    return Normalizer.normalize(text, Normalizer.Form.NFD);
  }

  /** Each expected hit is given by the start of its name. */
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      quoteCharacter = '`',
      textBlock =
          """
      payment thirty                  | 2026 quarterly
      payment green                   | quarterly
      payment missing                 |
      "thirty days"                   | 2026
      “thirty days”                   | 2026
      "days thirty"                   |
      "days thirty                    | 2026
      pay                             |
      pay*                            | 2026 quarterly
      "thirty gr"*                    | quarterly
      payment -green                  | 2026
      payment -"thirty days"          | quarterly
      payment -gre*                   | 2026
      payment - green                 | quarterly
      (days), payment?!               | 2026
      -txt -type:folder               | quarterly beach
      ?!*                             |
      bill                            | 2026
      myc                             | 2026
      bill_myc                        | 2026
      "myc"                           |
      payment -myc                    | 2026 quarterly
      2026_bill_myclient.txt          | 2026
      report                          | quarterly
      html 7                          | quarterly
      htmlreport                      | quarterly
      *.md                            | quarterly
      projects                        | Old quarterly
      /Photos/beach.jpeg              | beach
      ETRE neant                      | fr
      strasse lodz οδός finance hyphen| fr
      résumé 회의 が                  | Re
      北京                            | zh
      京                              | zh ja
      京北                            |
      天气，公园                      | zh
      コーヒー abc                    | ja
      ｶﾞﾗｽ                            | ja
      カラス                          |
      서울                            | ko
      type:md                         | quarterly
      type:.JPG                       | beach
      type:image type:md              | beach quarterly
      type:image,folder               | beach Work Old Photos
      payment type:document -type:md  | 2026
      in:/Work                        | 2026 Old quarterly
      payment in:"Work/Old Projects"  | quarterly
      payment -in:"Work/Old Projects" | 2026
      in:/Wor                         |
      size:>4.9kb                     | beach
      size:>5KiB                      |
      size:1k..5k                     | beach
      size:0                          | Re
      type:file after:2025-12-31      | apples 2026
      before:2020-01-02               | fr
      modified:2024                   | quarterly
      modified:2023-07..2024-06-15    | beach quarterly
      type:file modified:>2025        | 2026
      modified:2023-07-01T12:00:00+02:00 | beach
      payment in:                     |
      days after:soon                 |
      """)
  void findsExactlyWhatTheQueryAsksFor(String query, String names) throws IOException {
    List<String> expected = names == null ? List.of() : List.of(names.split(" ", -1));
    assertThat(NODE.find(query))
        .map(path -> path.substring(path.lastIndexOf('/') + 1))
        .map(name -> expected.stream().filter(name::startsWith).findFirst().orElse(name))
        .containsExactlyInAnyOrderElementsOf(expected);
  }

  @Test
  void decomposedQueriesFindComposedText() throws IOException {
    assertThat(NODE.find(nfd("être"))).containsExactly("/fr.txt");
    assertThat(NODE.find(nfd("ガラス"))).containsExactly("/ja.txt");
    assertThat(NODE.find(nfd("서울"))).containsExactly("/ko.txt");
  }

  @Test
  void aNameRanksAboveTextAndAFolderAboveWhatItHolds() throws IOException {
    assertThat(NODE.find("apples")).hasSize(2).startsWith("/apples.txt");
    assertThat(NODE.find("work")).hasSize(4).startsWith("/Work");
  }

  @Test
  void filtersAloneListTheNewestFirst() throws IOException {
    assertThat(NODE.find("before:2020-01-04")).containsExactly("/ja.txt", "/zh.txt", "/fr.txt");
  }

  @Test
  void aFilterWorksWithOrWithoutWords() throws IOException {
    NODE.settle();
    SearchFilter filter =
        new SearchFilter(
            Set.of("TXT", "image"),
            DrivePath.parse("/Work"),
            34L,
            34L,
            Instant.parse("2026-03-01T00:00:00Z"),
            Instant.MAX);
    for (String query : List.of("", "payment")) {
      assertThat(Fixture.paths(NODE.index.search(List.of(NODE.drive), query, filter, null, 10)))
          .containsExactly("/Work/2026_bill_myclient.txt");
    }
  }

  @Test
  void noMixOfPunctuationAndSyntaxIsAnError() throws IOException {
    NODE.settle();
    List<String> pieces =
        new ArrayList<>(
            List.of(
                "type:",
                "in:",
                "size:",
                "after:",
                "before:",
                "modified:",
                "..",
                ">=",
                "2026",
                "-13",
                "kb",
                "999999999999999",
                "tb",
                "+999999999-01-01T00:00Z",
                "payment",
                "京",
                "\uD83D",
                "\uDE00",
                "\u0301",
                "\0",
                "ﷺ",
                " ",
                " ",
                " -"));
    "\"\"*-+!(){}[]^~?:\\/&|<>=.,'_%$“”ـ\n".chars().forEach(c -> pieces.add(Character.toString(c)));
    Random random = new Random(1);
    long found = 0;
    for (int i = 0; i < 5000; i++) {
      String query =
          random
              .ints(random.nextInt(9), 0, pieces.size())
              .mapToObj(pieces::get)
              .collect(Collectors.joining());
      found += NODE.searchNow(query).total();
    }
    assertThat(found).isPositive();
  }

  @Test
  void theLongestQueriesWorkAndLongerOnesNameTheLimit() throws IOException {
    String most =
        IntStream.range(0, 64)
            .mapToObj(i -> "a.b.c.d.e.f" + i + "*")
            .collect(Collectors.joining(" "));
    assertThat(NODE.find(most)).isEmpty();
    assertThat(NODE.find("ﷺ".repeat(1023) + "*")).isEmpty();
    assertThatThrownBy(() -> NODE.find(most + " x")).hasMessageContaining("the limit is 64");
    assertThatThrownBy(() -> NODE.find("x".repeat(1025)))
        .isInstanceOfSatisfying(
            VfsException.class, e -> assertThat(e.reason()).isEqualTo(Reason.INVALID))
        .hasMessageContaining("1025 characters, and the limit is 1024");
  }
}
