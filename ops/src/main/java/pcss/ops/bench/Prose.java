package pcss.ops.bench;

import java.util.SplittableRandom;

/** Made-up text whose words are as unevenly common as those of a language (Zipf's law). */
final class Prose {
  private static final int VOCABULARY = 50_000;

  private final String[] words = new String[VOCABULARY];

  Prose(SplittableRandom random) {
    for (int rank = 0; rank < VOCABULARY; rank++) {
      StringBuilder word = new StringBuilder();
      for (int syllables = rank < 50 ? 1 : random.nextInt(2, 5); syllables > 0; syllables--) {
        word.append("bcdfghjklmnprstvwz".charAt(random.nextInt(18)));
        word.append("aeiou".charAt(random.nextInt(5)));
      }
      words[rank] = word.toString();
    }
  }

  String word(SplittableRandom random) {
    return words[(int) Math.pow(VOCABULARY, random.nextDouble()) - 1];
  }

  String text(SplittableRandom random, int count) {
    StringBuilder text = new StringBuilder();
    for (int i = 1; i <= count; i++) {
      text.append(word(random)).append(i % 12 == 0 ? ".\n" : " ");
    }
    return text.toString();
  }
}
