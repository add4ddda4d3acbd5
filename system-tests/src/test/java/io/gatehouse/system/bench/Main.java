package io.gatehouse.system.bench;

import io.gatehouse.system.support.Stack;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;

/** What {@code ./gatehouse bench} runs, once it has started a stack for the purpose. See docs/performance.md. */
public final class Main {
    /** The first needs the PDS, which the second's restarts leave out. The last fills token-service's tables. */
    private static final List<Group> GROUPS = List.of(
            new SocialGroup(), new PublishGroup(), new DeliveryGroup(), new GuardedRouteGroup(), new KeyCheckGroup());

    private Main() {}

    public static void main(String... args) throws Exception {
        Options options;
        try {
            options = Options.parse(
                    List.of(args), GROUPS.stream().map(Group::name).toList());
        } catch (IllegalArgumentException misuse) {
            System.err.println(misuse.getMessage());
            System.exit(2);
            return;
        }
        if (options.onlyCheck()) {
            return;
        }
        var report = new Report();
        boolean allRan = true;
        try (var bench = new Bench(options, Stack.shared(), report)) {
            for (Group group : GROUPS) {
                if (options.groups().contains(group.name())) {
                    allRan &= run(group, bench);
                }
            }

        } finally {
            String table = report.markdown(options);
            System.out.println(table);
            Files.writeString(Path.of("target/bench.md"), table);
        }
        System.exit(allRan ? 0 : 1);
    }

    /** A group that fails does not cost the others their rows. */
    private static boolean run(Group group, Bench bench) {
        try {
            group.run(bench);
            return true;
        } catch (Exception | AssertionError failure) {
            failure.printStackTrace(System.err);
            bench.report().note("The group " + group.name(), "**failed**: see the log");
            return false;
        }
    }
}
