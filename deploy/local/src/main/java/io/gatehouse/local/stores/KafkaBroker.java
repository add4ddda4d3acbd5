package io.gatehouse.local.stores;

import kafka.Kafka;
import kafka.tools.StorageTool;

/** The main class of the Kafka process. Formatting here saves starting a second JVM for it. */
public final class KafkaBroker {

    /** Any fixed id will do, since this broker never meets another. */
    private static final String CLUSTER_ID = "Z2F0ZWhvdXNlLWxvY2FsIQ";

    private KafkaBroker() {}

    public static void main(String[] args) {
        String[] format = {"format", "--ignore-formatted", "--cluster-id", CLUSTER_ID, "--config", args[0]};
        int status = StorageTool.execute(format, System.out);
        if (status != 0) {
            System.exit(status);
        }
        Kafka.main(args);
    }
}
