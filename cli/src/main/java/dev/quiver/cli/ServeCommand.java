package dev.quiver.cli;

import dev.quiver.cli.terminal.Console;
import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.engine.Database;
import dev.quiver.server.http.Account;
import dev.quiver.server.launch.Certificates;
import dev.quiver.server.launch.ServerSettings;
import dev.quiver.server.launch.Service;
import dev.quiver.server.state.ServerLimits;
import java.io.IOException;
import java.net.InetSocketAddress;
import java.nio.file.Files;
import java.nio.file.Path;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Objects;
import java.util.concurrent.CompletableFuture;
import org.jspecify.annotations.Nullable;
import picocli.CommandLine.Command;
import picocli.CommandLine.Mixin;
import picocli.CommandLine.Option;

/** Runs the HTTP server until the process is told to end. */
@Command(
    description = "Serve ArangoDB's HTTP API, for its drivers.",
    footerHeading = "%nExamples:%n",
    footer = {
      "  quiver serve --db shop",
      "  quiver serve --load orders=orders.csv --read-only",
      "  quiver serve --db shop --host 0.0.0.0 --password-file secret.txt"
    })
final class ServeCommand implements Runnable {
  private static final String PASSWORD_VARIABLE = "QUIVER_PASSWORD";

  private final Console console;
  @Mixin DataFlags data = new DataFlags();

  @Option(
      names = "--port",
      paramLabel = "N",
      description = "The port; 0 for any free one. Default: ${DEFAULT-VALUE}.")
  int port = 8529;

  @Option(
      names = "--host",
      paramLabel = "ADDRESS",
      description =
          "The address to listen on. Any but a loopback address needs a password. Default:"
              + " ${DEFAULT-VALUE}.")
  String host = ServerSettings.LOOPBACK;

  @Option(
      names = "--allow-host",
      paramLabel = "NAME",
      description = "A name under which clients reach the server, as through a proxy.")
  List<String> hostNames = new ArrayList<>();

  @Option(
      names = "--user",
      paramLabel = "NAME",
      description = "The user's name. Default: ${DEFAULT-VALUE}.")
  String user = "root";

  @Option(
      names = "--password-file",
      paramLabel = "FILE",
      description =
          "A file with the password in its first line. Default: the variable "
              + PASSWORD_VARIABLE
              + ", or else no password.")
  @Nullable Path passwordFile;

  @Option(
      names = "--tls-certificate",
      paramLabel = "FILE",
      description = "Serve HTTPS with this PEM certificate chain.")
  @Nullable Path certificate;

  @Option(
      names = "--tls-key",
      paramLabel = "FILE",
      description = "Its PEM private key, unless that is in the same file.")
  @Nullable Path key;

  @Option(names = "--read-only", description = "Refuse writes.")
  boolean readOnly;

  @Option(
      names = "--model-dir",
      paramLabel = "DIR",
      description = "The only folder from which analyzers made over HTTP may read files.")
  @Nullable Path modelDirectory;

  @Option(
      names = "--backup-dir",
      paramLabel = "DIR",
      description = "The only folder under which backups asked for over HTTP are written.")
  @Nullable Path backupDirectory;

  @Option(
      names = "--max-body-size",
      paramLabel = "SIZE",
      converter = DatabaseFlags.Size.class,
      description = "The largest body of a request. Default: 64MB.")
  long bodyBytes = ServerLimits.DEFAULT.bodyBytes();

  @Option(
      names = "--max-queries",
      paramLabel = "N",
      description = "The most queries that run at once. Default: ${DEFAULT-VALUE}.")
  int queries = ServerLimits.DEFAULT.queries();

  @Option(
      names = "--max-cursors",
      paramLabel = "N",
      description = "The most open cursors. Default: ${DEFAULT-VALUE}.")
  int cursors = ServerLimits.DEFAULT.cursors();

  @Option(
      names = "--max-transactions",
      paramLabel = "N",
      description = "The most open transactions. Default: ${DEFAULT-VALUE}.")
  int transactions = ServerLimits.DEFAULT.transactions();

  @Option(
      names = "--transaction-timeout",
      paramLabel = "SECONDS",
      description = "Abort a transaction that goes unused so long. Default: ${DEFAULT-VALUE}.")
  int transactionSeconds = (int) ServerLimits.DEFAULT.transactionIdle().toSeconds();

  ServeCommand(Console console) {
    this.console = console;
  }

  @Override
  public void run() {
    ServerSettings settings = settings();
    // A refusal of the address should not wait for the files to load.
    InetSocketAddress address = settings.address();
    CompletableFuture<Void> told = new CompletableFuture<>();
    CompletableFuture<Boolean> stopped = new CompletableFuture<>();
    try (Database database = data.open(readOnly, console);
        Service service = Service.start(database, settings)) {
      Runtime.getRuntime()
          .addShutdownHook(
              new Thread(
                  () -> {
                    told.complete(null);
                    if (stopped.join()) {
                      // Being told to stop is a server's normal end, not the failure that status
                      // 143 would report.
                      Runtime.getRuntime().halt(0);
                    }
                  }));
      if (settings.tls() == null && !address.getAddress().isLoopbackAddress()) {
        console.tell(
            "note: without --tls-certificate, the password and the data travel unencrypted");
      }
      console.print(
          "Serving "
              + Objects.toString(data.database.directory, "a database in memory")
              + " at "
              + service.uri());
      service.warmUp(database, settings);
      told.join();
    } catch (RuntimeException | Error e) {
      stopped.complete(false);
      throw e;
    }
    stopped.complete(true);
  }

  private ServerSettings settings() {
    require(certificate != null || key == null, "--tls-key needs --tls-certificate");
    require(
        modelDirectory == null || Files.isDirectory(modelDirectory),
        "--model-dir must name a folder");
    require(
        backupDirectory == null || Files.isDirectory(backupDirectory),
        "--backup-dir must name a folder");
    require(bodyBytes <= 1L << 30, "--max-body-size can be at most 1GB");
    require(queries >= 1 && queries <= 65_536, "--max-queries must lie between 1 and 65536");
    require(cursors >= 1, "--max-cursors must be at least 1");
    require(transactions >= 1, "--max-transactions must be at least 1");
    require(transactionSeconds >= 1, "--transaction-timeout must be at least 1");
    require(!user.isEmpty() && !user.contains(":"), "--user must be a name without a colon");
    String password = password();
    require(
        password == null || !password.isEmpty(),
        "the password in " + Objects.toString(passwordFile, PASSWORD_VARIABLE) + " is empty");
    return new ServerSettings(
        host,
        port,
        hostNames,
        password == null ? null : new Account(user, password),
        certificate == null
            ? null
            : Certificates.read(certificate, Objects.requireNonNullElse(key, certificate)),
        readOnly,
        data.database.directory,
        modelDirectory,
        backupDirectory,
        new ServerLimits(
            bodyBytes,
            queries,
            cursors,
            transactions,
            Duration.ofSeconds(transactionSeconds),
            ServerLimits.DEFAULT.connectionIdle()));
  }

  private @Nullable String password() {
    try {
      return passwordFile == null
          ? System.getenv(PASSWORD_VARIABLE)
          : Files.readString(passwordFile).lines().findFirst().orElse("");
    } catch (IOException e) {
      throw new AqlException(
          ErrorCode.CANNOT_READ_FILE, "cannot read the password from " + passwordFile, null, e);
    }
  }

  private static void require(boolean condition, String message) {
    if (!condition) {
      throw new AqlException(ErrorCode.BAD_PARAMETER, message);
    }
  }
}
