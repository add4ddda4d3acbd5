package io.gatehouse.local.services;

import static io.gatehouse.local.services.Service.GATEWAY;
import static io.gatehouse.local.services.Service.REGISTRY;
import static io.gatehouse.local.services.Service.SOCIAL;
import static io.gatehouse.local.services.Service.TOKEN;
import static io.gatehouse.local.services.Service.WEBHOOK;
import static java.util.stream.Collectors.joining;

import io.gatehouse.local.host.Disk;
import io.gatehouse.local.host.EnvFile;
import io.gatehouse.local.host.Ports;
import io.gatehouse.local.host.Secrets;
import io.gatehouse.local.host.Secrets.Name;
import io.gatehouse.local.host.Site;
import io.gatehouse.local.stores.Kafka;
import io.gatehouse.local.stores.Postgres;
import io.gatehouse.local.stores.Redis;
import java.io.IOException;
import java.io.UncheckedIOException;
import java.util.ArrayList;
import java.util.LinkedHashMap;
import java.util.List;
import java.util.Map;
import java.util.TreeMap;
import java.util.function.IntUnaryOperator;
import java.util.stream.IntStream;
import java.util.stream.Stream;

/**
 * The settings that connect the services to the stores and to each other, and the addresses that reach them.
 *
 * @param signIn the gateway's settings for signing in at the local PDS, if there is one
 */
public record Wiring(Site site, int replicas, boolean withSocial, Map<String, String> signIn) {

    public List<Replica> processes() {
        var processes = new ArrayList<Replica>();
        for (Service service : services()) {
            for (int number = 1; number <= replicas; number++) {
                processes.add(new Replica(site, service, number, settings(service, number)));
            }
        }
        return processes;
    }

    /** What someone outside needs to reach the stack, for its {@code env} file. */
    public Map<String, String> addresses() {
        var env = new LinkedHashMap<String, String>();
        env.put("GATEHOUSE_URL", Ports.url(site.ports().base()));
        env.put("GATEHOUSE_URLS", urls(GATEWAY));
        env.put("GATEHOUSE_INTERNAL_URL", Ports.url(site.ports().internal(1)));
        env.put("GATEHOUSE_INTERNAL_URLS", urls(site.ports()::internal));
        env.put("GATEHOUSE_OPERATOR_KEY", effective("GATEHOUSE_OPERATOR_KEY", Name.OPERATOR_KEY));
        env.put("GATEHOUSE_CLIENT_ID", "local");
        env.put("GATEHOUSE_CLIENT_SECRET", effective("GATEHOUSE_CLIENTS_LOCAL_SECRET", Name.LOCAL_CLIENT_SECRET));
        env.put("KAFKA_BOOTSTRAP_SERVERS", new Kafka(site).address());
        env.put("KAFKA_TOPIC_PREFIX", new Kafka(site).topicPrefix());
        env.put("DATABASE_URL", new Postgres(site).urlWithCredentials());
        env.put("REDIS_URL", new Redis(site).url());
        for (Service service : services()) {
            if (service != GATEWAY) {
                env.put("GATEHOUSE_" + service + "_URLS", urls(service));
            }
        }
        for (Service service : services()) {
            env.put("GATEHOUSE_" + service + "_MANAGEMENT_URLS", urls(n -> service.managementPort(site.ports(), n)));
        }
        return env;
    }

