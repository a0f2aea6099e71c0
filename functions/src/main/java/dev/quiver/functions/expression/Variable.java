package dev.quiver.functions.expression;

/** A column of a plan. The id is unique within a query; the name is for people. */
public record Variable(int id, String name) {
  @Override
  public String toString() {
    return name;
  }
}
