package io.gatehouse.system.deployment;

import static java.util.stream.Collectors.joining;
import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.system.support.Shell;
import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.api.condition.EnabledOnOs;
import org.junit.jupiter.api.condition.OS;
import org.junit.jupiter.api.io.TempDir;

/** What the Dockerfile, the Compose file and the ignore files do, as far as that shows without Docker. */
class ImageTest {

    private static final String CODECS = """
            class Codecs {
                public static void main(String[] args) throws Exception {
                    org.xerial.snappy.Snappy.compress(new byte[1]);
                    com.github.luben.zstd.Zstd.compress(new byte[1]);
                }
            }
            """;

    /** A test cannot mount a folder noexec, so it gives the JVM one that nothing can be unpacked into. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void theImagesCodecsLoadNothingFromTmp(@TempDir Path source) throws IOException {
        List<String> dockerfile =
                read("deploy/Dockerfile").replace("\\\n", "").lines().toList();
        String unpack = dockerfile.stream()
                .takeWhile(line -> !line.equals("ARG SERVICE"))
                .filter(line -> line.startsWith("RUN ") && !line.contains("mvn "))
                .map(line -> line.substring("RUN ".length()))
                .collect(joining("\n"));
        String entrypoint = dockerfile.get(dockerfile.size() - 1).substring("ENTRYPOINT ".length());
        String properties = Chart.YAML
                .readTree(entrypoint)
                .valueStream()
                .map(word -> word.asText().replace("/app/", ""))
                .filter(word -> word.startsWith("-D"))
                .map(word -> word.replace("=", "=\"$PWD\"/"))
                .collect(joining(" "));
        Path service = Files.createSymbolicLink(
                source.resolve("webhook-service"), LocalStack.checkout().resolve("webhook-service"));
        Files.writeString(source.resolve("Codecs.java"), CODECS);

        Shell.Result result = Shell.run(
                "cd \"$SOURCE\" && sh -c \"$UNPACK\" && java -Djava.io.tmpdir=/dev/null/tmp " + properties
                        + " -cp 'webhook-service/target/quarkus-app/lib/main/*' Codecs.java",
                Map.of("SOURCE", source.toString(), "UNPACK", unpack));
        Files.delete(service);

        assertThat(result.status()).as(result.output()).isZero();
        assertThat(dockerfile).contains("COPY --from=build /source/native /app/native");
    }

    /** With no settings the service stops at once, but by then it has loaded its main class. */
    @Test
    @EnabledOnOs(OS.LINUX)
    void theImagesArchiveIsMadeWithNoStoreAndHoldsTheServicesClasses(@TempDir Path app) throws IOException {
        List<String> dockerfile = read("deploy/Dockerfile")
                .replace("\\\n", "")
                .replace("/app/", app + "/")
                .lines()
                .toList();
        String archive = dockerfile.stream()
                .filter(line -> line.startsWith("RUN java "))
                .map(line -> line.substring("RUN ".length()))
                .collect(joining());

        Shell.Result made = Shell.run(
                "cp -R token-service/target/quarkus-app/. \"$APP\" && " + archive, Map.of("APP", app.toString()));
        assertThat(made.status()).as(made.output()).isZero();
        String option = made.output().strip();
        Shell.Result started = Shell.run(
                "env -i \"$(command -v java)\" -Xmx256m -Xlog:class+load \"$OPTION\" -jar \"$APP/quarkus-run.jar\"",
                Map.of("APP", app.toString(), "OPTION", option));

        assertThat(started.output().lines().filter(line -> line.contains(" io.gatehouse.token.TokenService ")))
                .singleElement()
                .asString()
                .contains("source: shared objects file");
        // The image has Java 17, whatever runs this test.
        assertThat(dockerfile.get(dockerfile.size() - 1))
                .contains(option.replace("AOTCache", "SharedArchiveFile").replace("classes.aot", "classes.jsa"));
    }

    @Test
    void composeLetsNativeCodeRunFromTmp() throws IOException {
        JsonNode mounts = Chart.YAML.readTree(read("deploy/compose.yaml")).at("/x-service/tmpfs");

        assertThat(mounts.valueStream().map(JsonNode::asText)).containsExactly("/tmp:exec");
    }

    @Test
    void filesOfSecretsReachNeitherGitNorAnImage(@TempDir Path repository) throws IOException {
        Files.writeString(repository.resolve(".gitignore"), read(".gitignore"));

        Shell.Result ignored = Shell.run(
                "cd \"$REPOSITORY\" && git init --quiet && git check-ignore secrets.env deploy/secrets.env deploy/.env",
                Map.of("REPOSITORY", repository.toString()));

        assertThat(ignored.output().lines()).contains("secrets.env", "deploy/secrets.env", "deploy/.env");
        assertThat(read(".dockerignore").lines()).contains("**/secrets.env", "**/.env");
    }

    private static String read(String file) throws IOException {
        return Files.readString(LocalStack.checkout().resolve(file));
    }
}
