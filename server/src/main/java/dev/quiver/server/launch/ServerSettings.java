package dev.quiver.server.launch;

import dev.quiver.core.error.AqlException;
import dev.quiver.core.error.ErrorCode;
import dev.quiver.server.http.Account;
import dev.quiver.server.state.ServerLimits;
import java.net.InetSocketAddress;
import java.nio.file.Path;
import java.util.List;
import javax.net.ssl.SSLContext;
import org.jspecify.annotations.Nullable;

/**
 * How a server runs.
 *
 * @param port 0 for any free one
 * @param hostNames the names under which clients reach it, besides the loopback ones
 * @param account without one, no password is asked for
 * @param directory the folder of {@code _system}, below which other databases are stored; without
 *     one they are in memory
 * @param modelDirectory the only folder from which analyzers may read files
 * @param backupDirectory the only folder under which backups are written; without one, none are
 */
public record ServerSettings(
    String host,
    int port,
    List<String> hostNames,
    @Nullable Account account,
    @Nullable SSLContext tls,
    boolean readOnly,
    @Nullable Path directory,
    @Nullable Path modelDirectory,
    @Nullable Path backupDirectory,
    ServerLimits limits) {
  public static final String LOOPBACK = "127.0.0.1";

  public static ServerSettings local(int port) {
    return new ServerSettings(
        LOOPBACK, port, List.of(), null, null, false, null, null, null, ServerLimits.DEFAULT);
  }

  /** The address to listen on, if these settings allow it. */
  public InetSocketAddress address() {
    if (port < 0 || port > 65_535) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER, "a port lies between 0 and 65535, not " + port);
    }
    InetSocketAddress address = new InetSocketAddress(host, port);
    if (address.isUnresolved()) {
      throw new AqlException(
          ErrorCode.IP_ADDRESS_INVALID, "'" + host + "' is no address or known host name");
    }
    if (account == null && !address.getAddress().isLoopbackAddress()) {
      throw new AqlException(
          ErrorCode.BAD_PARAMETER,
          "other machines can reach "
              + host
              + ", so a password is needed; give it in --password-file or QUIVER_PASSWORD");
    }
    return address;
  }
}
