package io.gatehouse.cli;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.cli.alerts.AlertsCommand;
import io.gatehouse.cli.apps.AppsCommand;
import io.gatehouse.cli.deliveries.DeliveriesCommand;
import io.gatehouse.cli.events.EventsCommand;
import io.gatehouse.cli.init.InitCommand;
import io.gatehouse.cli.keys.KeysCommand;
import io.gatehouse.cli.listen.ListenCommand;
import io.gatehouse.cli.members.MembersCommand;
import io.gatehouse.cli.output.Terminal;
import io.gatehouse.cli.platform.CommandFailure;
import io.gatehouse.cli.secrets.SecretsCommand;
import io.gatehouse.cli.webhooks.WebhooksCommand;
import java.io.FileDescriptor;
import java.io.FileOutputStream;
import java.io.PrintStream;
import java.time.Duration;
import java.time.Instant;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

@Command(
        name = "gatehouse",
        description = "Operates a Gatehouse platform, through its public API.",
        versionProvider = Version.class,
        subcommands = {
            InitCommand.class,
            AppsCommand.class,
            MembersCommand.class,
            KeysCommand.class,
            WebhooksCommand.class,
            DeliveriesCommand.class,
            EventsCommand.class,
            AlertsCommand.class,
            ListenCommand.class,
            SecretsCommand.class
        },
        footerHeading = "%nEnvironment:%n",
        footer = {
            "  GATEHOUSE_URL            The platform. Default: the local stack.",
            "  GATEHOUSE_OPERATOR_KEY   Default: the local stack's.",
            "  GATEHOUSE_API_KEY        An app's key, if there is no operator key."
        },
        exitCodeListHeading = "%nExit codes:%n",
        exitCodeList = {
            "0:Done.",
            "1:The platform refused the input, or the change.",
            "2:The command is wrong, or a setting is missing.",
            "3:The key is wrong, or may not do this.",
            "4:There is no such thing.",
            "5:The platform is away or busy. Try again later."
        })
public final class Cli {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    @Option(
            names = {"-V", "--version"},
            versionHelp = true,
            description = "Shows the version.")
    boolean version;

    public static void main(String[] args) {
        System.setOut(new PrintStream(new FileOutputStream(FileDescriptor.out), true, UTF_8));
        System.setErr(new PrintStream(new FileOutputStream(FileDescriptor.err), true, UTF_8));
        System.exit(run(args));
    }

    private static int run(String[] args) {
        // Java has by now replaced what the locale could not decode.
        if (Stream.of(args).anyMatch(arg -> arg.contains("\uFFFD"))) {
            return report(CommandFailure.usage("An argument does not fit your locale. Set LC_ALL=C.UTF-8."));
        }
        return new CommandLine(new Cli())
                .setUsageHelpWidth(120)
                .setExpandAtFiles(false)
                .registerConverter(Duration.class, Times::duration)
                .registerConverter(Instant.class, Times::instant)
                .setExecutionExceptionHandler((problem, command, arguments) -> {
                    if (problem instanceof CommandFailure failure) {
                        return report(failure);
                    }
                    throw problem;
                })
                .execute(args);
    }

    private static int report(CommandFailure failure) {
        failure.getMessage().lines().map(Terminal::plain).forEach(System.err::println);
        return failure.exitCode();
    }
}
