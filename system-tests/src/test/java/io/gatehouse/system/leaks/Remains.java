package io.gatehouse.system.leaks;

import static java.nio.charset.StandardCharsets.UTF_8;

import io.gatehouse.system.support.Database;
import io.gatehouse.system.support.Metrics;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.ResultSet;
import java.sql.SQLException;
import java.sql.Statement;
import java.time.Duration;
import java.util.ArrayList;
import java.util.List;
import java.util.Map;
import java.util.function.BiConsumer;
import java.util.stream.Stream;
import org.apache.kafka.clients.consumer.KafkaConsumer;
import org.apache.kafka.common.TopicPartition;
import org.apache.kafka.common.serialization.StringDeserializer;
import redis.clients.jedis.Jedis;

/** Reads all that a stack has left behind, and hands each piece, with where it lies, to a reader. */
record Remains(Stack stack, BiConsumer<String, String> reader) {

    private static final int REDIS_DATABASES = 16;

    void readAll() throws IOException, SQLException {
        readLogs();
        readKafka();
        readRedis();
        for (Map<String, Object> row : Database.sql("SELECT datname::text FROM pg_database WHERE NOT datistemplate")) {
            readDatabase(row.get("datname").toString());
        }
        reader.accept(
                "metrics",
                String.join(
                        "\n",
                        Metrics.of(stack, "GATEWAY", "REGISTRY", "TOKEN", "WEBHOOK")
                                .series()));
    }

    private void readLogs() throws IOException {
        try (Stream<Path> logs = Files.list(stack.folder().resolve("logs"))) {
            // The PDS is the users' server, not ours.
            for (Path log : logs.filter(file -> !file.endsWith("pds.log")).toList()) {
                reader.accept("log " + log.getFileName(), new String(Files.readAllBytes(log), UTF_8));
            }
        }
    }

    private void readKafka() {
        Map<String, Object> settings =
                Map.of("bootstrap.servers", stack.env("KAFKA_BOOTSTRAP_SERVERS"), "auto.offset.reset", "earliest");
        try (var consumer = new KafkaConsumer<>(settings, new StringDeserializer(), new StringDeserializer())) {
            consumer.assign(consumer.listTopics().values().stream()
                    .flatMap(List::stream)
                    .filter(partition -> !partition.topic().startsWith("__"))
                    .map(partition -> new TopicPartition(partition.topic(), partition.partition()))
                    .toList());
            consumer.endOffsets(consumer.assignment()).forEach((partition, end) -> {
                while (consumer.position(partition) < end) {
                    consumer.poll(Duration.ofMillis(100)).forEach(record -> {
                        String place = "kafka " + record.topic();
                        reader.accept(place, record.key() + " " + record.value());
                        record.headers().forEach(header -> reader.accept(place, textOf(header.value())));
                    });
                }
            });
        }
    }

    private void readRedis() {
        try (Jedis redis = stack.redis()) {
            for (int database = 0; database < REDIS_DATABASES; database++) {
                redis.select(database);
                redis.keys("*").forEach(key -> reader.accept("redis", key + " " + valueOf(redis, key)));
            }
        }
    }

    private static Object valueOf(Jedis redis, String key) {
        return switch (redis.type(key)) {
            case "none" -> "";
            case "string" -> redis.get(key);
            case "hash" -> redis.hgetAll(key);
            default -> throw new AssertionError("The scan cannot yet read the type of " + key);
        };
    }

    private void readDatabase(String name) throws SQLException {
        try (Connection connection = stack.dataSource(name).getConnection();
                Statement sql = connection.createStatement()) {
            // So that the text in a bytea reads as text.
            sql.execute("SET bytea_output = 'escape'");
            for (String table : column(sql, "SELECT relid::regclass::text FROM pg_stat_user_tables")) {
                column(sql, "SELECT whole::text FROM " + table + " whole")
                        .forEach(row -> reader.accept("postgres " + name + " " + table, row));
            }
        }
    }

    private static List<String> column(Statement sql, String query) throws SQLException {
        List<String> values = new ArrayList<>();
        try (ResultSet rows = sql.executeQuery(query)) {
            while (rows.next()) {
                values.add(rows.getString(1));
            }
        }
        return values;
    }

    private static String textOf(byte[] bytes) {
        return bytes == null ? "" : new String(bytes, UTF_8);
    }
}
