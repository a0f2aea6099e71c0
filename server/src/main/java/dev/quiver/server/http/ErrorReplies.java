package dev.quiver.server.http;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.QuiverException;

/** Gives each failure the status and the body that it has in ArangoDB. */
final class ErrorReplies {
  private ErrorReplies() {}

  static Reply reply(Throwable failure) {
    return switch (failure) {
      case Refusal refusal -> refusal.reply();
      case AqlException coded -> reply(coded.code(), coded.getMessage());
      case QuiverException placed when placed.getCause() instanceof AqlException coded ->
          reply(
              coded.code(),
              placed.line() == 0
                  ? placed.reason()
                  : placed.reason() + " at position " + placed.line() + ":" + placed.column());
      case OutOfMemoryError _ ->
          reply(ErrorCode.RESOURCE_LIMIT, "the server has not enough memory for this request");
      case StackOverflowError _ ->
          reply(ErrorCode.TOO_MUCH_NESTING, "the request is nested too deeply");
      default -> reply(ErrorCode.INTERNAL, "internal error: " + failure);
    };
  }

  private static Reply reply(ErrorCode code, String message) {
    return Reply.error(status(code), code.number(), message);
  }

  private static int status(ErrorCode code) {
    return switch (code) {
      case FORBIDDEN, USE_SYSTEM_DATABASE, DISABLED -> 403;
      case DOCUMENT_NOT_FOUND,
          DATA_SOURCE_NOT_FOUND,
          DATABASE_NOT_FOUND,
          INDEX_NOT_FOUND,
          NO_INDEX,
          CURSOR_NOT_FOUND,
          QUERY_NOT_FOUND,
          FUNCTION_NOT_FOUND,
          TRANSACTION_NOT_FOUND,
          GEO_INDEX_MISSING,
          FULLTEXT_INDEX_MISSING,
          GRAPH_NOT_FOUND,
          GRAPH_VERTEX_COL_DOES_NOT_EXIST,
          GRAPH_EDGE_COLLECTION_NOT_USED,
          GRAPH_NO_GRAPH_COLLECTION,
          GRAPH_EDGE_COL_DOES_NOT_EXIST ->
          404;
      case CONFLICT,
          DUPLICATE_NAME,
          UNIQUE_CONSTRAINT_VIOLATED,
          GRAPH_DUPLICATE,
          GRAPH_MUST_NOT_DROP_COLLECTION,
          CURSOR_BUSY,
          LOCK_TIMEOUT,
          LOCKED,
          DEADLOCK ->
          409;
      case QUERY_KILLED, REQUEST_CANCELED, TRANSACTION_ABORTED -> 410;
      case FAILED,
          SYS_ERROR,
          OUT_OF_MEMORY,
          INTERNAL,
          INTERNAL_AQL,
          TRANSACTION_INTERNAL,
          RESOURCE_LIMIT,
          OUT_OF_KEYS,
          IO_ERROR,
          CANNOT_WRITE_FILE,
          CANNOT_CREATE_DIRECTORY,
          CANNOT_CREATE_TEMP_FILE,
          DATADIR_NOT_WRITABLE,
          INCOMPATIBLE_VERSION ->
          500;
      case NOT_IMPLEMENTED, ONLY_ENTERPRISE -> 501;
      case SHUTTING_DOWN, STARTING_UP -> 503;
      default -> code.number() >= 400 && code.number() < 600 ? code.number() : 400;
    };
  }
}
