package dev.quiver.tests.conformance;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.tests.harness.EmbeddedDatabase;
import dev.quiver.tests.harness.EngineMode;
import dev.quiver.tests.harness.Resources;
import java.io.IOException;
import org.junit.jupiter.api.Test;

/** Cases whose answers a model derived from the ArangoDB test that each names as its basis. */
class DerivedCasesTest {
  @Test
  void allHold() throws IOException {
    assertThat(
            Corpus.failures(
                Resources.path("derived"),
                "arangodb",
                () -> new EmbeddedDatabase(EngineMode.DEFAULT)))
        .isEmpty();
  }
}
