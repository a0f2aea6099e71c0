package dev.quiver.server;

import dev.quiver.engine.Database;
import dev.quiver.server.http.Account;
import dev.quiver.server.launch.ServerSettings;
import dev.quiver.server.launch.Service;
import dev.quiver.server.state.ServerLimits;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLContext;

/** A server on a free loopback port, with a database of its own. */
record TestServer(Database database, Service service, Client client) implements AutoCloseable {
  static TestServer with(ServerLimits limits) {
    return start(null, null, false, null, null, null, limits);
  }

  static TestServer secured(Account account, SSLContext tls) {
    return start(account, tls, false, null, null, null, ServerLimits.DEFAULT);
  }

  static TestServer stored(Path folder, boolean readOnly) {
    return start(null, null, readOnly, folder, null, null, ServerLimits.DEFAULT);
  }

  static TestServer withModels(Path models) {
    return start(null, null, false, null, models, null, ServerLimits.DEFAULT);
  }

  static TestServer withBackups(Path folder, Path backups) {
    return start(null, null, false, folder, null, backups, ServerLimits.DEFAULT);
  }

  private static TestServer start(
      Account account,
      SSLContext tls,
      boolean readOnly,
      Path folder,
      Path models,
      Path backups,
      ServerLimits limits) {
    Database database = folder == null ? Database.inMemory() : Database.open(folder);
    Service service =
        Service.start(
            database,
            new ServerSettings(
                ServerSettings.LOOPBACK,
                0,
                List.of("db.example"),
                account,
                tls,
                readOnly,
                folder,
                models,
                backups,
                limits));
    return new TestServer(database, service, new Client(service.uri()));
  }

  @Override
  public void close() {
    service.close();
    database.close();
  }
}
