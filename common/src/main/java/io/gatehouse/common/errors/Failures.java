package io.gatehouse.common.errors;

import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.core.JsonProcessingException;
import io.quarkus.security.AuthenticationFailedException;
import io.quarkus.security.ForbiddenException;
import io.quarkus.security.UnauthorizedException;
import io.vertx.core.VertxException;
import io.vertx.core.http.ConnectionPoolTooBusyException;
import io.vertx.core.impl.NoStackTraceThrowable;
import io.vertx.pgclient.PgException;
import io.vertx.sqlclient.ClosedConnectionException;
import jakarta.validation.ConstraintViolation;
import jakarta.validation.ConstraintViolationException;
import jakarta.validation.ElementKind;
import jakarta.ws.rs.WebApplicationException;
import java.io.IOException;
import java.sql.SQLException;
import java.util.Comparator;
import java.util.Objects;
import java.util.Optional;
import java.util.Set;
import java.util.concurrent.TimeoutException;
import java.util.stream.Collectors;
import java.util.stream.Stream;
import java.util.stream.StreamSupport;
import org.apache.kafka.common.errors.RetriableException;
import org.jspecify.annotations.Nullable;

/** Says what any failure means to the caller. */
public final class Failures {

    private static final String READ_ONLY = "25006";

    /** SQLSTATEs for a lost connection, a demoted server, a rollback, no resources, and a shutdown or timeout. */
    private static final Set<String> PASSING_SQL_STATES = Set.of("08", READ_ONLY, "40", "53", "57");

    private Failures() {}

    public static ApiException explain(Throwable failure) {
        return causes(failure)
                .map(Failures::recognise)
                .filter(Objects::nonNull)
                .findFirst()
                .or(() -> fromFramework(failure))
                .orElseGet(() -> ApiException.of(500, "internal_error", "Something went wrong on our side."));
    }

    /** Whether PostgreSQL refused the change for breaking the named constraint or unique index. */
    public static boolean violates(Throwable failure, String constraint) {
        return causes(failure)
                .filter(cause -> sqlStateOf(cause).startsWith("23"))
                .anyMatch(cause -> String.valueOf(cause.getMessage()).contains('"' + constraint + '"'));
    }

    /** Whether a migration has changed a prepared statement's columns. It did not run, and is prepared anew. */
    public static boolean isStalePlan(Throwable failure) {
        return failure instanceof PgException sql
                && "0A000".equals(sql.getSqlState())
                && "RevalidateCachedQuery".equals(sql.getRoutine());
    }

    /** Whether PostgreSQL refused a write because it takes none, as after a failover. */
    public static boolean isReadOnly(Throwable failure) {
        return sqlStateIn(failure).equals(READ_ONLY);
    }

    /** Whether PostgreSQL will never take this value: it is bad data, or past a limit. */
    public static boolean isRefusedValue(Throwable failure) {
        return sqlStateIn(failure).matches("(22|54)...");
    }

    /** Empty for a failure that is not PostgreSQL's. */
    public static String sqlStateIn(Throwable failure) {
        return causes(failure)
                .map(Failures::sqlStateOf)
                .filter(state -> !state.isEmpty())
                .findFirst()
                .orElse("");
    }

    public static Stream<Throwable> causes(Throwable failure) {
        return Stream.iterate(failure, Objects::nonNull, Throwable::getCause).limit(16);
    }

    private static @Nullable ApiException recognise(Throwable cause) {
        if (cause instanceof ApiException refusal) {
            return refusal;
        }
        if (cause instanceof JsonProcessingException json) {
            return JsonFaults.explain(json);
        }
        if (cause instanceof ConstraintViolationException invalid) {
            return ApiException.invalid(invalid.getConstraintViolations().stream()
                    .map(violation -> new ApiException.Detail(fieldOf(violation), violation.getMessage()))
                    .sorted(Comparator.comparing(ApiException.Detail::field))
                    .limit(20)
                    .toList());
        }
        if (cause instanceof UnauthorizedException || cause instanceof AuthenticationFailedException) {
            return ApiException.unauthorized("invalid_token", "This call needs a valid token.");
        }
        if (cause instanceof ForbiddenException) {
            return ApiException.forbidden("forbidden", "This kind of caller may not use this route.");
        }
        return outage(cause);
    }

    private static @Nullable ApiException outage(Throwable cause) {
        String sqlState = sqlStateOf(cause);
        if (!sqlState.isEmpty()) {
            return isStalePlan(cause) || PASSING_SQL_STATES.stream().anyMatch(sqlState::startsWith)
                    ? ApiException.unavailable("The database")
                    : null;
        }
        if (cause instanceof ClosedConnectionException) {
            return ApiException.unavailable("The database");
        }
        if (cause instanceof RetriableException) {
            return ApiException.unavailable("Kafka");
        }
        boolean unreachable = cause instanceof IOException
                || cause instanceof TimeoutException
                || cause instanceof io.smallrye.mutiny.TimeoutException
                || cause instanceof VertxException
                || cause instanceof NoStackTraceThrowable
                || cause instanceof ConnectionPoolTooBusyException;
        return unreachable ? ApiException.unavailable("A service that this request needs") : null;
    }

    /** Hibernate hands on a copy of PostgreSQL's error, and not the error itself. */
    private static String sqlStateOf(Throwable cause) {
        if (cause instanceof PgException sql) {
            return sql.getSqlState();
        }
        return cause instanceof SQLException sql ? requireNonNullElse(sql.getSQLState(), "") : "";
    }

    private static Optional<ApiException> fromFramework(Throwable failure) {
        if (!(failure instanceof WebApplicationException web)
                || web.getResponse().getStatus() >= 500) {
            return Optional.empty();
        }
        int status = web.getResponse().getStatus();
        return Optional.of(
                switch (status) {
                    case 404 -> ApiException.notFound("not_found", "There is nothing at this path.");
                    case 405 -> ApiException.of(status, "method_not_allowed", "This path does not take that method.");
                    case 406 -> ApiException.of(status, "not_acceptable", "The Accept header rules out the answer.");
                    case 415 ->
                        ApiException.of(status, "unsupported_media_type", "This route takes another Content-Type.");
                    default -> ApiException.of(status, "invalid_request", "The request could not be read.");
                });
    }

    /** The path within the body, without the names of the Java method and parameter that received it. */
    private static String fieldOf(ConstraintViolation<?> violation) {
        String field = StreamSupport.stream(violation.getPropertyPath().spliterator(), false)
                .filter(node -> node.getKind() == ElementKind.PROPERTY)
                .map(jakarta.validation.Path.Node::getName)
                .collect(Collectors.joining("."));
        return field.isEmpty() ? "body" : field;
    }
}
