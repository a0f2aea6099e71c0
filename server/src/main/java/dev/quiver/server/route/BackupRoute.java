package dev.quiver.server.route;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.server.http.HttpCall;
import dev.quiver.server.http.Reply;
import dev.quiver.server.http.Router;
import dev.quiver.server.json.Attributes;
import dev.quiver.server.json.RequestFields;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.LinkOption;
import java.nio.file.Path;
import java.time.Instant;
import java.time.temporal.ChronoUnit;
import java.util.LongSummaryStatistics;
import java.util.UUID;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * {@code /_admin/backup/create}: a copy of all databases, in a new folder under the server's own.
 */
public final class BackupRoute {
  /** A label ends a folder's name, so it has nothing that could lead elsewhere. */
  private static final Pattern LABEL = Pattern.compile("[\\w.-]{0,99}[\\w-]");

  private BackupRoute() {}

  /** A backup changes no database, so a read-only server makes one too. */
  public static void addTo(Router router, @Nullable Path backupDirectory) {
    router.read("POST", "/_admin/backup/create", call -> create(call, backupDirectory));
  }

  private static Reply create(HttpCall call, @Nullable Path backupDirectory) throws IOException {
    if (backupDirectory == null) {
      throw new AqlException(
          ErrorCode.FORBIDDEN, "this server makes no backups; start it with --backup-dir DIR");
    }
    int databases = DatabaseRoutes.fromSystem(call).databases().names().size();
    if (databases > 1 && call.served().folder() == null) {
      throw new AqlException(
          ErrorCode.NOT_IMPLEMENTED,
          "a backup of several databases needs them stored; start the server with --db DIR");
    }
    RequestFields body = call.fields(ErrorCode.HTTP_BAD_PARAMETER);
    String label = body.has("label") ? body.text("label") : UUID.randomUUID().toString();
    if (!LABEL.matcher(label).matches()) {
      throw body.wrong("label", "1 to 100 of the characters A-Z a-z 0-9 _ - . with no dot last");
    }
    String time = Instant.now().truncatedTo(ChronoUnit.SECONDS).toString();
    String id = time.replace(':', '.') + "_" + label;
    Path target = backupDirectory.resolve(id);
    if (Files.exists(target, LinkOption.NOFOLLOW_LINKS)) {
      throw new AqlException(ErrorCode.DUPLICATE_NAME, "there is a backup " + id + " already");
    }
    call.database().backup(target);
    try (Stream<Path> files = Files.walk(target)) {
      LongSummaryStatistics sizes =
          files
              .filter(Files::isRegularFile)
              .mapToLong(file -> file.toFile().length())
              .summaryStatistics();
      return Reply.result(
          201,
          Attributes.of("id", id)
              .put("datetime", time)
              .put("sizeInBytes", sizes.getSum())
              .put("nrFiles", sizes.getCount())
              .put("nrDBServers", 1)
              .put("potentiallyInconsistent", false));
    }
  }
}
