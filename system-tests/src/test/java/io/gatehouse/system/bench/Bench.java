package io.gatehouse.system.bench;

import io.gatehouse.system.support.Api;
import io.gatehouse.system.support.Stack;
import io.vertx.core.Future;
import io.vertx.core.Vertx;
import io.vertx.core.http.HttpMethod;
import java.time.Duration;
import java.time.LocalTime;
import java.time.ZoneId;
import java.time.temporal.ChronoUnit;
import java.util.List;
import java.util.concurrent.Callable;
import java.util.concurrent.TimeUnit;
import java.util.stream.DoubleStream;
import java.util.stream.Stream;

/** What every group works with. */
record Bench(Options options, Stack stack, Report report, Vertx vertx) implements AutoCloseable {
    Bench(Options options, Stack stack, Report report) {
        this(options, stack, report, Vertx.vertx());
    }

    /** The length of this many rounds. */
    Duration rounds(int count) {
        return options.round().multipliedBy(count);
    }

    /** Takes a measurement once for each round, and gives the median. */
    double median(String what, Callable<Double> measurement) throws Exception {
        return medians(what, List.of(measurement))[0];
    }

    /** The same for several that are compared. They take turns, so that a drift of the machine touches all alike. */
    double[] medians(String what, List<Callable<Double>> measurements) throws Exception {
        double[][] values = new double[measurements.size()][options.rounds()];
        for (int round = 0; round < options.rounds(); round++) {
            for (int which = 0; which < measurements.size(); which++) {
                values[which][round] = measurements.get(which).call();
            }
        }
        say(what + ": "
                + Stream.of(values)
                        .map(row ->
                                DoubleStream.of(row).mapToObj(Report::number).toList())
                        .toList());
        return Stream.of(values).mapToDouble(Bench::median).toArray();
    }

    /** An earlier release lacks some routes, and has no row for them. */
    boolean serves(HttpMethod method, String url) {
        int status = Api.anonymous().request(method.name(), url).statusCode();
        if (status == 404) {
            say("This release has no " + method + " " + url);
        }
        return status != 404;
    }

    /** Progress, kept apart from the table. */
    void say(String line) {
        System.err.println(LocalTime.now(ZoneId.systemDefault()).truncatedTo(ChronoUnit.SECONDS) + " " + line);
    }

    static <T> T join(Future<T> future) {
        return future.toCompletionStage()
                .toCompletableFuture()
                .orTimeout(2, TimeUnit.MINUTES)
                .join();
    }

    @Override
    public void close() {
        join(vertx.close());
    }

    private static double median(double[] values) {
        double[] sorted = DoubleStream.of(values).sorted().toArray();
        return (sorted[(sorted.length - 1) / 2] + sorted[sorted.length / 2]) / 2;
    }
}
