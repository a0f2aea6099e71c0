package dev.quiver.exec.spill;

import java.util.List;

/** What follows in a spilled batch: a vector of some kind, or a boxed value of some type. */
enum SpillTag {
  NULL,
  BOOLEAN,
  LONG,
  DOUBLE,
  STRING,
  TEMPORAL,
  LIST,
  STRUCT,
  CONSTANT,
  DICTIONARY,
  REFERENCE,
  VARIANT,
  BOXED;

  /** A tag is written as its position here. */
  static final List<SpillTag> ALL = List.of(values());
}
