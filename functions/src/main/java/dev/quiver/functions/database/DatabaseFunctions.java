package dev.quiver.functions.database;

import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.ArrayValue;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Shape;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.functions.AqlFunction;
import dev.quiver.functions.FunctionCatalog;
import dev.quiver.functions.FunctionContext;
import dev.quiver.functions.FunctionFamily;
import dev.quiver.functions.FunctionInvocation;
import dev.quiver.functions.ScalarFunction.Purity;
import dev.quiver.functions.TypedKernel;
import dev.quiver.functions.date.IsoDates;
import java.util.ArrayList;
import java.util.List;
import java.util.Optional;
import java.util.regex.Pattern;

/** Functions on documents' identities, collections and the database. */
final class DatabaseFunctions implements FunctionFamily {
  private static final Pattern KEY = Pattern.compile("[\\w\\-:.@()+,=;$!*'%]{1,254}");
  private static final Shape IDENTIFIER = Shape.of("collection", "key");
  private static final Shape COLLECTION = Shape.of("_id", "name");
  private static final Shape REVISION = Shape.of("date", "count");

  /** A revision spells a clock reading in base 64: milliseconds, then a counter. */
  private static final String REVISION_DIGITS =
      "-_ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789";

  private static final int REVISION_LENGTH = 11;
  private static final int REVISION_COUNTER_BITS = 20;

  private DatabaseFunctions() {}

  @AqlFunction(
      name = "DOCUMENT",
      kernel = TypedKernel.DOCUMENT,
      summary =
          "The document with an identifier, or with a key or identifier in a collection; null if"
              + " there is none. For an array of them, the documents found.",
      example = "DOCUMENT('users/nobody')",
      purity = Purity.STABLE,
      collectionNames = 0)
  static Value document(FunctionInvocation call, Value collectionOrId, Optional<Value> key) {
    String collection =
        key.isPresent() ? call.expect(StringValue.class, collectionOrId).value() : "";
    Value wanted = key.orElse(collectionOrId);
    if (!(wanted instanceof ArrayValue array)) {
      return find(call, collection, wanted);
    }
    List<Value> found = new ArrayList<>();
    for (Value element : array.elements()) {
      call.context().checkCancelled();
      found.add(find(call, collection, element));
    }
    found.removeIf(Value::isNull);
    return new ArrayValue(found);
  }

  @AqlFunction(
      name = "PREGEL_RESULT",
      summary =
          "The result of a [graph job](graphs.md#jobs) for each vertex, once the job has ended.",
      example = "PREGEL_RESULT('1')",
      purity = Purity.STABLE)
  static Value pregelResult(FunctionInvocation call, String job, Optional<Value> withId) {
    List<Value> rows = call.context().database().jobResult(job, call.context()::checkCancelled);
    if (rows.isEmpty() || Casts.toBoolean(withId.orElse(Value.NULL))) {
      return new ArrayValue(rows);
    }
    Shape full = ((ObjectValue) rows.getFirst()).shape();
    Shape shape = new Shape(full.names().stream().filter(name -> !name.equals("_id")).toList());
    return new ArrayValue(
        rows.stream()
            .<Value>map(
                row -> new ObjectValue(shape, shape.names().stream().map(row::attribute).toList()))
            .toList());
  }

  @AqlFunction(
      name = "COLLECTION_COUNT",
      summary = "The number of documents in a collection.",
      example = "COLLECTION_COUNT('users')",
      purity = Purity.STABLE,
      collectionNames = 0)
  static long collectionCount(FunctionInvocation call, Value collection) {
    if (!(collection instanceof StringValue(String name))) {
      throw call.fail(
          ErrorCode.FUNCTION_ARGUMENT_TYPE_MISMATCH, "a collection name must be a string");
    }
    long count = call.context().database().count(name);
    if (count < 0) {
      throw call.fail(ErrorCode.DATA_SOURCE_NOT_FOUND, "collection or view not found: " + name);
    }
    return count;
  }

  @AqlFunction(
      name = "COLLECTIONS",
      summary =
          "The collections by name, as objects with `name` and `_id`, which can stand for the"
              + " name.",
      example = "COLLECTIONS()[*].name",
      purity = Purity.STABLE)
  static Value collections(FunctionContext context) {
    return new ArrayValue(
        context.database().collectionNames().stream()
            .sorted()
            .<Value>map(
                name ->
                    ObjectValue.of(
                        COLLECTION,
                        Value.of(context.database().collectionId(name)),
                        Value.of(name)))
            .toList());
  }

  @AqlFunction(
      name = "SCHEMA_GET",
      summary = "The schema of a collection, or null.",
      example = "SCHEMA_GET('users')",
      purity = Purity.STABLE,
      collectionNames = 0)
  static Value schema(FunctionInvocation call, Value collection) {
    return call.context().database().schema(existing(call, collection));
  }

  @AqlFunction(
      name = "SHARD_ID",
      summary = "The collection's name, as it has no shards.",
      example = "SHARD_ID('users', {_key: 'ada'})",
      purity = Purity.STABLE,
      collectionNames = 0)
  static String shardId(FunctionInvocation call, Value collection, Value shardKeys) {
    if (!(shardKeys instanceof ObjectValue)) {
      throw call.fail(ErrorCode.BAD_PARAMETER, "the shard keys must be an object");
    }
    return existing(call, collection);
  }

  @AqlFunction(
      name = "CURRENT_DATABASE",
      summary = "The name of the database.",
      example = "CURRENT_DATABASE()",
      purity = Purity.STABLE)
  static String currentDatabase(FunctionContext context) {
    return context.database().name();
  }

