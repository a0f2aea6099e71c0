package dev.quiver.server.console;

import static org.assertj.core.api.Assertions.assertThat;

import dev.quiver.engine.Database;
import dev.quiver.server.QuiverServer;
import dev.quiver.server.http.Account;
import dev.quiver.server.launch.ServerSettings;
import dev.quiver.server.launch.Service;
import dev.quiver.server.state.ServerLimits;
import java.io.IOException;
import java.net.URI;
import java.nio.file.Path;
import java.util.Arrays;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.AfterAll;
import org.junit.jupiter.api.AfterEach;
import org.junit.jupiter.api.BeforeEach;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;
import org.openqa.selenium.Keys;

/** The console as a user sees it, in Chromium. */
class ConsoleTest {
  private static final String MARKUP = "<script>window.ran=1</script><img src=x onerror=ran=1>";
  private static final String CHART = "Chart.getChart(document.querySelector('.chart canvas'))";

  @TempDir static Path folder;
  private static Browser browser;
  private Database database;
  private QuiverServer server;

  @BeforeEach
  void start() throws IOException {
    if (browser == null) {
      browser = new Browser(folder);
    }
    database = Database.inMemory();
    server = QuiverServer.start(database, 0);
  }

  @AfterEach
  void stop() {
    if (server != null) {
      List<String> errors = browser.errors();
      browser.open(URI.create("about:blank"));
      server.close();
      database.close();
      assertThat(errors).isEmpty();
    }
  }

  @AfterAll
  static void quit() {
    if (browser != null) {
      browser.close();
    }
  }

  @Test
  void importsAFileAndShowsAGroupingInEachView() throws IOException {
    open();
    drop("Sales 2026.csv", "city,amount\nOslo,2\nLima,5\nOslo,7\n");
    browser.awaitText(".import", "3 documents added to Sales_2026");
    browser.click("[data-name=Sales_2026] summary");
    browser.awaitText(".fact", "amountnumber");
    browser.awaitText(".fact", "_keyprimary");

    write("FOR s IN Sales_2026 FILTER s.amount > @least\n  COLLECT city = s");
    browser.press(".");
    browser.awaitText(".ace_autocomplete", "amount");
    browser.screenshot("completion");
    browser.press("ci");
    browser.await("one suggestion", () -> browser.texts(".ace_autocomplete .ace_line").size() == 1);
    browser.press(Keys.TAB);
    write(editorText() + " AGGREGATE total = SUM(s.amount)\n  RETURN {city, total}");
    browser.find("#parameters input").sendKeys("1");
    browser.pressControl(Keys.ENTER);
    browser.awaitText("#status", "2 rows");
    assertThat(browser.texts("[role=gridcell]")).containsExactly("Lima", "5", "Oslo", "9");
    assertThat(browser.texts("#editor .ace_keyword")).contains("FOR", "COLLECT");
    browser.click(".head .number button");
    browser.click(".head .number button");
    assertThat(browser.texts("[role=gridcell]")).containsExactly("Oslo", "9", "Lima", "5");

    browser.click("#tab-json");
    browser.awaitText(".json", "\"total\": 9");
    browser.screenshot("json");
    browser.press(Keys.ARROW_RIGHT);
    browser.find(".chart canvas");
    assertThat(browser.script("return " + CHART + ".data.labels"))
        .isEqualTo(List.of("Lima", "Oslo"));
    assertThat(browser.script("return " + CHART + ".data.datasets[0].data"))
        .isEqualTo(List.of(5L, 9L));
    browser.screenshot("bars");

    assertThat(download("csv")).content().isEqualToIgnoringNewLines("city,totalLima,5Oslo,9");
    assertThat(download("json")).content().contains("{\"city\":\"Oslo\",\"total\":9}");
    assertThat(database.load("copy", download("parquet")).created()).isEqualTo(2);

    browser.click("#tab-plan");
    browser.awaitText(".operator", "about 3 rows");
    browser.click("#profile");
    browser.find(".operator .time");
    assertThat(browser.texts(".operator b")).startsWith("3 rows").endsWith("2 rows");

    write("RETURN 1");
    browser.click("#open-history");
    browser.screenshot("history");
    browser.click("#history-list button");
    assertThat(editorText()).contains("COLLECT city = s.city AGGREGATE");

    drop("Sales 2026.csv", "city,amount\nOslo\n");
    browser.find("#import-exists");
    browser.screenshot("import");
    browser.click("#import .primary");
    browser.awaitText(".import .failure", "Sales 2026.csv, line 2");
  }

