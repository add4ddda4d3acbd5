package io.gatehouse.system.support;

import static io.restassured.RestAssured.get;

import java.sql.Connection;
import java.util.Locale;
import java.util.Map;
import java.util.concurrent.TimeUnit;
import org.apache.kafka.clients.admin.Admin;
import redis.clients.jedis.Jedis;

/** Whether a process serves its clients. One that is still starting may also throw. */
final class Readiness {

    private Readiness() {}

    static boolean of(Stack stack, String process) throws Exception {
        return switch (process) {
            case "postgres" -> postgres(stack);
            case "redis" -> redis(stack);
            case "kafka" -> kafka(stack);
            case "pds" -> get(stack.env("PDS_URL") + "/xrpc/_health").statusCode() == 200;
            default -> service(managementUrl(stack, process));
        };
    }

    static boolean service(String managementUrl) {
        return get(managementUrl + "/health/ready").statusCode() == 200;
    }

    private static String managementUrl(Stack stack, String process) {
        String service = process.replaceAll("^auth-|(-service)?-\\d$", "").toUpperCase(Locale.ROOT);
        int replica = Integer.parseInt(process.substring(process.lastIndexOf('-') + 1));
        return stack.urls("GATEHOUSE_" + service + "_MANAGEMENT_URLS").get(replica - 1);
    }

    private static boolean postgres(Stack stack) throws Exception {
        try (Connection connection = stack.database()) {
            return connection.isValid(5);
        }
    }

    private static boolean redis(Stack stack) {
        try (Jedis redis = stack.redis()) {
            return redis.ping().equals("PONG");
        }
    }

    private static boolean kafka(Stack stack) throws Exception {
        try (Admin admin = Admin.create(Map.of("bootstrap.servers", stack.env("KAFKA_BOOTSTRAP_SERVERS")))) {
            return !admin.describeCluster().nodes().get(10, TimeUnit.SECONDS).isEmpty();
        }
    }
}
