package io.gatehouse.common.events;

import java.time.Duration;
import java.util.List;
import java.util.Locale;
import java.util.Map;
import java.util.Set;
import java.util.concurrent.ExecutionException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import org.apache.kafka.clients.admin.Admin;
import org.apache.kafka.clients.admin.NewTopic;
import org.apache.kafka.common.config.TopicConfig;

/**
 * A program that creates whichever of our topics are missing, for a deployment to run from any service's image. The
 * Kafka client's settings come from {@code KAFKA_*} variables, as they do for the services.
 */
public final class CreateTopics {

    private static final String CLIENT_SETTING = "KAFKA_";

    private CreateTopics() {}

    public static void main(String[] args) throws InterruptedException {
        if (args.length != 4 || !Stream.of(args).skip(1).allMatch(number -> number.matches("[1-9]\\d{0,3}"))) {
            System.err.println("Usage: CreateTopics PREFIX PARTITIONS REPLICATION_FACTOR RETENTION_DAYS");
            System.exit(2);
        }
        try (Admin admin = Admin.create(clientSettings())) {
            Set<String> existing = admin.listTopics().names().get();
            List<NewTopic> missing = Stream.of(Topic.values())
                    .map(topic -> topic.under(args[0]))
                    .filter(name -> !existing.contains(name))
                    .map(name -> describe(
                            name, Integer.parseInt(args[1]), Short.parseShort(args[2]), Long.parseLong(args[3])))
                    .toList();
            admin.createTopics(missing).all().get();
            System.out.println("Created " + missing.stream().map(NewTopic::name).toList());
        } catch (ExecutionException refused) {
            System.err.println("The topics could not be created: " + refused.getCause());
            System.exit(1);
        }
    }

    /** Where there are three copies, an acknowledgement needs two: one broker may then die, or be lost. */
    private static NewTopic describe(String name, int partitions, short copies, long retentionDays) {
        return new NewTopic(name, partitions, copies)
                .configs(Map.of(
                        TopicConfig.MIN_IN_SYNC_REPLICAS_CONFIG,
                        copies < 3 ? "1" : "2",
                        TopicConfig.RETENTION_MS_CONFIG,
                        Long.toString(Duration.ofDays(retentionDays).toMillis())));
    }

    private static Map<String, Object> clientSettings() {
        return System.getenv().entrySet().stream()
                .filter(variable -> variable.getKey().startsWith(CLIENT_SETTING))
                .collect(Collectors.toMap(
                        variable -> variable.getKey()
                                .substring(CLIENT_SETTING.length())
                                .toLowerCase(Locale.ROOT)
                                .replace('_', '.'),
                        Map.Entry::getValue));
    }
}
