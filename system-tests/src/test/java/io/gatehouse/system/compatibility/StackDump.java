package io.gatehouse.system.compatibility;

import static org.assertj.core.api.Assertions.assertThat;

import com.fasterxml.jackson.core.type.TypeReference;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.SerializationFeature;
import io.gatehouse.system.support.Shell;
import io.gatehouse.system.support.Stack;
import java.io.IOException;
import java.nio.file.Files;
import java.nio.file.Path;
import java.sql.Connection;
import java.sql.SQLException;
import java.util.Map;
import java.util.stream.Collectors;
import redis.clients.jedis.Jedis;

/** All that a local stack has stored, as the files of one folder. */
record StackDump(Path folder) {
    /** DIDs, webhooks and sessions name their ports, so every such stack has this one. No other test's stack can. */
    static final int PORT = 19_000;

    static final int RECEIVER = PORT + 70;
    static final int MOCK_PDS = PORT + 71;

    private static final ObjectMapper JSON = new ObjectMapper().enable(SerializationFeature.INDENT_OUTPUT);

    /** The PDS's files are left to {@code record-release}, which packs them once it has stopped. */
    void saveFrom(Stack stack) throws Exception {
        Files.createDirectories(folder);
        Files.copy(stack.folder().resolve("secrets"), folder.resolve("secrets"));
        try (Connection database = stack.database();
                Jedis redis = stack.redis()) {
            Files.writeString(folder.resolve("postgres.sql"), PostgresDump.of(database));
            // All else in Redis expires within minutes.
            write(
                    "redis.json",
                    redis.keys("gatehouse:sessions:*").stream().collect(Collectors.toMap(key -> key, redis::hgetAll)));
        }
        write("kafka.json", KafkaDump.of(stack));
    }

    /** Before the stack first starts. */
    void restoreFiles(Stack stack) throws IOException {
        Path stores = Files.createDirectories(stack.folder().resolve("stores"));
        Files.copy(folder.resolve("secrets"), stack.folder().resolve("secrets"));
        Shell.Result result = Shell.run(
                "tar -xzf \"$FROM/pds.tar.gz\" -C \"$TO\"", Map.of("FROM", folder.toString(), "TO", stores.toString()));
        assertThat(result.status()).as(result.output()).isZero();
    }

    /** Into a stack of stores alone, whose schemas are those of the release. */
    void restoreStores(Stack stack) throws Exception {
        try (Connection database = stack.database();
                Jedis redis = stack.redis()) {
            restoreRows(database);
            JSON.readValue(
                            folder.resolve("redis.json").toFile(),
                            new TypeReference<Map<String, Map<String, String>>>() {})
                    .forEach(redis::hset);
        }
        read("kafka.json", KafkaDump.class).restoreInto(stack);
    }

    void restoreRows(Connection database) throws SQLException, IOException {
        PostgresDump.restore(Files.readString(folder.resolve("postgres.sql")), database);
    }

    <T> T read(String file, Class<T> type) throws IOException {
        return JSON.readValue(folder.resolve(file).toFile(), type);
    }

    void write(String file, Object content) throws IOException {
        Files.writeString(folder.resolve(file), JSON.writeValueAsString(content) + "\n");
    }
}
