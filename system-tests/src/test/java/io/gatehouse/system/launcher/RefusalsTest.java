package io.gatehouse.system.launcher;

import static org.assertj.core.api.Assertions.assertThat;

import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Shell.Result;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.net.InetAddress;
import java.net.ServerSocket;
import java.nio.file.Files;
import java.nio.file.Path;
import java.nio.file.attribute.PosixFilePermissions;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.io.TempDir;

/** Whatever keeps the launcher from starting a stack gets one sentence. */
class RefusalsTest {

    @TempDir
    Path folder;

    @Test
    void busyPort() throws IOException {
        try (var taken = new ServerSocket(0, 1, InetAddress.getLoopbackAddress())) {
            Result result = gatehouse("up --detach --port " + taken.getLocalPort());

            assertRefused(
                    result,
                    "Port " + taken.getLocalPort()
                            + ", which auth-gateway-1 needs, is in use: choose other ports with --port.");
        }
    }

    @Test
    void tooManyReplicas() {
        assertRefused(gatehouse("up --replicas 6"), "--replicas must be from 1 to 5.");
    }

    @Test
    void missingJdk() throws IOException {
        assertRefused(upInFreshCheckout(), "Gatehouse needs a JDK, 17 or newer, and there is none on the PATH.");
    }

    @Test
    void oldJdk() throws IOException {
        install("java", "echo 'java version \"1.8.0_401\"' >&2");

        assertRefused(upInFreshCheckout(), "Gatehouse needs a JDK, 17 or newer, and java is version 8.");
    }

    @Test
    void missingMaven() throws IOException {
        installRealJava();

        assertRefused(
                upInFreshCheckout(), "Gatehouse needs Maven, 3.8 or newer, to build, and there is none on the PATH.");
    }

    @Test
    void oldMaven() throws IOException {
        installRealJava();
        install("mvn", "echo 'Apache Maven 3.6.3'");

        assertRefused(upInFreshCheckout(), "Gatehouse needs Maven, 3.8 or newer, to build, and mvn is version 3.6.");
    }

    @Test
    void statusWithoutAStack() throws IOException {
        assertRefused(gatehouse("status"), "No stack is running in " + folder.toRealPath());
    }

    @Test
    void downLeavesAloneAStrangerThatWasGivenAnOldProcessId() throws IOException {
        Process stranger = new ProcessBuilder("cat").start();
        try {
            Files.writeString(Files.createDirectory(folder.resolve("run")).resolve("redis.pid"), stranger.pid() + "\n");

            assertThat(gatehouse("down").output()).startsWith("No stack is running");
            assertThat(stranger.isAlive()).isTrue();
        } finally {
            stranger.destroy();
        }
    }

    private Result gatehouse(String arguments) {
        return Shell.run("./gatehouse " + arguments, Map.of("GATEHOUSE_DATA", folder.toString()));
    }

    /** With nothing built, and with only this test's programs on the path. */
    private Result upInFreshCheckout() throws IOException {
        Files.copy(LocalStack.checkout().resolve("gatehouse"), folder.resolve("gatehouse"));
        install("dirname", "exec /usr/bin/dirname \"$@\"");
        return Shell.run("PATH=$HERE JAVA_HOME= \"$BASH\" \"$HERE/gatehouse\" up", Map.of("HERE", folder.toString()));
    }

    private void installRealJava() throws IOException {
        install("java", "exec '" + System.getProperty("java.home") + "/bin/java' \"$@\"");
    }

    private void install(String program, String script) throws IOException {
        Path file = Files.writeString(folder.resolve(program), "#!/bin/sh\n" + script + "\n");
        Files.setPosixFilePermissions(file, PosixFilePermissions.fromString("rwx------"));
    }

    private static void assertRefused(Result result, String sentence) {
        String afterAnyBuild = result.output().replaceFirst("\\ABuilding .*\n(  .*\n)*", "");
        assertThat(afterAnyBuild).isEqualTo(sentence + "\n");
        assertThat(result.status()).isOne();
    }
}
