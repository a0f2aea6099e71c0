package dev.quiver.server.http;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.fasterxml.jackson.core.JsonLocation;
import com.fasterxml.jackson.core.JsonParseException;
import com.fasterxml.jackson.core.JsonParser;
import com.fasterxml.jackson.core.JsonProcessingException;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.core.value.Json;
import dev.quiver.core.value.NullValue;
import dev.quiver.core.value.ObjectValue;
import dev.quiver.core.value.Value;
import dev.quiver.engine.Database;
import dev.quiver.engine.Internals;
import dev.quiver.engine.internal.DocumentOperations;
import dev.quiver.server.json.RequestFields;
import dev.quiver.server.state.ServedDatabase;
import dev.quiver.server.state.ServerState;
import dev.quiver.server.state.StreamTransaction;
import java.io.IOException;
import java.io.InputStream;
import java.nio.ByteBuffer;
import java.nio.charset.CharacterCodingException;
import java.util.List;
import java.util.Locale;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.eclipse.jetty.io.Content;
import org.eclipse.jetty.server.Request;
import org.jspecify.annotations.Nullable;

/** A request that has passed the server's checks, as its route sees it. */
public final class HttpCall implements AutoCloseable {
  private final Request request;
  private final List<String> arguments;
  private final byte[] body;
  private final String databaseName;
  private final ServerState state;
  private org.eclipse.jetty.util.@Nullable Fields parameters;
  private @Nullable ServedDatabase served;
  private @Nullable StreamTransaction transaction;

  HttpCall(
      Request request,
      List<String> arguments,
      byte[] body,
      String databaseName,
      ServerState state) {
    this.request = request;
    this.arguments = arguments;
    this.body = body;
    this.databaseName = databaseName;
    this.state = state;
  }

  public ServerState state() {
    return state;
  }

  /** The database that the path names. */
  public ServedDatabase served() {
    if (served == null) {
      served = state.databases().get(databaseName);
    }
    return served;
  }

  public Database database() {
    return served().database();
  }

  /** The transaction that {@code x-arango-trx-id} names; it cannot expire during this call. */
  public @Nullable StreamTransaction transaction() {
    String id = header("x-arango-trx-id");
    if (transaction == null && id != null) {
      transaction = state.transactions().get(served(), id).enter();
    }
    return transaction;
  }

  /** The documents as this call may read and write them, in its transaction if it has one. */
  public DocumentOperations documents(String collection) {
    StreamTransaction current = transaction();
    if (current == null) {
      return Internals.documents(database(), null);
    }
    current.checkRead(collection);
    return Internals.documents(database(), current.transaction());
  }

  public String method() {
    return request.getMethod();
  }

  /** What stands in the path for a {@code *} of the route's pattern, decoded. */
  public String argument(int index) {
    return arguments.get(index);
  }

  /** The path of something in this database's API. */
  public String location(String... segments) {
    return Stream.of(segments)
        .map(UrlPaths::encode)
        .collect(Collectors.joining("/", "/_db/" + UrlPaths.encode(databaseName) + "/_api/", ""));
  }

  public @Nullable String header(String name) {
    return request.getHeaders().get(name);
  }

  public boolean accepts(String type) {
    return request.getHeaders().getQualityCSV(org.eclipse.jetty.http.HttpHeader.ACCEPT).stream()
        .anyMatch(each -> each.startsWith(type));
  }

  /** A parameter of the query string; empty if it is missing. */
  public String parameter(String name) {
    if (parameters == null) {
      try {
        parameters = Request.extractQueryParameters(request, UTF_8);
      } catch (RuntimeException e) {
        throw new Refusal(400, "the query string has a bad percent-encoding");
      }
    }
    String value = parameters.getValue(name);
    // That is how arangojs spells an option that was left out.
    return value == null || (value.equals("undefined") && !name.equals("collection")) ? "" : value;
  }

  public boolean flag(String name, boolean otherwise) {
    return switch (parameter(name).toLowerCase(Locale.ROOT)) {
      case "" -> otherwise;
      case "true", "yes", "on", "y", "1" -> true;
      case "false", "no", "off", "n", "0" -> false;
      default -> throw new Refusal(400, "the parameter '" + name + "' must be true or false");
    };
  }

  /** The body of a route of the kind {@link Router.Kind#UPLOAD}. */
  public InputStream stream() {
    return Content.Source.asInputStream(request);
  }

  public String text() {
    try {
      return UTF_8.newDecoder().decode(ByteBuffer.wrap(body)).toString();
    } catch (CharacterCodingException e) {
      throw new AqlException(ErrorCode.HTTP_CORRUPTED_JSON, "the body is not UTF-8");
    }
  }

  /** The body as JSON; null if it is empty. */
  public Value json() {
    try (JsonParser parser = Json.FACTORY.createParser(body)) {
      Value value = parser.nextToken() == null ? Value.NULL : Json.read(parser);
      if (parser.nextToken() != null) {
        throw new JsonParseException(parser, "more text follows the value");
      }
      return value;
    } catch (IOException e) {
      throw new AqlException(
          ErrorCode.HTTP_CORRUPTED_JSON, "the body is not valid JSON: " + describe(e));
    }
  }

  /** The body as an object, which is empty if the body is. */
  public RequestFields fields(ErrorCode mistake) {
    return switch (json()) {
      case NullValue _ -> new RequestFields(ObjectValue.EMPTY, mistake);
      case ObjectValue object -> new RequestFields(object, mistake);
      default -> throw new AqlException(mistake, "expecting a JSON object as the body");
    };
  }

  @Override
  public void close() {
    if (transaction != null) {
      transaction.leave();
    }
  }

  private static String describe(IOException failure) {
    if (failure instanceof JsonProcessingException json) {
      JsonLocation place = json.getLocation();
      return json.getOriginalMessage()
              .replaceFirst(" \\((start marker|for \\w+ starting) at .*", "")
          + (place == null ? "" : " at position " + place.getLineNr() + ":" + place.getColumnNr());
    }
    return String.valueOf(failure.getMessage());
  }
}
