package dev.quiver.core.value;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.Arrays;
import java.util.List;
import java.util.Random;
import org.junit.jupiter.api.Test;

class Utf8Test {
  private static final int[] UNITS = {
    0, 'a', 0x7F, 0x80, 0x8F, 0x90, 0x9F, 0xA0, 0xBF, 0xC0, 0xC1, 0xC2, 0xD0, 0xDF, 0xE0, 0xED,
    0xEF, 0xF0, 0xF4, 0xF5, 0xFF
  };

  @Test
  void agreesWithJavasDecoderWhereverAFaultLies() {
    Random random = new Random(1);
    int valid = 0;
    for (int round = 0; round < 50_000; round++) {
      StringBuilder text = new StringBuilder();
      for (int count = random.nextInt(14); count > 0; count--) {
        text.append(
            List.of("a", "é", "ж", "ж", round % 4 == 0 ? "€" : "b", round % 8 == 0 ? "😀" : "c")
                .get(random.nextInt(6)));
      }
      byte[] bytes = Arrays.copyOf(text.toString().getBytes(UTF_8), 64);
      int end = random.nextInt(30);
      int start = random.nextInt(Math.min(end, 2) + 1);
      for (int faults = random.nextInt(3); faults > 0; faults--) {
        bytes[random.nextInt(30)] = (byte) UNITS[random.nextInt(UNITS.length)];
      }
      boolean expected = decodes(bytes, start, end);
      valid += expected ? 1 : 0;
      assertThat(Utf8.isValid(bytes, start, end)).isEqualTo(expected);
      assertThat(Utf8.isValid(Arrays.copyOf(bytes, end), start, end)).isEqualTo(expected);
    }
    assertThat(valid).isBetween(10_000, 40_000);
  }

  private static boolean decodes(byte[] bytes, int start, int end) {
    try {
      UTF_8.newDecoder().decode(ByteBuffer.wrap(bytes, start, end - start));
      return true;
    } catch (CharacterCodingException _) {
      return false;
    }
  }
}
