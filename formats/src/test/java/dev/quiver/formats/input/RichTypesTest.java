package dev.quiver.formats.input;

import static org.assertj.core.api.Assertions.assertThat;

import java.util.Random;
import org.junit.jupiter.api.Test;

class RichTypesTest {
  @Test
  void aFloatBecomesTheDecimalThatJavaPrints() {
    Random random = new Random(1);
    for (int round = 0; round < 300_000; round++) {
      float number =
          round % 2 == 0
              ? Float.intBitsToFloat(random.nextInt())
              : (float) (random.nextInt(20_000_000) / Math.pow(10, random.nextInt(11)));
      assertThat((Object) RichTypes.shortestDecimal(number))
          .isEqualTo(Double.parseDouble(Float.toString(number)));
    }
  }
}
