package pcss.index;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.charset.Charset;
import java.util.List;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

class EncodingsTest {
  @ParameterizedTest
  @CsvSource(
      delimiter = '|',
      textBlock =
          """
      windows-1252 | café
      windows-1252 | José, Søren, Hélène, Andrés Sánchez
      windows-1252 | Le cœur a ses raisons, même à Noël – 5 €
      windows-1252 | Größe und Übermaß für Äpfel
      windows-1252 | ¿Dónde está el niño? Ação
      windows-1252 | Blåbærsyltetøy på brød
      windows-1252 | It’s “quoted” © 2026, ½ off
      windows-1252 | Così è la città, però
      windows-1250 | Zażółć gęślą jaźń, proszę pana
      windows-1250 | Příliš žluťoučký kůň úpěl ďábelské ódy
      windows-1254 | Yarın İstanbul'da görüşürüz, sağ ol
      windows-1251 | Привет
      windows-1251 | Договор аренды квартиры на следующий год
      windows-1251 | Invoice 17: оплата получена, thank you very much
      KOI8-R       | Договор аренды квартиры на следующий год
      IBM866       | Договор аренды квартиры на следующий год
      windows-1253 | Καλημέρα, τι κάνεις σήμερα το πρωί
      windows-1255 | שלום עולם, מה שלומך היום
      windows-1256 | مرحبا بالعالم، كيف حالك اليوم
      Shift_JIS    | 来週の会議は東京で行います。
      Shift_JIS    | 請求書
      Shift_JIS    | Meeting notes for the week: 東京の会議, see the attached list
      EUC-JP       | 来週の会議は東京で行います。
      ISO-2022-JP  | 来週の会議は東京で行います。
      GBK          | 今天北京的天气很好，我们去公园。
      GBK          | 年度财务报告
      Big5         | 今天台北的天氣很好，我們去公園。
      EUC-KR       | 내일 서울에서 회의가 있습니다
      """)
  void readsShortAndLongTextInItsCodePageAndInUnicode(String codePage, String line) {
    for (String text : List.of(line + "\r\n", (line + "\n").repeat(300))) {
      for (String charset :
          List.of(
              codePage,
              "UTF-8",
              "UTF-16",
              "x-UTF-16LE-BOM",
              "UTF-16LE",
              "UTF-16BE",
              "X-UTF-32LE-BOM")) {
        assertThat(Encodings.decode(text.getBytes(Charset.forName(charset))))
            .as(charset)
            .contains(text);
      }
    }
  }

  @Test
  void findsTheCodePageFarIntoAFile() {
    String text = "plain ascii\n".repeat(10_000) + "Договор аренды";
    assertThat(Encodings.decode(text.getBytes(Charset.forName("windows-1251")))).contains(text);
  }

  @Test
  void aStrayByteDoesNotSpoilUtf8() {
    byte[] bytes = "? élève, être, déjà\0 vu".getBytes(UTF_8);
    bytes[0] = (byte) 0xE9;
    assertThat(Encodings.decode(bytes).orElseThrow()).contains("élève, être");
  }

  @Test
  void binaryDataIsNotText() {
    for (int length = 200; length < 9000; length += 37) {
      assertThat(Encodings.decode(Documents.noise(length))).isEmpty();
    }
    assertThat(Encodings.decode(new byte[4096])).isEmpty();
  }
}
