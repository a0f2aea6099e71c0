package dev.quiver.formats.input;

import java.io.IOException;
import java.util.HashSet;
import java.util.List;
import java.util.Set;

/** The names of a struct's fields, which Parquet and Arrow let repeat and an object does not. */
public final class StructFieldNames {
  private StructFieldNames() {}

  public static void requireDistinct(List<String> names) throws IOException {
    Set<String> seen = new HashSet<>();
    for (String name : names) {
      if (!seen.add(name)) {
        throw new IOException(
            "two of its columns are named '" + name + "', so one of them would be lost");
      }
    }
  }
}
