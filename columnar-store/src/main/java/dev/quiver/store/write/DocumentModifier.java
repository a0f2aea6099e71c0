package dev.quiver.store.write;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.NumberValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.store.BeforeWriteHook;
import dev.quiver.store.BeforeWriteHook.Operation;
import dev.quiver.store.CollectionSnapshot;
import dev.quiver.store.CollectionWriter;
import dev.quiver.store.StoreTransaction;
import dev.quiver.store.encoding.Names;
import dev.quiver.store.index.IndexRules;
import java.util.EnumSet;
import java.util.Set;
import org.jspecify.annotations.Nullable;

/**
 * Writes documents to one collection of a transaction by ArangoDB's rules. A write that fails has
 * changed nothing. It must be the collection's only writer in the transaction while it is in use.
 *
 * <p>A <em>selector</em> is a key, or an object with a {@code _key} and perhaps a {@code _rev}.
 */
public final class DocumentModifier {
  private static final Set<ErrorCode> REFUSALS =
      EnumSet.of(
          ErrorCode.CONFLICT,
          ErrorCode.DOCUMENT_NOT_FOUND,
          ErrorCode.UNIQUE_CONSTRAINT_VIOLATED,
          ErrorCode.DOCUMENT_KEY_BAD,
          ErrorCode.DOCUMENT_KEY_UNEXPECTED,
          ErrorCode.DOCUMENT_KEY_MISSING,
          ErrorCode.DOCUMENT_TYPE_INVALID,
          ErrorCode.INVALID_EDGE_ATTRIBUTE,
          ErrorCode.DOCUMENT_REV_BAD,
          ErrorCode.DOCUMENT_TOO_LARGE,
          ErrorCode.VALIDATION_FAILED,
          ErrorCode.TOO_MUCH_NESTING,
          ErrorCode.BAD_PARAMETER,
          ErrorCode.INVALID_ARITHMETIC_VALUE,
          ErrorCode.OUT_OF_KEYS);
  private static final Set<String> HEADERS = Set.of(Names.KEY, Names.ID, Names.REVISION);

  private final CollectionWriter writer;
  private final String collection;
  private final BeforeWriteHook hook;
  private final boolean indexed;

  /** Make a new one after any other write to the collection, or a savepoint's restore. */
  public DocumentModifier(StoreTransaction transaction, String name) {
    writer = transaction.writer(name);
    hook = transaction.beforeWriteHook(writer.state());
    indexed = IndexRules.guard(writer.state());
    collection = writer.state().name();
  }

  /** Whether a write failed for its document's sake, rather than for want of memory or disk. */
  public static boolean isRefusal(AqlException failure) {
    return REFUSALS.contains(failure.code());
  }

  public CollectionWriter writer() {
    return writer;
  }

  public WriteResult insert(Value given, WriteOptions options) {
    ObjectValue document = object(given);
    if (options.overwriteMode() != WriteOptions.OverwriteMode.CONFLICT
        && document.attribute(Names.KEY) instanceof StringValue(String key)
        && writer.contains(key)) {
      return options.overwriteMode().overwrites()
          ? overwrite(
              stored(key),
              document,
              options.overwriteMode() == WriteOptions.OverwriteMode.REPLACE,
              options)
          : new WriteResult(null, null);
    }
    return new WriteResult(
        null, writer.insert(document, made -> admit(Operation.INSERT, null, made, options)));
  }

  /** Merges the body into the selected document, or with {@code replace}, puts it in its place. */
  public WriteResult change(Value selector, Value body, boolean replace, WriteOptions options) {
    ObjectValue document = object(body);
    ObjectValue before = stored(key(selector));
    checkRevision(before, selector, options);
    return overwrite(before, document, replace, options);
  }

  /** As {@link #change}, for a live document that is at hand. The body's {@code _rev} counts. */
  public WriteResult changeFound(
      ObjectValue before, Value body, boolean replace, WriteOptions options) {
    checkRevision(before, object(body), options);
    return overwrite(before, object(body), replace, options);
  }

  /** Unless {@code readOld}, the result may lack the document, which then need not be read. */
  public WriteResult remove(Value selector, boolean readOld, WriteOptions options) {
    String key = key(selector);
    ObjectValue before = null;
    if (readOld || !options.ignoreRevs()) {
      before = stored(key);
      checkRevision(before, selector, options);
    }
    if (!writer.remove(key)) {
      throw notFound(key);
    }
    return new WriteResult(before, null);
  }

  private WriteResult overwrite(
      ObjectValue before, ObjectValue body, boolean replace, WriteOptions options) {
    if (isOutdated(body, before, options.versionAttribute())
        || (!replace && HEADERS.containsAll(body.shape().names()) && !hook.changesUpdates())) {
      return new WriteResult(before, before);
    }
    return new WriteResult(
        before,
        writer.replace(
            key(before),
            replace ? body : Patches.apply(before, body, options),
            made -> admit(replace ? Operation.REPLACE : Operation.UPDATE, before, made, options)));
  }

  private static boolean isOutdated(ObjectValue body, ObjectValue stored, String attribute) {
    return !attribute.isEmpty()
        && body.attribute(attribute) instanceof NumberValue given
        && stored.attribute(attribute) instanceof NumberValue known
        && Casts.toDouble(given) >= 0
        && Casts.toDouble(known) >= 0
        && Casts.toLong(given) <= Casts.toLong(known);
  }

  private ObjectValue admit(
      Operation operation, @Nullable ObjectValue before, ObjectValue made, WriteOptions options) {
    ObjectValue document =
        (options.skipDocumentValidation() ? hook.withoutValidation() : hook)
            .beforeWrite(operation, before, made);
    if (indexed) {
      CollectionSnapshot state = writer.state();
      IndexRules.checkWrite(state, document, before == null ? -1 : state.rowOf(key(before)));
    }
    return document;
  }

  private void checkRevision(ObjectValue stored, Value selector, WriteOptions options) {
    if (!options.ignoreRevs()
        && selector.attribute(Names.REVISION) instanceof StringValue expected
        && !expected.equals(stored.attribute(Names.REVISION))) {
      throw new AqlException(
          ErrorCode.CONFLICT,
          "conflict, _rev values do not match: "
              + collection
              + "/"
              + key(stored)
              + " has the revision "
              + stored.attribute(Names.REVISION));
    }
  }

  private ObjectValue stored(String key) {
    ObjectValue document = writer.find(key);
    if (document == null) {
      throw notFound(key);
    }
    return document;
  }

  private AqlException notFound(String key) {
    return new AqlException(
        ErrorCode.DOCUMENT_NOT_FOUND,
        "document not found: " + collection + " has no key " + Names.show(Value.of(key)));
  }

  /** The key that a selector or a document gives. */
  public static String key(Value selector) {
    if ((selector instanceof ObjectValue ? selector.attribute(Names.KEY) : selector)
        instanceof StringValue(String key)) {
      return key;
    }
    throw selector instanceof ObjectValue
        ? new AqlException(
            ErrorCode.DOCUMENT_KEY_MISSING,
            "missing document key: " + Names.show(selector) + " needs a string as its _key")
        : new AqlException(
            ErrorCode.DOCUMENT_TYPE_INVALID,
            "invalid document type: expected a key or an object with a _key, not "
                + Names.show(selector));
  }

  private static ObjectValue object(Value given) {
    if (given instanceof ObjectValue document) {
      return document;
    }
    throw new AqlException(
        ErrorCode.DOCUMENT_TYPE_INVALID,
        "invalid document type: expected an object, not " + Names.show(given));
  }
}
