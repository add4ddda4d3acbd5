package io.gatehouse.system.bench;

import java.time.Duration;
import java.util.ArrayList;
import java.util.List;

/**
 * The command line.
 *
 * @param round how long one measurement lasts; warm-ups are multiples of it
 * @param onlyCheck whether to stop after reading the options, so that a slip costs no stack
 */
record Options(List<String> groups, boolean peers, Duration round, int rounds, boolean onlyCheck) {
    static Options parse(List<String> args, List<String> known) {
        String usage =
                "Usage: ./gatehouse bench [--peers] [--seconds 5] [--rounds 3] [" + String.join("] [", known) + "]";
        var groups = new ArrayList<String>();
        int seconds = 5;
        int rounds = 3;
        for (var rest = args.iterator(); rest.hasNext(); ) {
            String arg = rest.next();
            switch (arg) {
                case "--peers", "--check-options" -> {}
                case "--seconds" -> seconds = number(arg, rest.hasNext() ? rest.next() : "");
                case "--rounds" -> rounds = number(arg, rest.hasNext() ? rest.next() : "");
                case "-h", "--help" -> throw new IllegalArgumentException(usage);
                default -> {
                    if (!known.contains(arg)) {
                        throw new IllegalArgumentException("There is no option or group \"" + arg + "\".\n" + usage);
                    }
                    groups.add(arg);
                }
            }
        }
        if (args.contains("--peers") && !groups.isEmpty() && !groups.contains("keys")) {
            throw new IllegalArgumentException("The peers are measured in the group \"keys\": name it too.");
        }
        return new Options(
                groups.isEmpty() ? known : groups,
                args.contains("--peers"),
                Duration.ofSeconds(seconds),
                rounds,
                args.contains("--check-options"));
    }

    private static int number(String option, String value) {
        if (!value.matches("[1-9]\\d?")) {
            throw new IllegalArgumentException(option + " takes a number from 1 to 99.");
        }
        return Integer.parseInt(value);
    }
}
