package dev.quiver.bench.race;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.ArrayNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import java.nio.file.Path;
import java.sql.Array;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Matcher;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** DuckDB, in this process. */
final class DuckDb implements Contender, AutoCloseable {
  private static final Pattern FILE_NAME =
      Pattern.compile("'([\\w-]+\\.(?:csv|tbl|jsonl|parquet))'");

  private final Path folder;
  private final Connection connection;

  /** Opens a database file, or with an empty name one in memory. Input files lie in the folder. */
  DuckDb(Path folder, String database) throws SQLException {
    this.folder = folder;
    connection = DriverManager.getConnection("jdbc:duckdb:" + database);
  }

  void execute(List<String> statements) throws SQLException {
    for (String text : statements) {
      try (Statement statement = connection.createStatement()) {
        statement.execute(
            FILE_NAME
                .matcher(text)
                .replaceAll(
                    file ->
                        Matcher.quoteReplacement(
                            "'"
                                + folder.resolve(file.group(1)).toString().replace("'", "''")
                                + "'")));
      }
    }
  }

  @Override
  public Answer run(String query) throws SQLException {
    long started = System.nanoTime();
    List<JsonNode> rows = new ArrayList<>();
    try (Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(query)) {
      int width = result.getMetaData().getColumnCount();
      while (result.next()) {
        ArrayNode row = JsonNodeFactory.instance.arrayNode(width);
        for (int column = 1; column <= width; column++) {
          add(result.getObject(column), row);
        }
        rows.add(row);
      }
    }
    return new Answer(rows, (System.nanoTime() - started) / 1e6);
  }

  private static void add(@Nullable Object value, ArrayNode row) throws SQLException {
    switch (value) {
      case null -> row.addNull();
      case Boolean truth -> row.add(truth);
      case Number number -> row.add(number.doubleValue());
      case Array array -> {
        ArrayNode list = row.addArray();
        for (Object element : (Object[]) array.getArray()) {
          add(element, list);
        }
      }
      default -> row.add(value.toString());
    }
  }

  @Override
  public void close() {
    try {
      connection.close();
    } catch (SQLException e) {
      throw new IllegalStateException(e);
    }
  }
}
