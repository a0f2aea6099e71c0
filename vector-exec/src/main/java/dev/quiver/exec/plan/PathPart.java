package dev.quiver.exec.plan;

/**
 * Something that can be read of a path without building the rest.
 *
 * @param position for a vertex or an edge, as an array index: negative ones count from the end
 */
public record PathPart(Kind kind, int position) {
  public static final PathPart LAST_VERTEX = new PathPart(Kind.VERTEX, -1);
  public static final PathPart LAST_EDGE = new PathPart(Kind.EDGE, -1);

  public static final PathPart LAST_NAME = new PathPart(Kind.NAME, -1);

  /** What is read. */
  public enum Kind {
    VERTEX,
    EDGE,
    /** The id by which edges name a vertex, which a dangling one has too. */
    NAME,
    VERTICES,
    EDGES,
    /** The sum of weights up to each vertex. */
    WEIGHTS,
    /** The sum of all weights. */
    WEIGHT,
    /** The number of edges. */
    LENGTH
  }

  public PathPart(Kind kind) {
    this(kind, 0);
  }

  /** Whether it is an array with an element for each step. */
  public boolean isList() {
    return kind == Kind.VERTICES || kind == Kind.EDGES || kind == Kind.WEIGHTS;
  }
}
