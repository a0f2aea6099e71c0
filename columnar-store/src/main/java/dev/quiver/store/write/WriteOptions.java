package dev.quiver.store.write;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;

/**
 * ArangoDB's options for writing one document.
 *
 * @param overwriteMode what an insert does if its key is taken
 * @param keepNull whether an update stores nulls, rather than removing those attributes
 * @param mergeObjects whether an update merges nested objects, rather than replacing them
 * @param ignoreRevs whether a given {@code _rev} may differ from the stored one
 * @param versionAttribute a number that must grow for a document to be overwritten; empty for none
 * @param skipDocumentValidation whether the collection's schema is left unchecked
 */
public record WriteOptions(
    OverwriteMode overwriteMode,
    boolean keepNull,
    boolean mergeObjects,
    boolean ignoreRevs,
    String versionAttribute,
    boolean waitForSync,
    boolean skipDocumentValidation) {
  public static final WriteOptions DEFAULT = of(ObjectValue.EMPTY);

  /** What an insert does if its key is taken. */
  public enum OverwriteMode {
    CONFLICT,
    IGNORE,
    UPDATE,
    REPLACE;

    public boolean overwrites() {
      return this == UPDATE || this == REPLACE;
    }
  }

  /** Reads the options by their names in AQL and HTTP. Other attributes are ignored. */
  public static WriteOptions of(ObjectValue options) {
    return new WriteOptions(
        mode(options),
        flag(options, "keepNull", true),
        flag(options, "mergeObjects", true),
        flag(options, "ignoreRevs", true),
        Casts.toText(options.attribute("versionAttribute")),
        flag(options, "waitForSync", false),
        flag(options, "skipDocumentValidation", false));
  }

  private static boolean flag(ObjectValue options, String name, boolean otherwise) {
    return options.has(name) ? Casts.toBoolean(options.attribute(name)) : otherwise;
  }

  private static OverwriteMode mode(ObjectValue options) {
    Value mode = options.attribute("overwriteMode");
    return switch (Casts.toText(mode)) {
      case "" -> flag(options, "overwrite", false) ? OverwriteMode.REPLACE : OverwriteMode.CONFLICT;
      case "conflict" -> OverwriteMode.CONFLICT;
      case "ignore" -> OverwriteMode.IGNORE;
      case "update" -> OverwriteMode.UPDATE;
      case "replace" -> OverwriteMode.REPLACE;
      default ->
          throw new AqlException(
              ErrorCode.BAD_PARAMETER,
              "overwriteMode is \"conflict\", \"ignore\", \"update\" or \"replace\", not " + mode);
    };
  }
}
