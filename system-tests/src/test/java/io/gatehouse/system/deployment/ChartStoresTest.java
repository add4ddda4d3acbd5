package io.gatehouse.system.deployment;

import static java.nio.charset.StandardCharsets.UTF_8;
import static org.assertj.core.api.Assertions.assertThat;

import com.sun.net.httpserver.HttpServer;
import io.gatehouse.system.support.Shell;
import java.io.IOException;
import java.net.InetAddress;
import java.net.InetSocketAddress;
import java.net.ServerSocket;
import java.util.List;
import java.util.Map;
import java.util.concurrent.CopyOnWriteArrayList;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.CsvSource;

/** How the chart leads the services and the Job to PostgreSQL and Kafka. */
class ChartStoresTest {

    private static final String ALLOW = "-Dorg.apache.kafka.sasl.oauthbearer.allowed.urls=";

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            services: {webhook-service: {settings: {GATEHOUSE_DATABASE_URL: "postgresql://own/db?a=b"}}} | postgresql://own/db?a=b
            settings: {GATEHOUSE_DATABASE_URL: "postgresql://own/db"}                                    | postgresql://own/db
            services: {webhook-service: {secrets: [GATEHOUSE_DATABASE_URL]}}                             | secret GATEHOUSE_DATABASE_URL
            services: {webhook-service: {secretKeys: {GATEHOUSE_DATABASE_URL: OWN}}}                     | secret OWN
            """)
    void aServiceWithItsOwnDatabaseMigratesThatOneOverTls(String values, String url) {
        Chart chart = Chart.with("database: {caSecret: ca}\n" + values);
        Map<String, String> environment = chart.environment("webhook-service");

        assertThat(environment)
                .containsEntry("GATEHOUSE_DATABASE_URL", url)
                .containsEntry("QUARKUS_DATASOURCE_JDBC_ADDITIONAL_JDBC_PROPERTIES_SSLMODE", "verify-full")
                .containsEntry(
                        "QUARKUS_DATASOURCE_JDBC_ADDITIONAL_JDBC_PROPERTIES_SSLROOTCERT",
                        "/etc/gatehouse/database/ca.crt");
        assertThat(environment.values()).noneMatch(value -> value.contains("postgres.example.com"));
        assertThat(chart.container("Deployment", "webhook-service").path("env"))
                .as("no variable twice")
                .hasSize(environment.size());
    }

    @Test
    void onlyWebhookServiceIsGivenTheMailServerAndOnlyAWholeOne() {
        Chart chart =
                Chart.with("smtp: {host: mail.example.com, port: 465, security: tls, from: a@example.com, user: gh}");

        assertThat(chart.environment("webhook-service"))
                .containsEntry("GATEHOUSE_SMTP_HOST", "mail.example.com")
                .containsEntry("GATEHOUSE_SMTP_PORT", "465")
                .containsEntry("GATEHOUSE_SMTP_TLS", "true")
                .containsEntry("GATEHOUSE_SMTP_PASSWORD", "secret GATEHOUSE_SMTP_PASSWORD");
        assertThat(chart.environment("auth-gateway").keySet()).noneMatch(name -> name.contains("SMTP"));
        assertThat(Chart.with("{}").yaml()).doesNotContain("SMTP");
        assertThat(Chart.tryWith("smtp: {host: mail.example.com}").output())
                .contains("needs both smtp.host and smtp.from");
    }

    @Test
    void theNarrowestValueWinsWhetherItIsASettingOrASecret() {
        Chart chart = Chart.with("""
                defaults: {secrets: [GATEHOUSE_DATABASE_URL]}
                services:
                  webhook-service:
                    settings: {GATEHOUSE_DATABASE_URL: "postgresql://own/db"}
                    secretKeys: {GATEHOUSE_DATABASE_PASSWORD: OWN}
                """);

        assertThat(chart.environment("webhook-service"))
                .containsEntry("GATEHOUSE_DATABASE_URL", "postgresql://own/db")
                .containsEntry("GATEHOUSE_DATABASE_PASSWORD", "secret OWN");
        assertThat(chart.environment("token-service"))
                .containsEntry("GATEHOUSE_DATABASE_URL", "secret GATEHOUSE_DATABASE_URL")
                .containsEntry("GATEHOUSE_DATABASE_PASSWORD", "secret GATEHOUSE_DATABASE_PASSWORD");
    }

    @Test
    void theJobCreatesTheTopicsThatTheServicesUse() {
        Chart chart = Chart.with("""
                settings: {GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS: "other:9092", GATEHOUSE_KAFKA_TOPIC_PREFIX: other}
                defaults:
                  settings: {KAFKA_SSL_KEYSTORE_TYPE: PEM}
                  secrets: [KAFKA_SSL_KEYSTORE_KEY, GATEHOUSE_OPERATOR_KEY]
                kafka: {topics: {job: {settings: {TZ: UTC}}}}
                """);

        assertThat(chart.container("Job", "topics").at("/args/0").asText()).isEqualTo("other");
        assertThat(chart.environment("topics"))
                .isEqualTo(Map.of(
                        "KAFKA_BOOTSTRAP_SERVERS", "other:9092",
                        "KAFKA_SECURITY_PROTOCOL", "PLAINTEXT",
                        "KAFKA_SSL_KEYSTORE_TYPE", "PEM",
                        "KAFKA_SSL_KEYSTORE_KEY", "secret KAFKA_SSL_KEYSTORE_KEY",
                        "TZ", "UTC"));
    }

    @Test
    void theJobFindsTheTopicsInTheSecretToo() {
        Chart chart =
                Chart.with("defaults: {secrets: [GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS, GATEHOUSE_KAFKA_TOPIC_PREFIX]}");

        assertThat(chart.container("Job", "topics").at("/args/0").asText())
                .isEqualTo("$(GATEHOUSE_KAFKA_TOPIC_PREFIX)");
        assertThat(chart.environment("topics"))
                .containsEntry("KAFKA_BOOTSTRAP_SERVERS", "secret GATEHOUSE_KAFKA_BOOTSTRAP_SERVERS")
                .containsEntry("GATEHOUSE_KAFKA_TOPIC_PREFIX", "secret GATEHOUSE_KAFKA_TOPIC_PREFIX");
    }

    @Test
    void eachJvmMayCallItsOwnTokenEndpointAndKeepsItsOptions() {
        Chart chart = Chart.with("""
                kafka:
                  saslMechanism: OAUTHBEARER
                  oauth: {tokenEndpoint: "https://a.example.com/t", loginCallbackHandler: com.example.Handler}
                services:
                  token-service:
                    settings:
                      KAFKA_SASL_OAUTHBEARER_TOKEN_ENDPOINT_URL: https://b.example.com/t
                      JDK_JAVA_OPTIONS: -Xss1m
                """);

        assertThat(chart.environment("auth-gateway"))
                .containsEntry("KAFKA_SASL_LOGIN_CALLBACK_HANDLER_CLASS", "com.example.Handler")
                .containsEntry("JDK_JAVA_OPTIONS", ALLOW + "https://a.example.com/t");
        assertThat(chart.environment("token-service"))
                .containsEntry("JDK_JAVA_OPTIONS", ALLOW + "https://b.example.com/t -Xss1m");
    }

    /** The client asks for a token before it calls a broker, so a refusal from the endpoint is as far as it need go. */
    @Test
    void kafkasClientAsksTheTokenEndpointWithWhatTheJobIsGiven() throws IOException {
        InetAddress loopback = InetAddress.getLoopbackAddress();
        List<String> credentials = new CopyOnWriteArrayList<>();
        HttpServer issuer = HttpServer.create(new InetSocketAddress(loopback, 0), 0);
        issuer.createContext("/token", exchange -> {
            credentials.add(exchange.getRequestHeaders().getFirst("Authorization"));
            byte[] refusal = "{\"error\":\"invalid_client\"}".getBytes(UTF_8);
            exchange.sendResponseHeaders(401, refusal.length);
            exchange.getResponseBody().write(refusal);
            exchange.close();
        });
        issuer.start();
        try (var broker = new ServerSocket(0, 1, loopback)) {
            Chart chart = Chart.with(
                    """
                    kafka:
                      bootstrapServers: 127.0.0.1:%d
                      saslMechanism: OAUTHBEARER
                      oauth: {tokenEndpoint: "http://127.0.0.1:%d/token"}
                    """.formatted(broker.getLocalPort(), issuer.getAddress().getPort()));
            Map<String, String> environment = Chart.environment(
                    chart.container("Job", "topics"),
                    key -> "org.apache.kafka.common.security.oauthbearer.OAuthBearerLoginModule"
                            + " required clientId=\"id\" clientSecret=\"secret\";");

            Shell.Result result = Shell.run(
                    "app=registry-service/target/quarkus-app; java -cp \"$app/lib/boot/*:$app/lib/main/*\""
                            + " io.gatehouse.common.events.CreateTopics gatehouse 1 1 1",
                    environment);

            assertThat(credentials).as(result.output()).containsExactly("Basic aWQ6c2VjcmV0");
        } finally {
            issuer.stop(0);
        }
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            database: {transactionPooling: true}      | GATEHOUSE_DATABASE_TRANSACTION_POOLING | true
            restoredFrom: 2030-01-31T12:00:00Z        | GATEHOUSE_RESTORED_FROM                | 2030-01-31T12:00:00Z
            restoredFrom: 2030-01-31T12:00:00.5+01:00 | GATEHOUSE_RESTORED_FROM                | 2030-01-31T12:00:00.5+01:00
            """)
    void aValueBecomesASettingOfEveryServiceOnlyWhenItIsSet(String values, String name, String value) {
        Chart chart = Chart.with("services: {social-service: {enabled: true}}\n" + values);

        assertThat(chart.names("Deployment"))
                .hasSize(5)
                .allSatisfy(service -> assertThat(chart.environment(service)).containsEntry(name, value));
        assertThat(Chart.with("{}").yaml()).doesNotContain(name);
    }

    @ParameterizedTest
    @CsvSource(delimiter = '|', textBlock = """
            restoredFrom: yesterday                                   | /restoredFrom
            restoredFrom: "2030-02-31T12:00:00Z"                      | /restoredFrom
            restoredFrom: "2030-01-31T12:00:00"                       | /restoredFrom
            kafka: {saslMechanism: OAUTHBEARER}                       | needs kafka.oauth.tokenEndpoint
            kafka: {oauth: {tokenEndpoint: "https://example.com/t"}}  | needs kafka.saslMechanism
            kafka: {oauth: {tokenEndpoint: "https://example.com/,"}}  | /tokenEndpoint
            defaults: {settings: {A: b}, secrets: [A]}                | A is both in settings
            {kafka: {saslMechanism: OAUTHBEARER, oauth: {tokenEndpoint: "file:/t"}}, defaults: {secrets: [JDK_JAVA_OPTIONS]}} | cannot come from the Secret
            """)
    void aValueThatCannotBeObeyedIsRefused(String values, String reason) {
        Shell.Result result = Chart.tryWith(values);

        assertThat(result.status()).isOne();
        assertThat(result.output()).contains(reason);
    }
}
