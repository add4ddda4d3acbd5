package io.gatehouse.local;

import io.gatehouse.local.demo.DemoCommand;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.stack.DownCommand;
import io.gatehouse.local.stack.LogsCommand;
import io.gatehouse.local.stack.StatusCommand;
import io.gatehouse.local.stack.UpCommand;
import java.io.IOException;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ParseResult;
import picocli.CommandLine.ScopeType;

/** What the {@code gatehouse} script runs once everything is built. */
@Command(
        name = "gatehouse",
        description = "Runs Gatehouse on this machine.",
        footer = {
            "  bench   Runs the benchmarks.",
            "  test    Runs every linter and test. With --unit, --quick or a class name, fewer.",
            "  openapi Makes the OpenAPI documents and the client's types.",
            "  dist    Packs a tarball that needs only a JRE.",
            "  secrets Prints new secrets for a production deployment.",
            "%nFor operators, here or on any platform: apps, keys, webhooks, deliveries, events, listen, init. Each has --help."
        },
        subcommands = {UpCommand.class, DownCommand.class, StatusCommand.class, LogsCommand.class, DemoCommand.class})
public final class Launcher {

    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Launcher())
                .setUsageHelpWidth(120)
                .setExecutionExceptionHandler(Launcher::report)
                .execute(args));
    }

    private static int report(Exception problem, CommandLine command, ParseResult arguments) throws Exception {
        if (problem instanceof LaunchFailure) {
            System.err.println(problem.getMessage());
        } else if (problem instanceof IOException) {
            System.err.println("Could not go on: " + problem);
        } else {
            throw problem;
        }
        return 1;
    }
}
