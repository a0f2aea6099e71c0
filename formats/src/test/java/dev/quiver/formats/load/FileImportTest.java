package dev.quiver.formats.load;

import static dev.quiver.formats.load.Reads.documents;
import static dev.quiver.formats.load.Reads.failure;
import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.assertThatThrownBy;

import com.github.luben.zstd.Zstd;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.formats.input.AttributeType;
import dev.quiver.formats.input.CsvOptions;
import dev.quiver.formats.input.Mapping;
import dev.quiver.formats.input.ReadOptions;
import java.io.ByteArrayInputStream;
import java.io.IOException;
import java.io.OutputStream;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.Map;
import java.util.Set;
import java.util.zip.GZIPOutputStream;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class FileImportTest {
  @TempDir Path folder;

  private static ReadOptions mapped(Mapping mapping) {
    return new ReadOptions(null, null, CsvOptions.DEFAULT, mapping, false, null, null);
  }

  @Test
  void readsCompressedFilesOfAGlobAsOneTable() throws IOException {
    try (OutputStream out = new GZIPOutputStream(Files.newOutputStream(folder.resolve("a.part")))) {
      out.write("zip\n90210\n".getBytes(UTF_8));
    }
    Files.createDirectory(folder.resolve("b"));
    Files.write(folder.resolve("b/c.part"), Zstd.compress("zip\n02134\n".getBytes(UTF_8)));
    try (InputFiles files = new InputFiles()) {
      files.add(folder + "/**/*.part");
      assertThat(Reads.read(files, ReadOptions.DEFAULT, 10).documents())
          .containsExactly("{\"zip\":\"90210\"}", "{\"zip\":\"02134\"}");
      assertThatThrownBy(() -> files.add(folder + "/*.csv"))
          .hasMessageStartingWith("no file matches");
      assertThatThrownBy(() -> files.add(folder + "/x.csv"))
          .hasMessageEndingWith("x.csv: there is no such file");
    }
  }

  @Test
  void makesEdgesOfColumns() {
    Mapping mapping =
        new Mapping(
            Map.of("n", AttributeType.STRING),
            Map.of("_from", "a"),
            Map.of("b", "_to"),
            Set.of("x"),
            Map.of("_from", "v", "_to", "v"));
    String edge = "{'_from':'v/1','a':1,'_to':'w/2','n':'1.5'}";
    assertThat(documents("a,b,n,x\n1,w/2,1.5,0", mapped(mapping))).isEqualTo(edge);
    assertThat(documents("{\"a\":1,\"b\":\"w/2\",\"n\":1.5,\"x\":0}", mapped(mapping)))
        .isEqualTo(edge);
    assertThat(failure("a,b,n\n1,2,3".getBytes(UTF_8), mapped(mapping)))
        .isEqualTo("in, line 1: there is no column x; the columns are a, b, n");
  }

  @Test
  void aStatedTypeConvertsOrRefuses() {
    ReadOptions options =
        mapped(
            new Mapping(
                Map.of("n", AttributeType.NUMBER, "s", AttributeType.STRING),
                Map.of(),
                Map.of(),
                Set.of(),
                Map.of()));
    assertThat(documents("n,s\n02,1.50\n\"3\",\n", options))
        .isEqualTo("{'n':2,'s':'1.50'} {'n':3,'s':null}");
    assertThat(failure("n,s\n1,a\nNA,b".getBytes(UTF_8), options))
        .startsWith("in, line 3: n is \"NA\", which is not a number");
  }

  @Test
  void findsTheLineOfADocumentThatTheSinkRefused() {
    try (InputFiles files = new InputFiles()) {
      files.add("in", new ByteArrayInputStream("a\n1\n2\n3\n\n4\n".getBytes(UTF_8)));
      AqlException reason = new AqlException(ErrorCode.CONFLICT, "refused");
      assertThat(
              new FileImport(files, ReadOptions.DEFAULT, 1000).locate((_, _) -> {}, 0, 3, reason))
          .hasMessage("in, line 6: refused");
    }
  }
}
