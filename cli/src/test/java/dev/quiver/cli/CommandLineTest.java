package dev.quiver.cli;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.cli.terminal.Console;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Set;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

class CommandLineTest {
  private static final String ORDERS = "orders=../examples/orders.csv";
  @TempDir Path folder;

  @Test
  void aTableShowsTheStartOfAHugeValue() {
    String query = "RETURN {all: (FOR i IN 1..200000 RETURN i), last: 'end'}";
    assertThat(CommandRun.of("query", "--format", "table", query).lines().get(3))
        .startsWith("│ [1,2,3,")
        .endsWith(",99999,\"…\"] │ end  │");
  }

  @Test
  void everyCommandHasHelp() {
    Set<String> commands = QuiverCommand.parser(Console.system(), "").getSubcommands().keySet();
    assertThat(commands).contains("query", "shell", "import");
    for (String command : commands) {
      assertThat(CommandRun.of("--help").out()).contains("  " + command + " ");
      assertThat(CommandRun.of("help", command).lines())
          .isEqualTo(CommandRun.of(command, "--help").lines())
          .isNotEmpty();
    }
    assertThat(CommandRun.of("--version").lines()).singleElement().asString().startsWith("quiver ");
    assertThat(CommandRun.of("completion").out())
        .contains("complete -F", "--from-collection-prefix");
  }

  @Test
  void aGraphKeepsItsCollections(@TempDir Path parent) {
    String db = "--db=" + parent.resolve("db");
    assertThat(CommandRun.of("graph", "create", db, "g", "e:v:v").status()).isZero();
    assertThat(CommandRun.of("collection", "drop", db, "e").failure())
        .contains("1942", "graph 'g'");
    assertThat(CommandRun.of("collection", "drop", db, "v").failure()).contains("1942");
    assertThat(CommandRun.of("graph", "drop", db, "g").status()).isZero();
    assertThat(CommandRun.of("collection", "drop", db, "e").status()).isZero();
  }

  @Test
  void aWrongCommandLineIsNamed() {
    assertThat(CommandRun.of().status()).isEqualTo(2);
    assertThat(CommandRun.of("qery").failure()).contains("Did you mean", "query");
    assertThat(CommandRun.of("query", "--max-rows=-1", "RETURN 1").failure()).contains("negative");
    assertThat(CommandRun.of("query").failure()).contains("a query or -f FILE");
    assertThat(CommandRun.of("query", "--load", "x.csv", "RETURN 1").failure())
        .contains("NAME=FILE");
    assertThat(CommandRun.of("query", "--load", "x=none.csv", "RETURN 1").failure())
        .contains("none.csv: there is no such file");
    assertThat(
            CommandRun.of("query", "--load", ORDERS, "--from=id", "--to=id", "RETURN COUNT(orders)")
                .failure())
        .contains("line 2", "--from-collection-prefix");
    assertThat(
            CommandRun.of("query", "--load", ORDERS, "--encoding", "klingon", "RETURN 1").failure())
        .contains("'klingon' is not an encoding");
    assertThat(CommandRun.of("query", "--bind", "a=text", "RETURN @a").failure())
        .contains("'a=\"text\"'");
    assertThat(CommandRun.of("export", "--load", ORDERS, "other").failure())
        .contains("1203", "other")
        .doesNotContain("FOR");
  }

  @Test
  void readsTheQueryFromAFileAndBindsValues() throws IOException {
    Path query =
        Files.writeString(
            folder.resolve("q.aql"), "\uFEFFFOR o IN @@c FILTER o.id IN @ids RETURN o.amount");
    assertThat(
            CommandRun.of(
                    "query",
                    "--load",
                    ORDERS,
                    "--bind",
                    "@c=orders",
                    "--bind",
                    "ids=[1,2]",
                    "--format",
                    "json",
                    "-f",
                    query)
                .out())
        .isEqualToIgnoringWhitespace("[120.5,35]");
    assertThat(CommandRun.fed("RETURN 1 / 0", "query", "-f", "-"))
        .isEqualTo(new CommandRun(0, "null\n", "warning 1562: division by zero\n"));
    assertThat(CommandRun.of("explain", "--load", ORDERS, "FOR o IN orders RETURN o").out())
        .contains("orders");
  }

