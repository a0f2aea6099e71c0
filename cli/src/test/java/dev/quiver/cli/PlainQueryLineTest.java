package dev.quiver.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.cli.terminal.Console;
import java.io.InputStream;
import java.io.OutputStream;
import java.io.PrintWriter;
import java.io.Writer;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.ValueSource;

class PlainQueryLineTest {
  private static final Console CONSOLE =
      new Console(
          InputStream.nullInputStream(),
          OutputStream.nullOutputStream(),
          new PrintWriter(Writer.nullWriter()),
          false,
          false,
          80);

  @ParameterizedTest
  @ValueSource(
      strings = {
        "query|RETURN 1",
        "query|\"RETURN ${user.home}\"",
        "query|@file",
        "query||--read-only",
        "query|--load|a=x.csv|--attach|b=y=z|--load|c=-|RETURN 1|--db|some dir",
        "query|-f|-|--format|JsonL|-o|out",
        "query|--file|q.aql|--output|-|--load|\"a=b\"",
      })
  void fillsTheCommandAsPicocliDoes(String line) {
    String[] arguments = line.split("\\|", -1);
    Object expected =
        QuiverCommand.parser(CONSOLE, "query")
            .parseArgs(arguments)
            .subcommand()
            .commandSpec()
            .userObject();
    assertThat(PlainQueryLine.parse(CONSOLE, arguments))
        .usingRecursiveComparison()
        .ignoringFields("console")
        .isEqualTo(expected);
  }

  @ParameterizedTest
  @ValueSource(
      strings = {
        "explain|RETURN 1",
        "query|--help",
        "query|RETURN 1|RETURN 2",
        "query|--db|a|--db|b|RETURN 1",
        "query|-f|a|--file|b",
        "query|RETURN 1|--db",
        "query|--db|--load|a=b",
        "query|--format|xml|RETURN 1",
        "query|--load|a=x.csv|--delimiter|;|RETURN 1",
        "query|--|RETURN 1",
      })
  void leavesTheRestToPicocli(String line) {
    assertThat(PlainQueryLine.parse(CONSOLE, line.split("\\|", -1))).isNull();
  }
}