  @AqlFunction(
      name = "CURRENT_USER",
      summary = "The name of the user; null where nobody logs in.",
      example = "CURRENT_USER()",
      purity = Purity.STABLE)
  static Value currentUser(FunctionContext context) {
    return context.database().user();
  }

  @AqlFunction(
      name = "VERSION",
      summary = "The version of ArangoDB whose language Quiver speaks.",
      example = "VERSION()")
  static String version() {
    return FunctionCatalog.ARANGODB_VERSION;
  }

  @AqlFunction(
      name = "CHECK_DOCUMENT",
      summary = "Whether a value is an object. No object here can have a name twice.",
      example = "CHECK_DOCUMENT({a: 1})")
  static boolean checkDocument(Value value) {
    return value instanceof ObjectValue;
  }

  @AqlFunction(
      name = "IS_KEY",
      summary = "Whether a value is a string that may be a document's key.",
      example = "IS_KEY('a b')")
  static boolean isKey(Value value) {
    return value instanceof StringValue(String text) && KEY.matcher(text).matches();
  }

  @AqlFunction(
      name = "PARSE_IDENTIFIER",
      summary = "The collection and key of an identifier, or of a document's `_id`.",
      example = "PARSE_IDENTIFIER('users/ada')")
  static Value parseIdentifier(FunctionInvocation call, Value idOrDocument) {
    String id = identifier(call, idOrDocument);
    int slash = id.indexOf('/');
    if (id.lastIndexOf('/') != slash) {
      throw call.reject("an identifier has only one slash");
    }
    return ObjectValue.of(
        IDENTIFIER, Value.of(id.substring(0, slash)), Value.of(id.substring(slash + 1)));
  }

  @AqlFunction(
      name = "PARSE_COLLECTION",
      summary = "The collection of an identifier, or of a document's `_id`.",
      example = "PARSE_COLLECTION('users/ada')")
  static Value parseCollection(FunctionInvocation call, Value idOrDocument) {
    return parseIdentifier(call, idOrDocument).attribute("collection");
  }

  @AqlFunction(
      name = "PARSE_KEY",
      summary = "The key of an identifier, or of a document's `_id`.",
      example = "PARSE_KEY({_id: 'users/ada'})")
  static Value parseKey(FunctionInvocation call, Value idOrDocument) {
    return parseIdentifier(call, idOrDocument).attribute("key");
  }

  @AqlFunction(
      name = "IS_SAME_COLLECTION",
      kernel = TypedKernel.IS_SAME_COLLECTION,
      summary = "Whether an identifier, or a document's `_id`, names this collection.",
      example = "IS_SAME_COLLECTION('users', 'users/ada')",
      collectionNames = 0)
  static boolean isSameCollection(FunctionInvocation call, Value collection, Value idOrDocument) {
    return collectionOf(call, collection).equals(collectionOf(call, idOrDocument));
  }

  @AqlFunction(
      name = "DECODE_REV",
      summary = "The time and counter in a revision string of ArangoDB's.",
      example = "DECODE_REV('_YU0HOEG--_')")
  static Value decodeRevision(FunctionInvocation call, StringValue revision) {
    String text = revision.value();
    if (text.isEmpty()
        || text.length() > REVISION_LENGTH
        || text.chars().anyMatch(digit -> REVISION_DIGITS.indexOf(digit) < 0)) {
      throw call.reject("not a revision");
    }
    long clock = 0;
    for (int index = 0; index < text.length(); index++) {
      clock = clock * REVISION_DIGITS.length() + REVISION_DIGITS.indexOf(text.charAt(index));
    }
    if (clock == 0) {
      throw call.reject("not a revision");
    }
    return ObjectValue.of(
        REVISION,
        Value.of(IsoDates.format(clock >>> REVISION_COUNTER_BITS)),
        Value.of(clock & ((1L << REVISION_COUNTER_BITS) - 1)));
  }

  private static String collectionOf(FunctionInvocation call, Value nameOrIdOrDocument) {
    String text =
        nameOrIdOrDocument instanceof StringValue(String given)
            ? given
            : identifier(call, nameOrIdOrDocument);
    String name = text.contains("/") ? text.substring(0, text.indexOf('/')) : text;
    if (name.isEmpty()) {
      throw call.reject("the collection name is empty");
    }
    return name;
  }

  private static String existing(FunctionInvocation call, Value collection) {
    if (!(collection instanceof StringValue)) {
      throw call.fail(ErrorCode.BAD_PARAMETER, "a collection name must be a string");
    }
    collectionCount(call, collection);
    return Casts.toText(collection);
  }

  private static String identifier(FunctionInvocation call, Value idOrDocument) {
    if ((idOrDocument instanceof ObjectValue ? idOrDocument.attribute("_id") : idOrDocument)
            instanceof StringValue(String id)
        && id.contains("/")) {
      return id;
    }
    throw call.reject(
        "expected an identifier such as 'users/ada', or a document with one as its _id");
  }

  /** The collection is empty if only the identifier can tell it. */
  private static Value find(FunctionInvocation call, String collection, Value keyOrId) {
    if (!(keyOrId instanceof StringValue(String text))) {
      return Value.NULL;
    }
    int slash = text.indexOf('/');
    String owner = slash < 0 ? collection : text.substring(0, slash);
    return owner.isEmpty() || !(collection.isEmpty() || collection.equals(owner))
        ? Value.NULL
        : call.context().database().document(owner, text.substring(slash + 1));
  }
}
