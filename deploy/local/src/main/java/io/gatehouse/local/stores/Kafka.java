package io.gatehouse.local.stores;

import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.LaunchFailure;
import io.gatehouse.local.host.Machine;
import io.gatehouse.local.host.Ports;
import io.gatehouse.local.host.Site;
import io.gatehouse.local.host.Snapshot;
import io.gatehouse.local.process.Program;
import java.io.ByteArrayOutputStream;
import java.io.IOException;
import java.io.StringReader;
import java.nio.charset.StandardCharsets;
import java.nio.file.Path;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.Properties;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.AdminClientConfig;
import org.apache.kafka.clients.admin.NewTopic;

public record Kafka(Site site) implements Program {

    private static final List<String> TOPICS =
            List.of("events", "apps", "tokens", "auth", "deliveries", "erasures", "dead-letters");

    public String address() {
        return Ports.HOST + ":" + site.ports().kafka();
    }

    public String topicPrefix() {
        return site.overrides().getOrDefault("GATEHOUSE_KAFKA_TOPIC_PREFIX", "gatehouse");
    }

    @Override
    public String name() {
        return "kafka";
    }

    @Override
    public List<Integer> ports() {
        return List.of(site.ports().kafka(), site.ports().kafkaController());
    }

    @Override
    public ProcessBuilder prepare() throws IOException {
        Path configuration = site.data().settings().resolve("kafka.properties");
        Disk.writePrivate(configuration, configuration());
        Path jar = Snapshot.of(Machine.launcherJar(), site.data().programs().resolve(name()));
        return site.java(
                Site.LESS_INLINING,
                "-Dorg.slf4j.simpleLogger.defaultLogLevel=warn",
                "-Dorg.slf4j.simpleLogger.log.kafka.server.KafkaRaftServer=info",
                "-cp",
                jar.toString(),
                KafkaBroker.class.getName(),
                configuration.toString());
    }

    @Override
    public boolean isReady() {
        return Ports.isListening(site.ports().kafka());
    }

    @Override
    public void provision() throws InterruptedException {
        try (Admin admin = Admin.create(Map.of(AdminClientConfig.BOOTSTRAP_SERVERS_CONFIG, address()))) {
            Set<String> existing = admin.listTopics().names().get();
            List<NewTopic> missing = TOPICS.stream()
                    .map(topic -> topicPrefix() + "." + topic + ".v1")
                    .filter(topic -> !existing.contains(topic))
                    .map(topic -> new NewTopic(topic, Optional.empty(), Optional.empty()))
                    .toList();
            admin.createTopics(missing).all().get();
        } catch (ExecutionException e) {
            throw new LaunchFailure("Could not create the Kafka topics: " + e.getCause());
        }
    }

    private String configuration() throws IOException {
        String controller = Ports.HOST + ":" + site.ports().kafkaController();
        var properties = new Properties();
        properties.load(new StringReader(Disk.resourceText("kafka.properties")));
        properties.setProperty("listeners", "PLAINTEXT://" + address() + ",CONTROLLER://" + controller);
        properties.setProperty("controller.quorum.voters", "1@" + controller);
        properties.setProperty("log.dirs", site.data().stores().resolve(name()).toString());
        // Kafka reads this file as Latin-1, and only the stream form of store() escapes other characters.
        var text = new ByteArrayOutputStream();
        properties.store(text, null);
        return text.toString(StandardCharsets.ISO_8859_1);
    }
}
