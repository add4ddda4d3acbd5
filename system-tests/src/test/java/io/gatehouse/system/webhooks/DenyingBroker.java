package io.gatehouse.system.webhooks;

import static org.awaitility.Awaitility.await;

import io.gatehouse.testing.LocalStack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.common.acl.AccessControlEntry;
import org.apache.kafka.common.acl.AclBinding;
import org.apache.kafka.common.acl.AclOperation;
import org.apache.kafka.common.acl.AclPermissionType;
import org.apache.kafka.common.resource.PatternType;
import org.apache.kafka.common.resource.ResourcePattern;
import org.apache.kafka.common.resource.ResourceType;

/** A Kafka broker of one test's own, whose ACLs deny everyone one topic. */
final class DenyingBroker implements AutoCloseable {
    private static final String SETTINGS = """
            listeners=PLAINTEXT://%s,CONTROLLER://127.0.0.1:%2$d
            controller.quorum.voters=1@127.0.0.1:%2$d
            log.dirs=data
            authorizer.class.name=org.apache.kafka.metadata.authorizer.StandardAuthorizer
            allow.everyone.if.no.acl.found=true
            """;

    private final String address = "127.0.0.1:" + LocalStack.freePort();
    private final Process process;

    DenyingBroker(Path folder, String topic) throws IOException, InterruptedException, ExecutionException {
        Path launcher = LocalStack.checkout().resolve("deploy/local");
        Files.writeString(
                folder.resolve("kafka.properties"),
                Files.readString(launcher.resolve("src/main/resources/kafka.properties"))
                        + SETTINGS.formatted(address, LocalStack.freePort()));
        process = new ProcessBuilder(
                        Path.of(System.getProperty("java.home"), "bin", "java").toString(),
                        "-Xmx256m",
                        "-XX:TieredStopAtLevel=1",
                        "-cp",
                        launcher.resolve("target/launcher/gatehouse.jar").toString(),
                        "io.gatehouse.local.stores.KafkaBroker",
                        "kafka.properties")
                .directory(folder.toFile())
                .redirectErrorStream(true)
                .redirectOutput(folder.resolve("log").toFile())
                .start();
        Runtime.getRuntime().addShutdownHook(new Thread(process::destroyForcibly));
        var denial = new AclBinding(
                new ResourcePattern(ResourceType.TOPIC, topic, PatternType.LITERAL),
                new AccessControlEntry("User:*", "*", AclOperation.ALL, AclPermissionType.DENY));
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", address, "default.api.timeout.ms", 180_000))) {
            admin.createAcls(List.of(denial)).all().get();
            await("the denial holds")
                    .until(() ->
                            admin.describeAcls(denial.toFilter()).values().get().contains(denial));
        }
    }

    String address() {
        return address;
    }

    @Override
    public void close() {
        process.destroyForcibly().onExit().join();
    }
}
