package io.gatehouse.cli;

import io.gatehouse.cli.secrets.SecretsCommand;
import picocli.CommandLine;
import picocli.CommandLine.Command;
import picocli.CommandLine.Option;
import picocli.CommandLine.ScopeType;

@Command(name = "gatehouse", description = "Operates a Gatehouse platform.", subcommands = SecretsCommand.class)
public final class Cli {
    @Option(
            names = {"-h", "--help"},
            usageHelp = true,
            scope = ScopeType.INHERIT,
            description = "Shows this help.")
    boolean help;

    public static void main(String[] args) {
        System.exit(new CommandLine(new Cli()).execute(args));
    }
}