    private Map<String, String> settings(Service service, int replica) {
        Secrets secrets = site.secrets();
        var settings = new TreeMap<>(shared());
        settings.put("GATEHOUSE_LOG_JSON", "false");
        settings.put("GATEHOUSE_SHUTDOWN_DELAY", "1s");
        settings.put("GATEHOUSE_PORT", String.valueOf(service.port(site.ports(), replica)));
        settings.put("GATEHOUSE_MANAGEMENT_PORT", String.valueOf(service.managementPort(site.ports(), replica)));
        if (service != REGISTRY) {
            settings.put("GATEHOUSE_ENCRYPTION_KEYS", "local:" + secrets.base64(Name.ENCRYPTION_KEY));
        }
        if (service == GATEWAY || service == TOKEN) {
            settings.put("GATEHOUSE_REDIS_URL", new Redis(site).url());
            settings.put("GATEHOUSE_GATEWAY_CLIENT_SECRET", secrets.get(Name.GATEWAY_CLIENT_SECRET));
        }
        if (service == REGISTRY || service == TOKEN) {
            settings.put("GATEHOUSE_REGISTRY_CLIENT_SECRET", secrets.get(Name.REGISTRY_CLIENT_SECRET));
        }
        if (service == GATEWAY || service == REGISTRY) {
            settings.put("GATEHOUSE_WEBHOOK_URLS", urls(WEBHOOK));
        }
        if (service == TOKEN) {
            settings.put("GATEHOUSE_CLIENTS_LOCAL_SECRET", secrets.get(Name.LOCAL_CLIENT_SECRET));
        }
        if (service == GATEWAY) {
            settings.put("GATEHOUSE_INTERNAL_PORT", String.valueOf(site.ports().internal(replica)));
            settings.put("GATEHOUSE_OPERATOR_KEY", secrets.get(Name.OPERATOR_KEY));
            settings.put("GATEHOUSE_REGISTRY_URLS", urls(REGISTRY));
            settings.putAll(signIn);
        }
        if (withSocial) {
            settings.putAll(forSocial(service));
        }
        settings.putAll(site.overrides().values());
        return settings;
    }

    private List<Service> services() {
        return Stream.of(Service.values())
                .filter(service -> withSocial || service != SOCIAL)
                .toList();
    }

    /** What it takes to add a team's own service: an OAuth client, and routes. */
    private Map<String, String> forSocial(Service service) {
        String secret = site.secrets().get(Name.SOCIAL_CLIENT_SECRET);
        return switch (service) {
            case SOCIAL ->
                Map.of(
                        "GATEHOUSE_SOCIAL_CLIENT_SECRET",
                        secret,
                        "GATEHOUSE_INTERNAL_URLS",
                        urls(site.ports()::internal));
            case TOKEN -> Map.of("GATEHOUSE_CLIENTS_SOCIAL_SECRET", secret);
            case GATEWAY -> socialRoutes();
            default -> Map.of();
        };
    }

    private Map<String, String> socialRoutes() {
        try {
            String lines = Disk.resourceText("social-routes.env")
                    .replace("${SOCIAL_URLS}", urls(SOCIAL))
                    .replace("${SOCIAL_URL}", Ports.url(SOCIAL.port(site.ports(), 1)));
            return EnvFile.parse(lines.lines().toList(), "social-routes.env");
        } catch (IOException e) {
            throw new UncheckedIOException(e);
        }
    }

    private Map<String, String> shared() {
        var postgres = new Postgres(site);
        return Map.of(
                "GATEHOUSE_HOST",
                Ports.HOST,
                "GATEHOUSE_PUBLIC_URL",
                Ports.url(site.ports().base()),
                "GATEHOUSE_DATABASE_URL",
                postgres.url(),
                "GATEHOUSE_DATABASE_USER",
                Postgres.USER,
                "GATEHOUSE_DATABASE_PASSWORD",
                postgres.password(),
                "GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS",
                new Kafka(site).address(),
                "GATEHOUSE_TOKEN_URLS",
                urls(TOKEN),
                // Right for a developer's machine, and for nowhere else.
                "GATEHOUSE_OUTBOUND_ALLOWED_NETWORKS",
                "127.0.0.0/8,::1",
                "GATEHOUSE_OUTBOUND_ALLOW_HTTP",
                "true",
                "GATEHOUSE_REGISTRATION_PROTOCOL_MODE",
                "open");
    }

    private String effective(String setting, Name generated) {
        return site.overrides().getOrDefault(setting, site.secrets().get(generated));
    }

    private String urls(Service service) {
        return urls(replica -> service.port(site.ports(), replica));
    }

    private String urls(IntUnaryOperator portOfReplica) {
        return IntStream.rangeClosed(1, replicas)
                .map(portOfReplica)
                .mapToObj(Ports::url)
                .collect(joining(","));
    }
}
