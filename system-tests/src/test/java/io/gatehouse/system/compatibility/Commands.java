package io.gatehouse.system.compatibility;

import java.io.IOException;
import java.net.URL;
import java.net.URLClassLoader;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.List;
import java.util.regex.Pattern;
import java.util.stream.Stream;
import picocli.CommandLine;
import picocli.CommandLine.Model.CommandSpec;
import picocli.CommandLine.Model.OptionSpec;
import picocli.CommandLine.Model.PositionalParamSpec;

/** The commands, options and arguments of the launcher and the CLI, as picocli sees their compiled classes. */
final class Commands {
    private static final Pattern IN_THE_SCRIPT = Pattern.compile("\" (\\w+) \"\\*\\)");

    private Commands() {}

    static Stream<String> of(Path checkout) throws IOException {
        return Stream.of(
                        of(checkout.resolve("deploy/local"), "io.gatehouse.local.Launcher"),
                        of(checkout.resolve("clients/cli"), "io.gatehouse.cli.Cli"),
                        IN_THE_SCRIPT
                                .matcher(Files.readString(checkout.resolve("gatehouse")))
                                .results()
                                .map(found -> "gatehouse " + found.group(1)))
                .flatMap(lines -> lines);
    }

    private static Stream<String> of(Path module, String main) throws IOException {
        URL[] classes = {module.resolve("target/classes").toUri().toURL()};
        try (var loader = new URLClassLoader(classes, Commands.class.getClassLoader())) {
            List<String> lines = new ArrayList<>();
            describe(new CommandLine(loader.loadClass(main)).getCommandSpec(), lines);
            return lines.stream();
        } catch (ClassNotFoundException notBuilt) {
            throw new IllegalStateException(module + " is not compiled", notBuilt);
        }
    }

    private static void describe(CommandSpec spec, List<String> lines) {
        String command = spec.qualifiedName();
        lines.add(command);
        for (OptionSpec option : spec.options()) {
            Stream.of(option.names())
                    .forEach(name ->
                            lines.add(command + " " + name + (option.arity().min() > 0 ? " VALUE" : "")));
            if (option.required() && option.group() == null) {
                lines.add(Contract.requires(option.longestName(), command));
            }
        }
        for (PositionalParamSpec argument : spec.positionalParameters()) {
            String name = "argument " + (argument.index().min() + 1);
            lines.add(command + " " + name);
            if (argument.required()) {
                lines.add(Contract.requires(name, command));
            }
        }
        spec.subcommands().values().forEach(subcommand -> describe(subcommand.getCommandSpec(), lines));
    }
}
