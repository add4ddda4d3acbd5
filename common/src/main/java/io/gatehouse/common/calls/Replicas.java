package io.gatehouse.common.calls;

import static java.util.Objects.requireNonNullElse;

import com.github.benmanes.caffeine.cache.Cache;
import com.github.benmanes.caffeine.cache.Caffeine;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.errors.Failures;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import java.net.ConnectException;
import java.net.NoRouteToHostException;
import java.net.URI;
import java.net.UnknownHostException;
import java.time.Duration;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.concurrent.atomic.AtomicInteger;
import java.util.function.Function;
import java.util.function.Predicate;
import java.util.stream.Collectors;

/** The addresses of one service, taken in turn. On Kubernetes there is one, and the Service does the balancing. */
public final class Replicas {

    /** Longer than a replica takes from saying that it is stopping to closing its port. */
    private static final Duration LEAVING_TAKES = Duration.ofSeconds(10);

    /** When each address last said so. Shared, because a caller that seldom calls would not hear of it in time. */
    private static final Cache<URI, Long> LEAVING =
            Caffeine.newBuilder().expireAfterWrite(LEAVING_TAKES).build();

    private final String name;
    private final List<URI> addresses;
    private final AtomicInteger turn = new AtomicInteger();

    public Replicas(String name, List<URI> addresses) {
        this.name = name;
        this.addresses = List.copyOf(addresses);
    }

    /** By short name: {@code token}, {@code registry} or {@code webhook}. */
    public static Replicas configuredFor(String service) {
        return new Replicas(
                service + "-service",
                org.eclipse.microprofile.config.ConfigProvider.getConfig()
                        .getValues("gatehouse." + service + "-urls", URI.class));
    }

    public List<URI> addresses() {
        return addresses;
    }

    /** Moves on to the next replica only when no connection was made, so that nothing is ever done twice. */
    public <T> Uni<T> call(Function<URI, Uni<T>> call) {
        return call(call, Replicas::neverConnected);
    }

    /** For a call that is safe to repeat after the failures that {@code movesOn} accepts. */
    public <T> Uni<T> call(Function<URI, Uni<T>> call, Predicate<Throwable> movesOn) {
        return Uni.createFrom()
                .deferred(() -> call.apply(next())
                        .onFailure(movesOn)
                        .recoverWithUni(failure -> inOrder(call, movesOn, 0, failure)))
                .onFailure(failure -> !(failure instanceof ApiException))
                .transform(failure -> unavailable(
                        Failures.causes(failure).map(Throwable::toString).collect(Collectors.joining(", from "))));
    }

    public ApiException unavailable(Object cause) {
        Log.warnf("%s failed a call: %s", name, cause);
        return ApiException.unavailable(name);
    }

    /** Steers calls to the other replicas, so that none is under way when this one closes its port. */
    static void isLeaving(URI address) {
        LEAVING.put(address, System.currentTimeMillis());
    }

    private URI next() {
        URI inTurn = addresses.get(Math.floorMod(turn.getAndIncrement(), addresses.size()));
        return LEAVING.getIfPresent(inTurn) == null
                ? inTurn
                : Collections.min(
                        addresses,
                        Comparator.comparing(address -> requireNonNullElse(LEAVING.getIfPresent(address), 0L)));
    }

    private <T> Uni<T> inOrder(
            Function<URI, Uni<T>> call, Predicate<Throwable> movesOn, int index, Throwable lastFailure) {
        if (index == addresses.size()) {
            return Uni.createFrom().failure(lastFailure);
        }
        return call.apply(addresses.get(index))
                .onFailure(movesOn)
                .recoverWithUni(failure -> inOrder(call, movesOn, index + 1, failure));
    }

    private static boolean neverConnected(Throwable failure) {
        return Failures.causes(failure)
                .anyMatch(cause -> cause instanceof ConnectException
                        || cause instanceof NoRouteToHostException
                        || cause instanceof UnknownHostException);
    }
}
