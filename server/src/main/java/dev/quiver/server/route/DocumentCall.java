package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Casts;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.StringValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.internal.DocumentOperations;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Refusal;
import dev.quiver.server.http.Reply;
import dev.quiver.server.json.Attributes;
import dev.quiver.store.Snapshot;
import dev.quiver.store.write.DocumentModifier;
import dev.quiver.store.write.WriteOptions;
import dev.quiver.store.write.WriteResult;
import java.util.Objects;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/**
 * What the routes for documents, vertices and edges have in common: options, preconditions and
 * results.
 */
final class DocumentCall {
  private final HttpCall call;
  private final String collection;
  private final DocumentOperations documents;
  private final WriteOptions options;
  private final boolean alwaysSynced;
  private final boolean returnOld;
  private final boolean returnNew;

  /** Reads every option before anything is written, so that a bad one changes nothing. */
  DocumentCall(HttpCall call, String collection) {
    this.call = call;
    this.collection = collection;
    documents = call.documents(collection);
    try (Snapshot snapshot = documents.snapshot()) {
      alwaysSynced =
          Casts.toBoolean(snapshot.collection(collection).properties().attribute("waitForSync"));
    }
    options =
        WriteOptions.of(
            Attributes.of("overwriteMode", call.parameter("overwriteMode"))
                .put("overwrite", call.flag("overwrite", false))
                .put("keepNull", call.flag("keepNull", true))
                .put("mergeObjects", call.flag("mergeObjects", true))
                .put("ignoreRevs", call.flag("ignoreRevs", true) || call.header("if-match") != null)
                .put("versionAttribute", call.parameter("versionAttribute"))
                .put("waitForSync", call.flag("waitForSync", false))
                .build());
    returnOld = call.flag("returnOld", false);
    returnNew = call.flag("returnNew", false);
  }

  DocumentOperations documents() {
    return documents;
  }

  WriteOptions options() {
    return options;
  }

  /** The status of a write: the given one if it is on the disk, else 202. */
  int status(int synced, boolean wrote) {
    return options.waitForSync() || (alwaysSynced && wrote) ? synced : 202;
  }

  /** Answers a GET, with the document in the form that the function gives it. */
  Reply read(String key, Function<ObjectValue, Reply> answer) {
    ObjectValue document = checked(key, documents.find(collection, key), Value.NULL);
    return tagged(
        revision(document).equals(tag("if-none-match")) ? Reply.empty(304) : answer.apply(document),
        document);
  }

  WriteResult insert(Value body) {
    return documents.write(collection, options, modifier -> insert(modifier, body));
  }

  /**
   * An insert that is ignored gives the document that was there, as both the old and the new one.
   */
  WriteResult insert(DocumentModifier modifier, Value body) {
    WriteResult written = modifier.insert(body, options);
    ObjectValue existing =
        written.after() == null
            ? modifier.writer().find(Casts.toText(body.attribute("_key")))
            : null;
    return existing == null ? written : new WriteResult(existing, existing);
  }

  WriteResult change(String key, Value body) {
    return documents.write(
        collection,
        options,
        modifier ->
            modifier.changeFound(
                checked(key, modifier.writer().find(key), body),
                body,
                call.method().equals("PUT"),
                options));
  }

  WriteResult remove(String key) {
    return documents.write(
        collection,
        options,
        modifier -> {
          ObjectValue _ = checked(key, modifier.writer().find(key), Value.NULL);
          return modifier.remove(Value.of(key), true, options);
        });
  }

  /** The document, if it exists and has the revision that {@code If-Match} or the body asks for. */
  ObjectValue checked(String key, @Nullable ObjectValue document, Value body) {
    if (document == null) {
      throw new AqlException(
          ErrorCode.DOCUMENT_NOT_FOUND, "document not found: " + collection + "/" + key);
    }
    String expected =
        options.ignoreRevs()
            ? tag("if-match")
            : body.attribute("_rev") instanceof StringValue(String given) ? given : null;
    if (expected != null && !expected.equals(revision(document))) {
      throw new Refusal(
          tagged(
              Reply.error(
                  412,
                  ErrorCode.CONFLICT.number(),
                  "conflict, _rev values do not match",
                  identity(document)),
              document));
    }
    return document;
  }

  /** The id, key and revisions of what was written. */
  Attributes header(WriteResult written) {
    Attributes header = identity(subject(written));
    ObjectValue before = written.before();
    return before == null || written.after() == null || wasIgnored(written)
        ? header
        : header.put("_oldRev", revision(before));
  }

  /** The old and the new document, as far as they were asked for and exist. */
  Attributes versions(WriteResult written) {
    Attributes versions = new Attributes();
    if (returnOld && written.before() != null && !wasIgnored(written)) {
      versions.put("old", written.before());
    }
    if (returnNew && written.after() != null && !wasIgnored(written)) {
      versions.put("new", written.after());
    }
    return versions;
  }

  static ObjectValue subject(WriteResult written) {
    return Objects.requireNonNull(written.after() == null ? written.before() : written.after());
  }

  static Reply tagged(Reply reply, Value document) {
    return reply.header("etag", '"' + revision(document) + '"');
  }

  private boolean wasIgnored(WriteResult written) {
    return written.before() == written.after()
        && call.method().equals("POST")
        && options.overwriteMode() == WriteOptions.OverwriteMode.IGNORE;
  }

  private static Attributes identity(ObjectValue document) {
    return new Attributes().copy(document, "_id", "_key", "_rev");
  }

  private static String revision(Value document) {
    return Casts.toText(document.attribute("_rev"));
  }

  /** Clients send an ETag with or without its quotes. */
  private @Nullable String tag(String header) {
    String given = call.header(header);
    return given == null ? null : given.strip().replaceAll("^\"|\"$", "");
  }
}
