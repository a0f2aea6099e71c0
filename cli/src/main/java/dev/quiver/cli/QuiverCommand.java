package dev.quiver.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import dev.quiver.cli.terminal.Console;
import java.io.OutputStreamWriter;
import java.io.PrintWriter;
import java.util.Collection;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Set;
import java.util.function.Supplier;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParameterException;
import picocli.CommandLine.ScopeType;
import picocli.CommandLine.UnmatchedArgumentException;

/** The {@code quiver} command and its subcommands, as picocli reads them. */
@Command(
    name = "quiver",
    description = "Runs AQL, ArangoDB's query language, on files and on its own databases.",
    synopsisSubcommandLabel = "COMMAND",
    versionProvider = QuiverCommand.Version.class,
    footerHeading = "%nExamples:%n",
    footer = {
      "  quiver query --load orders=orders.csv 'FOR o IN orders LIMIT 3 RETURN o'",
      "  quiver import --db shop orders 'orders/*.parquet'",
      "  quiver shell --db shop",
      "",
      "'quiver COMMAND --help' tells more."
    })
final class QuiverCommand {
  private static final int MISUSE = 2;

  @Option(
      names = {"-h", "--help"},
      usageHelp = true,
      scope = ScopeType.INHERIT,
      description = "Show this help.")
  boolean help;

  @Option(
      names = {"-V", "--version"},
      versionHelp = true,
      description = "Show the version.")
  boolean version;

  private QuiverCommand() {}

  static int run(Console console, String... arguments) {
    return parser(console, arguments.length == 0 ? "" : arguments[0]).execute(arguments);
  }

  private static Map<String, Supplier<Object>> commands(Console console) {
    Map<String, Supplier<Object>> commands = new LinkedHashMap<>();
    commands.put("query", () -> new QueryCommand(console));
    commands.put("explain", () -> new ExplainCommand(console));
    commands.put("shell", () -> new ShellCommand(console));
    commands.put("serve", () -> new ServeCommand(console));
    commands.put("import", () -> new ImportCommand(console));
    commands.put("export", () -> new ExportCommand(console));
    commands.put("describe", () -> new DescribeCommand(console));
    commands.put("collection", () -> new CollectionCommand(console));
    commands.put("index", () -> new IndexCommand(console));
    commands.put("view", () -> new ViewCommand(console));
    commands.put("analyzer", () -> new AnalyzerCommand(console));
    commands.put("graph", () -> new GraphCommand(console));
    commands.put("check", () -> new CheckCommand(console));
    commands.put("backup", () -> new BackupCommand(console));
    commands.put("completion", () -> new CompletionCommand(console));
    commands.put("help", HelpCommand::new);
    return commands;
  }

  /**
   * Reading a command's annotations takes time, so a command that is named is the only one read.
   */
  static CommandLine parser(Console console, String named) {
    CommandLine parser = new CommandLine(new QuiverCommand());
    Map<String, Supplier<Object>> commands = commands(console);
    if (commands.containsKey(named) && !named.equals("help")) {
      commands.keySet().retainAll(Set.of(named));
    }
    commands.forEach((name, command) -> parser.addSubcommand(name, command.get()));
    parser.getSubcommands().values().forEach(QuiverCommand::arrangeHelp);
    return parser
        .setExpandAtFiles(false)
        .setCaseInsensitiveEnumValuesAllowed(true)
        .setUsageHelpLongOptionsMaxWidth(24)
        .setOut(new PrintWriter(new OutputStreamWriter(console.out(), UTF_8), true))
        .setErr(console.err())
        .setParameterExceptionHandler((misuse, _) -> misuse(misuse, console))
        .setExecutionExceptionHandler((failure, _, _) -> Main.fail(failure, console));
  }

  /** Options are listed once, and in the order of their declaration. */
  private static void arrangeHelp(CommandLine command) {
    Collection<CommandLine> actions = command.getSubcommands().values();
    command
        .getCommandSpec()
        .usageMessage()
        .sortOptions(false)
        .abbreviateSynopsis(actions.isEmpty());
    actions.forEach(QuiverCommand::arrangeHelp);
  }

  private static int misuse(ParameterException misuse, Console console) {
    CommandLine command = misuse.getCommandLine();
    if (String.valueOf(misuse.getMessage()).startsWith("Missing required subcommand")) {
      command.usage(console.err());
      return MISUSE;
    }
    console.tell("error: " + String.valueOf(misuse.getMessage()).replaceFirst("^Error: ", ""));
    UnmatchedArgumentException.printSuggestions(misuse, console.err());
    console.tell("See '" + command.getCommandSpec().qualifiedName() + " --help'.");
    return MISUSE;
  }

  static final class Version implements CommandLine.IVersionProvider {
    @Override
    public String[] getVersion() {
      return new String[] {Main.version()};
    }
  }
}