  @Test
  void loadsTheExampleAndExpandsATraversal() throws IOException {
    open();
    browser.screenshot("empty");
    browser.click("#load-example");
    browser.find(".suggestions");
    browser.screenshot("welcome");
    browser.click("[data-name=people] summary");
    browser.awaitText(".fact", "address.city");
    browser.click(".suggestions button");
    browser.find(".chart canvas");
    assertThat(browser.script("return " + CHART + ".data.datasets.map(each => each.label)"))
        .isEqualTo(List.of("books", "garden", "music", "tools"));
    browser.screenshot("lines");

    run("FOR v, e, p IN 1..2 OUTBOUND 'people/bruno' GRAPH 'social' RETURN p", "rows");
    browser.click("#tab-graph");
    browser.awaitText(".graph .size", "7 vertices, 7 edges");
    browser.find("[name=Vertex]").sendKeys("people/bruno");
    browser.awaitText("#inspector pre", "\"name\": \"Bruno\"");
    browser.click("#expand");
    browser.awaitText(".graph .size", "9 vertices, 9 edges");

    browser.click("[data-name=social] summary");
    browser.click("[data-name=social] button");
    browser.awaitText(".graph .size", "26 vertices");
    browser.screenshot("graph");
    write(
        "FOR p IN people FOR o IN orders FILTER o.customer == p._key\n"
            + "COLLECT city = p.address.city WITH COUNT INTO n SORT n RETURN {city, n}");
    browser.click("#profile");
    browser.awaitText(".operator", "5,000 rows");
    browser.screenshot("plan");
  }

  @Test
  void marksErrorsCancelsAndScrollsThroughManyRows() throws IOException {
    open();
    run("FOR i IN 1..3\n  RETURN LENGHT(i)", "Failed");
    browser.awaitText(".notice.error", "LENGHT");
    browser.find(".error-mark");
    assertThat(
            browser.script(
                "const {session} = ace.edit('editor');"
                    + " return session.getTextRange(Object.values(session.getMarkers(true))"
                    + ".find(each => each.clazz === 'error-mark').range)"))
        .isEqualTo("LENGHT");
    browser.screenshot("error");

    run("RETURN SLEEP(600)", "Running");
    browser.click("#cancel");
    browser.awaitText("#status", "Cancelled");

    run("FOR i IN 1..100000 RETURN {i, big: 9007199254740993, text: MD5(i)}", "100,000 rows");
    browser.find(".grid").sendKeys(Keys.END, Keys.ENTER);
    browser.awaitText("#inspector pre", "\"i\": 100000");
    assertThat(browser.texts("#row-99999 [role=gridcell]"))
        .startsWith("100000", "9007199254740993");
    assertThat(browser.texts(".rows .row")).hasSizeLessThan(60);
    browser.screenshot("table");
  }

  @Test
  void asksForThePasswordAndShowsMarkupAsText() throws IOException {
    database.catalog().createCollection("notes");
    database.query("INSERT {_key: 'a', name: @t, [@t]: 1} INTO notes", Map.of("t", MARKUP)).close();
    ServerSettings settings =
        new ServerSettings(
            ServerSettings.LOOPBACK,
            0,
            List.of(),
            new Account("root", "sesame"),
            null,
            false,
            null,
            null,
            null,
            ServerLimits.DEFAULT);
    try (Service secured = Service.start(database, settings)) {
      browser.open(secured.uri());
      browser.find("[name=password]").sendKeys("wrong", Keys.ENTER);
      browser.awaitText("#login-error", "Wrong user or password");
      browser.screenshot("login");
      browser.press("sesame", Keys.ENTER);
      browser.click("[data-name=notes] summary");
      browser.awaitText(".fact", MARKUP);

      run("FOR n IN notes RETURN MERGE(n, {edge: {_from: n._id, _to: n.name}})", "1 row");
      assertThat(browser.texts("[role=columnheader]")).contains(MARKUP);
      assertThat(browser.texts("[role=gridcell]")).contains(MARKUP);
      browser.click("[role=gridcell]");
      browser.awaitText("#inspector pre", MARKUP);
      browser.screenshot("markup");
      browser.click("#tab-json");
      browser.awaitText(".json", MARKUP);
      browser.click("#tab-graph");
      browser.awaitText("[name=Vertex]", MARKUP);
      run("FOR n IN notes RETURN FAIL(n.name)", "Failed");
      browser.awaitText(".notice", MARKUP);
      assertThat(browser.script("return [window.ran, document.querySelector('img[src=x]')]"))
          .isEqualTo(Arrays.asList(null, null));

      browser.click("#log-out");
      browser.find("[name=password]");
    }
  }

  private void open() {
    browser.open(server.uri());
    browser.find(".welcome");
  }

  private static void write(String query) {
    browser.script(
        "const editor = ace.edit('editor'); editor.setValue(arguments[0], 1); editor.focus()",
        query);
  }

  private static String editorText() {
    return (String) browser.script("return ace.edit('editor').getValue()");
  }

  private static void run(String query, String status) {
    browser.script("document.getElementById('status').textContent = ''");
    write(query);
    browser.pressControl(Keys.ENTER);
    browser.awaitText("#status", status);
  }

  private static void drop(String name, String content) {
    browser.script(
        """
        const dataTransfer = new DataTransfer();
        dataTransfer.items.add(new File([arguments[1]], arguments[0]));
        document.getElementById('panel').dispatchEvent(new DragEvent('drop', {dataTransfer}));
        """,
        name,
        content);
  }

  private static Path download(String format) {
    Path file = folder.resolve("result." + format);
    browser.click("#downloads [value=" + format + "]");
    browser.await(file.toString(), () -> file.toFile().length() > 0);
    return file;
  }
}
