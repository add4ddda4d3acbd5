package io.gatehouse.common.stores;

import io.gatehouse.common.errors.Failures;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import io.vertx.mutiny.sqlclient.RowSet;
import io.vertx.mutiny.sqlclient.SqlClient;
import io.vertx.mutiny.sqlclient.Tuple;
import java.time.Instant;
import java.time.ZoneOffset;
import java.util.ArrayList;
import java.util.Collection;
import java.util.List;
import java.util.Locale;
import java.util.Optional;
import java.util.UUID;
import java.util.function.Function;
import java.util.function.IntFunction;
import java.util.regex.Pattern;
import org.jspecify.annotations.Nullable;

/** Prepared statements on the plain reactive client, which take our own types as arguments. */
public final class Sql {

    private static final Pattern UUID_SYNTAX = Pattern.compile("\\p{XDigit}{8}(-\\p{XDigit}{4}){3}-\\p{XDigit}{12}");

    private static final int MOST_STALE_PLANS = 100;

    private final SqlClient client;

    private Sql(SqlClient client) {
        this.client = client;
    }

    public static Sql on(SqlClient client) {
        return new Sql(client);
    }

    public <T> Uni<List<T>> list(String statement, Function<Row, T> reader, @Nullable Object... arguments) {
        return execute(statement, arguments).map(rows -> {
            List<T> items = new ArrayList<>(rows.size());
            rows.forEach(row -> items.add(reader.apply(row)));
            return items;
        });
    }

    public <T> Uni<Optional<T>> first(String statement, Function<Row, T> reader, @Nullable Object... arguments) {
        return list(statement, reader, arguments).map(items -> items.stream().findFirst());
    }

    /** For a statement that always gives one row. */
    public <T> Uni<T> one(String statement, Function<Row, T> reader, @Nullable Object... arguments) {
        return list(statement, reader, arguments).map(items -> items.get(0));
    }

    /** Gives the number of rows changed. */
    public Uni<Integer> change(String statement, @Nullable Object... arguments) {
        return execute(statement, arguments).map(RowSet::rowCount);
    }

    public <T> Uni<List<T>> list(NamedSql statement, Function<Row, T> reader) {
        return list(statement.text(), reader, statement.arguments());
    }

    public <T> Uni<Optional<T>> first(NamedSql statement, Function<Row, T> reader) {
        return first(statement.text(), reader, statement.arguments());
    }

    public <T> Uni<T> one(NamedSql statement, Function<Row, T> reader) {
        return one(statement.text(), reader, statement.arguments());
    }

    public Uni<Integer> change(NamedSql statement) {
        return change(statement.text(), statement.arguments());
    }

    /** One field of many rows, as an array for {@code unnest} or {@code ANY}. */
    public static <T> Object column(
            Collection<T> rows, IntFunction<Object[]> type, Function<T, @Nullable Object> field) {
        return rows.stream().map(row -> bind(field.apply(row))).toArray(type);
    }

    public static Instant instant(Row row, String column) {
        return row.getOffsetDateTime(column).toInstant();
    }

    public static @Nullable Instant instantOrNull(Row row, String column) {
        return row.getValue(column) == null ? null : instant(row, column);
    }

    /** Empty for text that is the id of no row. */
    public static Optional<UUID> idOf(String text) {
        return UUID_SYNTAX.matcher(text).matches() ? Optional.of(UUID.fromString(text)) : Optional.empty();
    }

    private Uni<RowSet<Row>> execute(String statement, @Nullable Object... arguments) {
        Tuple tuple = Tuple.tuple();
        for (Object argument : arguments) {
            tuple.getDelegate().addValue(bind(argument));
        }
        Uni<RowSet<Row>> rows = client.preparedQuery(statement).execute(tuple);
        // Each of the pool's connections may fail so once. Within a transaction, the failure has ended it.
        return client instanceof Pool
                ? rows.onFailure(Failures::isStalePlan).retry().atMost(MOST_STALE_PLANS)
                : rows;
    }

    private static @Nullable Object bind(@Nullable Object value) {
        if (value instanceof Instant time) {
            return time.atOffset(ZoneOffset.UTC);
        }
        if (value instanceof Enum<?> constant) {
            return constant.name().toLowerCase(Locale.ROOT);
        }
        if (value instanceof UserId user) {
            return user.value();
        }
        return value instanceof AppId app ? app.value() : value;
    }
}