  @Test
  void optionsBelongToTheLoadBeforeThem() {
    assertThat(
            CommandRun.of(
                    "query",
                    "--load",
                    ORDERS,
                    "--datatype",
                    "id=string",
                    "--datatype",
                    "items=string",
                    "--load",
                    "b=../examples/orders.csv",
                    "--translate",
                    "id=n",
                    "--load",
                    "c=../examples/orders.csv",
                    "--datatype",
                    "amount=string",
                    "FOR a IN orders FOR b IN b FOR c IN c FILTER a.id == '1' AND b.n == 2 AND c.id"
                        + " == 3 RETURN [a.items, a.amount, b.items, c.amount]")
                .lines())
        .containsExactly("[\"3\",120.5,1,\"260\"]");
  }

  @Test
  void aTableFitsTheTerminalWithWideCharacters() {
    assertThat(
            CommandRun.onTerminal(
                    20,
                    "query",
                    "FOR s IN ['東京都千代田区丸の内', 'a\\nb'] RETURN {s, n: 7, more: 'left out'}")
                .lines())
        .containsExactly(
            "┌──────────────┬───┐",
            "│ s            │ n │",
            "├──────────────┼───┤",
            "│ 東京都千代…  │ 7 │",
            "│ a\\nb         │ 7 │",
            "└──────────────┴───┘",
            "2 rows; 2 of 3 columns fit");
  }

  @Test
  void describesNestedPaths() {
    assertThat(
            CommandRun.fed(
                    "{\"a\":[{\"b\":1},{\"b\":\"x\"},{\"b\":2},{}]}", "describe", "--load", "c=-")
                .lines())
        .contains("{\"path\":\"a[*].b\",\"types\":{\"number\":2,\"string\":1},\"nullShare\":0.25}");
  }

  @Test
  void anImportIsWholeOrNothingUnlessToldToSkip() {
    String broken = "_key,n\na,1\nb\nc,3\n";
    assertThat(CommandRun.fed(broken, "import", "--db", folder, "c", "-").failure())
        .contains("standard input, line 3");
    assertThat(CommandRun.of("export", "--db", folder, "c").failure()).contains("1203");
    assertThat(CommandRun.fed(broken, "import", "--db", folder, "c", "-", "--skip-errors").err())
        .contains("line 3", "skipped 1 broken row", "imported 2 documents");
    assertThat(CommandRun.fed("_key,m\nd,1\na,9\n", "import", "--db", folder, "c", "-").failure())
        .contains("1210", "line 3");
    CommandRun.fed("_key,m\na,9\n", "import", "--db", folder, "c", "-", "--on-duplicate", "update")
        .lines();
    CommandRun.fed("_key,m\nc,8\n", "import", "--db", folder, "c", "-", "--on-duplicate", "replace")
        .lines();
    CommandRun.fed("_key,m\nc,7\n", "import", "--db", folder, "c", "-", "--on-duplicate", "ignore")
        .lines();
    assertThat(
            CommandRun.of("query", "--db", folder, "FOR d IN c SORT d._key RETURN [d.n, d.m]")
                .lines())
        .containsExactly("[1,9]", "[null,8]");
  }

  @Test
  void everyFormatComesBack() {
    String all = "FOR o IN orders RETURN UNSET(o, '_id', '_rev')";
    List<String> expected = CommandRun.of("query", "--load", ORDERS, all).lines();
    for (String ending : List.of("json", "jsonl.gz", "csv.zst", "tsv", "parquet", "arrow")) {
      Path file = folder.resolve("orders." + ending);
      assertThat(CommandRun.of("export", "--load", ORDERS, "orders", file).err())
          .contains("wrote 12 rows");
      assertThat(CommandRun.of("query", "--load", "orders=" + file, all).lines())
          .as(ending)
          .isEqualTo(expected);
    }
  }

  @Test
  void aFailedQueryLeavesItsTarget() throws IOException {
    Path file = Files.writeString(folder.resolve("kept.jsonl"), "before");
    assertThat(
            CommandRun.of(
                    "query", "-o", file, "FOR i IN 1..99999 RETURN i < 90000 ? i : FAIL('late')")
                .failure())
        .contains("late");
    assertThat(file).hasContent("before");
    assertThat(folder.toFile().list()).containsExactly("kept.jsonl");
  }

