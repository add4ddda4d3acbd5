package io.gatehouse.local.host;

import java.io.IOException;
import java.nio.file.Files;
import java.security.SecureRandom;
import java.util.Base64;
import java.util.HexFormat;
import java.util.LinkedHashMap;
import java.util.Map;
import java.util.Objects;

/** A stack's generated secrets. Each is made once, and kept in its data folder. */
public final class Secrets {

    public enum Name {
        POSTGRES_PASSWORD,
        REDIS_PASSWORD,
        OPERATOR_KEY,
        GATEWAY_CLIENT_SECRET,
        REGISTRY_CLIENT_SECRET,
        LOCAL_CLIENT_SECRET,
        SOCIAL_CLIENT_SECRET,
        ENCRYPTION_KEY,
        PDS_SECRET,
        PDS_ROTATION_KEY
    }

    private static final SecureRandom RANDOM = new SecureRandom();

    private final Map<String, String> values;

    private Secrets(Map<String, String> values) {
        this.values = values;
    }

    public static Secrets of(DataDir data) throws IOException {
        var values = new LinkedHashMap<String, String>();
        if (Files.exists(data.secrets())) {
            values.putAll(EnvFile.read(data.secrets()));
        } else if (Files.exists(data.stores().resolve("postgres"))) {
            throw new LaunchFailure("%s is missing, and the data cannot be opened without it: restore it, or delete %s."
                    .formatted(data.secrets(), data.root()));
        }
        for (Name name : Name.values()) {
            values.computeIfAbsent(name.name(), absent -> generate());
        }
        EnvFile.write(data.secrets(), values);
        return new Secrets(values);
    }

    /** 32 random bytes, in hex. */
    public String get(Name name) {
        return Objects.requireNonNull(values.get(name.name()));
    }

    public String base64(Name name) {
        return Base64.getEncoder().encodeToString(HexFormat.of().parseHex(get(name)));
    }

    private static String generate() {
        byte[] bytes = new byte[32];
        RANDOM.nextBytes(bytes);
        return HexFormat.of().formatHex(bytes);
    }
}
