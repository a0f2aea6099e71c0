package dev.quiver.bench.race;

import static java.nio.charset.StandardCharsets.UTF_8;

import java.io.IOException;
import java.sql.Array;
import java.sql.Connection;
import java.sql.DriverManager;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import org.jspecify.annotations.Nullable;

/**
 * What a Java user of DuckDB would write to ask one question. It prints each row as a JSON array.
 */
final class DuckDbProgram {
  private DuckDbProgram() {}

  public static void main(String[] arguments) throws SQLException, IOException {
    StringBuilder lines = new StringBuilder();
    try (Connection connection = DriverManager.getConnection("jdbc:duckdb:");
        Statement statement = connection.createStatement();
        ResultSet result = statement.executeQuery(arguments[0])) {
      Object[] row = new Object[result.getMetaData().getColumnCount()];
      while (result.next()) {
        for (int column = 0; column < row.length; column++) {
          row[column] = result.getObject(column + 1);
        }
        append(row, lines);
        lines.append('\n');
      }
    }
    System.out.write(lines.toString().getBytes(UTF_8));
    System.out.flush();
  }

  private static void append(@Nullable Object value, StringBuilder json) throws SQLException {
    if (value instanceof Array array) {
      append(array.getArray(), json);
    } else if (value instanceof Object[] elements) {
      json.append('[');
      for (int index = 0; index < elements.length; index++) {
        json.append(index == 0 ? "" : ",");
        append(elements[index], json);
      }
      json.append(']');
    } else if (value == null || value instanceof Number || value instanceof Boolean) {
      json.append(value);
    } else {
      json.append('"')
          .append(value.toString().replace("\\", "\\\\").replace("\"", "\\\""))
          .append('"');
    }
  }
}
