package io.gatehouse.local.host;

import static java.nio.charset.StandardCharsets.UTF_8;

import com.sun.management.HotSpotDiagnosticMXBean;
import java.io.File;
import java.io.IOException;
import java.lang.management.ManagementFactory;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.ArrayList;
import java.util.Arrays;
import java.util.List;

/** What the launcher needs to know about the machine and the checkout that it runs in. */
public final class Machine {

    private Machine() {}

    /** The {@code gatehouse} script sets this. */
    public static Path checkout() {
        return Path.of(System.getProperty("gatehouse.home", "."));
    }

    /** Something that a checkout has in one place, and an unpacked tarball in another. */
    public static Path find(String inCheckout, String inTarball) {
        return checkout().resolve(isTarball() ? inTarball : inCheckout);
    }

    /** How to call the launcher, for a command that is suggested to the user. */
    public static String command() {
        return isTarball() ? EnvFile.quote(checkout().resolve("bin/gatehouse").toString()) : "./gatehouse";
    }

    private static boolean isTarball() {
        return Files.exists(checkout().resolve("bin/gatehouse"));
    }

    public static Path launcherJar() {
        return Path.of(System.getProperty("java.class.path")).toAbsolutePath();
    }

    /** A folder that all of this user's stacks share, for what is slow to unpack or install. */
    public static Path cache(String name) {
        String home = System.getenv().getOrDefault("HOME", System.getProperty("user.home"));
        String configured = System.getenv().getOrDefault("XDG_CACHE_HOME", "");
        return Path.of(configured.isEmpty() ? home + "/.cache" : configured, "gatehouse", name);
    }

    public static String java() {
        return Path.of(System.getProperty("java.home"), "bin", "java").toString();
    }

    /** Whether {@link #java} takes this {@code -XX} option, which may have come with an update. */
    static boolean javaHasOption(String name) {
        try {
            return ManagementFactory.getPlatformMXBean(HotSpotDiagnosticMXBean.class)
                            .getVMOption(name)
                    != null;
        } catch (IllegalArgumentException unknown) {
            return false;
        }
    }

    public static boolean isMac() {
        return System.getProperty("os.name").startsWith("Mac");
    }

    public static boolean isArm() {
        return System.getProperty("os.arch").equals("aarch64");
    }

    public static boolean isRoot() {
        return System.getProperty("user.name").equals("root");
    }

    public static boolean has(String program) {
        return Arrays.stream(System.getenv().getOrDefault("PATH", "").split(File.pathSeparator, -1))
                .anyMatch(folder -> Files.isExecutable(Path.of(folder, program)));
    }

    /** Starts a process out of reach of the terminal's Ctrl-C, with all of its output added to a log. */
    public static Process startApart(ProcessBuilder command, Path log) throws IOException {
        var words = new ArrayList<>(List.of(has("setsid") ? "setsid" : "nohup"));
        words.addAll(command.command());
        return command.command(words)
                .redirectInput(new File("/dev/null"))
                .redirectErrorStream(true)
                .redirectOutput(ProcessBuilder.Redirect.appendTo(log.toFile()))
                .start();
    }

    /** Runs a command to its end, and shows its output only if it fails. */
    public static void run(ProcessBuilder command) throws IOException, InterruptedException {
        Process process = command.redirectErrorStream(true).start();
        String output = new String(process.getInputStream().readAllBytes(), UTF_8);
        if (process.waitFor() != 0) {
            throw new LaunchFailure("`%s` failed:%n%s".formatted(String.join(" ", command.command()), output.strip()));
        }
    }

    public static boolean succeeds(String... command) throws InterruptedException {
        try {
            run(new ProcessBuilder(command));
            return true;
        } catch (IOException | LaunchFailure e) {
            return false;
        }
    }
}
