package dev.quiver.tests.generated;

import java.util.List;
import java.util.function.Function;
import java.util.stream.Stream;

/** The text of a term, and what it mostly gives. Messy data makes that a hint, not a promise. */
record Sample(String text, Kind kind, List<Sample> members) {
  /** What a term is good for. */
  enum Kind {
    DOCUMENT,
    ITEM,
    KEY,
    NUMBER,
    STRING,
    BOOLEAN,
    ANY,
    NUMBERS,
    STRINGS,
    ITEMS,
    /** An array in no defined order. */
    BAG,
    /**
     * The group of an INTO. The members are the paths from an element to what it holds, such as
     * ".d".
     */
    GROUP,
    /** A group whose elements are in a defined order. */
    ORDERED_GROUP,
    /** A number that depends on how it was rounded, and so is only ever returned. */
    INEXACT
  }

  Sample(String text, Kind kind) {
    this(text, kind, List.of());
  }

  /** This, and the paths into it that {@link MessyDocuments} has. */
  Stream<Sample> withPaths() {
    Stream<Sample> paths =
        switch (kind) {
          case DOCUMENT ->
              Stream.of(
                      paths(Kind.KEY, "k", "k", "j", "id", "o.x"),
                      paths(Kind.NUMBER, "n", "n", "r", "k", "id"),
                      paths(Kind.STRING, "s", "s", "t", "o.y", "_key", "ref", "at"),
                      paths(Kind.BOOLEAN, "f"),
                      paths(Kind.ANY, "m", "m", "big", "o", "absent", "m.x", "_id"),
                      paths(Kind.NUMBERS, "nums", "items[*].k"),
                      paths(Kind.STRINGS, "tags"),
                      paths(Kind.ITEMS, "items"))
                  .flatMap(Function.identity());
          case ITEM ->
              Stream.of(
                      paths(Kind.KEY, "k"),
                      paths(Kind.NUMBER, "v"),
                      paths(Kind.STRING, "s"),
                      paths(Kind.NUMBERS, "nums"))
                  .flatMap(Function.identity());
          default -> Stream.empty();
        };
    return Stream.concat(Stream.of(this), paths);
  }

  private Stream<Sample> paths(Kind of, String... names) {
    return Stream.of(names).map(name -> new Sample(text + "." + name, of));
  }

  /** This, reached from {@code owner}. */
  Sample under(String owner) {
    return new Sample(owner + text, kind, members);
  }
}
