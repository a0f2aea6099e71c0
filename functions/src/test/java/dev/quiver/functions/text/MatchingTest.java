package dev.quiver.functions.text;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.util.List;
import java.util.Random;
import java.util.regex.Pattern;
import java.util.stream.Collectors;
import org.junit.jupiter.api.Test;

class MatchingTest {
  private final Random random = new Random(11);

  @Test
  void likeAgreesWithARegularExpression() {
    for (int attempt = 0; attempt < 20_000; attempt++) {
      String pattern = draw(5, "a", "É", "🥑", "%", "%", "_");
      String text = draw(attempt % 2 == 0 ? 6 : 30, "a", "A", "é", "É", "🥑", "\n");
      boolean ignoreCase = random.nextBoolean();
      boolean expected =
          Pattern.matches(
              (ignoreCase ? "(?siu)" : "(?s)") + pattern.replace("%", ".*").replace('_', '.'),
              text);
      byte[] padded = ("a" + text + "a").getBytes(UTF_8);
      LikePattern like = LikePattern.of(pattern, ignoreCase);
      assertThat(List.of(like.matches(text), like.matches(padded, 1, padded.length - 1)))
          .as("%s LIKE %s", text, pattern)
          .containsOnly(expected);
    }
  }

  @Test
  void longNeedlesAreFoundWhereTheJdkFindsThem() {
    for (int attempt = 0; attempt < 2_000; attempt++) {
      String needle = "ab".repeat(33) + draw(4, "a", "ab");
      String text = draw(8, "ab".repeat(20), "a", "ab");
      int from = random.nextInt(4);
      assertThat(new SubstringFinder(needle).find(text, from))
          .isEqualTo(text.indexOf(needle, from));
    }
  }

  @Test
  void aPatternIsCompiledOnce() {
    assertThat(Regex.of("a+", true))
        .isSameAs(Regex.of("a+", true))
        .isNotSameAs(Regex.of("a+", false));
    assertThat(LikePattern.of("a%", false)).isSameAs(LikePattern.of("a%", false));
  }

  private String draw(int most, String... parts) {
    return random
        .ints(random.nextInt(most + 1), 0, parts.length)
        .mapToObj(index -> parts[index])
        .collect(Collectors.joining());
  }
}
