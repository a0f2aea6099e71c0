package dev.quiver.bench;

import dev.quiver.bench.graph.GraphSpeed;
import dev.quiver.bench.index.IndexSpeed;
import dev.quiver.bench.race.Cliffs;
import dev.quiver.bench.race.FileRace;
import dev.quiver.bench.race.Growth;
import dev.quiver.bench.race.PlanQuality;
import dev.quiver.bench.race.PlanningSpeed;
import dev.quiver.bench.race.Race;
import dev.quiver.bench.race.Spellings;
import dev.quiver.bench.race.StorageRace;
import dev.quiver.bench.search.SearchSpeed;
import dev.quiver.bench.server.ServerBench;
import dev.quiver.bench.write.WriteSpeed;
import java.util.Arrays;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.ScopeType;

/** The entry point of {@code bench/run}. */
@Command(
    name = "bench/run",
    mixinStandardHelpOptions = true,
    showDefaultValues = true,
    scope = ScopeType.INHERIT,
    subcommands = {
      Cliffs.class,
      FileRace.class,
      GraphSpeed.class,
      Growth.class,
      IndexSpeed.class,
      LimitsBench.class,
      PlanningSpeed.class,
      PlanQuality.class,
      Race.class,
      SearchSpeed.class,
      ServerBench.class,
      Spellings.class,
      StorageRace.class,
      WriteSpeed.class
    })
public final class Bench {
  private Bench() {}

  public static void main(String[] arguments) throws Exception {
    if (arguments.length > 0 && arguments[0].equals("jmh")) {
      org.openjdk.jmh.Main.main(Arrays.copyOfRange(arguments, 1, arguments.length));
      return;
    }
    CommandLine command = new CommandLine(new Bench()).setCaseInsensitiveEnumValuesAllowed(true);
    command
        .getCommandSpec()
        .usageMessage()
        .footer(
            "  jmh   Runs the kernel benchmarks; takes JMH's own arguments.",
            "  spark Races the group-by workload against Spark SQL; see bench/run spark --help.");
    System.exit(command.execute(arguments));
  }
}
