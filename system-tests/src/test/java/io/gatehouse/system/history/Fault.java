package io.gatehouse.system.history;

import io.gatehouse.system.support.Stack;
import java.util.List;
import java.util.Random;

/** What a history does to the stack. Each ends with everything running again. */
enum Fault {
    KILL_EVERY_WEBHOOK_SERVICE,
    KILL_A_REPLICA,
    FREEZE_A_SERVICE,
    KILL_A_STORE,
    FREEZE_A_STORE,
    DEMOTE_POSTGRES,
    DEMOTE_REDIS;

    private static final List<String> SERVICES =
            List.of("auth-gateway", "registry-service", "token-service", "webhook-service");
    private static final List<String> STORES = List.of("postgres", "redis", "kafka");

    /** Gives what it struck. */
    String strike(Stack stack, Random random) throws InterruptedException {
        String service = SERVICES.get(random.nextInt(SERVICES.size()));
        String replica = service + "-" + (1 + random.nextInt(2));
        String store = STORES.get(random.nextInt(STORES.size()));
        long millis = random.nextLong(1_000, 5_000);
        return switch (this) {
            case KILL_EVERY_WEBHOOK_SERVICE -> kill(stack, "webhook-service-1", "webhook-service-2");
            case KILL_A_REPLICA -> kill(stack, replica);
            case KILL_A_STORE -> kill(stack, store);
            case FREEZE_A_SERVICE -> suffer(replica, stack.freeze(replica), millis);
            case FREEZE_A_STORE -> suffer(store, stack.freeze(store), millis);
            case DEMOTE_POSTGRES -> suffer("postgres", stack.demote("postgres"), millis);
            case DEMOTE_REDIS -> suffer("redis", stack.demote("redis"), millis);
        };
    }

    private static String kill(Stack stack, String... processes) {
        stack.restart(processes);
        return String.join(" and ", processes);
    }

    private static String suffer(String process, Stack.Outage outage, long millis) throws InterruptedException {
        try (outage) {
            Thread.sleep(millis);
        }
        return process + " for " + millis + " ms";
    }
}