  @Test
  void aScriptStopsAtItsFirstFailure() {
    CommandRun script =
        CommandRun.fed(".bind a=2\nRETURN\n';'; RETURN @a;\nRETURN nothing;\nRETURN 3;\n", "shell");
    assertThat(script.out()).isEqualTo("\";\"\n2\n");
    assertThat(script.status()).isEqualTo(1);
  }

  @Test
  void restoresADump() throws IOException {
    Path dump = Files.createDirectory(folder.resolve("dump"));
    Map<String, String> files =
        Map.of(
            "odd.view.json",
            "{'name':'odd','type':'unknown'}",
            "v.structure.json",
            "{'parameters':{'name':'v','type':2,'computedValues':[{'name':'twice','expression':'RETURN"
                + " 2 * @doc.n','overwrite':true}]},'indexes':[{'id':'7','type':'persistent','fields':['n'],'unique':true}]}",
            "v.data.json",
            "{'_key':'a','_id':'v/a','_rev':'_x','n':1}\n{'_key':'b','n':2}\n",
            "e.structure.json",
            "{'parameters':{'name':'e','type':3},'indexes':[]}",
            "e.data.json",
            """
            {'type':2300,'data':{'_key':'1','_from':'v/a','_to':'v/b'}}
            {'type':2300,'data':{'_key':'2','_from':'v/a','_to':'v/a'}}
            {'type':2302,'key':'2'}
            """,
            "_graphs.structure.json",
            "{'parameters':{'name':'_graphs','type':2}}",
            "_graphs.data.json",
            "{'_key':'g','edgeDefinitions':[{'collection':'e','from':['v'],'to':['v']}],'orphanCollections':[]}\n");
    for (Map.Entry<String, String> file : files.entrySet()) {
      Files.writeString(dump.resolve(file.getKey()), file.getValue().replace('\'', '"'));
    }
    Path database = folder.resolve("db");
    assertThat(CommandRun.of("import", "--db", database, dump).err())
        .startsWith("note: view 'odd' was not restored")
        .endsWith("imported 3 documents\n");
    assertThat(
            CommandRun.of("query", "--db", database, "FOR v IN OUTBOUND 'v/a' GRAPH 'g' RETURN v.n")
                .lines())
        .containsExactly("2");
    assertThat(CommandRun.of("query", "--db", database, "INSERT {n: 2} INTO v").failure())
        .contains("1210");
    assertThat(
            CommandRun.of("query", "--db", database, "INSERT {n: 4} INTO v RETURN NEW.twice")
                .lines())
        .containsExactly("8");
  }

  @Test
  void tellsOfAnOwnIdOrTakesItAsTheKey() {
    String query = "FOR d IN t RETURN d._id";
    for (String id : List.of("{\"$oid\":\"65f1\"}", "\"65f1\"", "\"old/65f1\"")) {
      String file = "{\"_id\":" + id + "}";
      assertThat(CommandRun.fed(file, "query", "--load", "t=-", query).err()).contains("--key _id");
      CommandRun keyed = CommandRun.fed(file, "query", "--load", "t=-", "--key", "_id", query);
      assertThat(keyed.lines()).containsExactly("\"t/65f1\"");
      assertThat(keyed.err()).isEmpty();
    }
    assertThat(CommandRun.fed("_id,_key\nold/a,a\n,b", "query", "--load", "t=-", query).err())
        .isEmpty();
    assertThat(CommandRun.fed("_id,_key\nold/a,a\nx,b", "query", "--load", "t=-", query).err())
        .contains("own _id");
  }

  @Test
  void tellsOnceOfApostrophes() {
    String query = "FOR s IN ['=1', '-x', 'y'] RETURN {s}";
    assertThat(CommandRun.of("query", "--format", "csv", query).err().lines())
        .singleElement()
        .asString()
        .contains("2 cells", "--raw");
    assertThat(CommandRun.of("query", "--format", "csv", "--raw", query).err()).isEmpty();
  }
}
