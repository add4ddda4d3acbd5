package io.gatehouse.common.apps;

import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;

/**
 * What a service holds of one app or grant, as it tells the registry's reconciler.
 *
 * @param ended whether it is revoked or withdrawn
 */
public record CopyVersion(String id, long version, long keyEpoch, boolean ended) {
    public record Question(List<String> ids) {}

    /** Leaves out the ids of which there is no copy. */
    public record Answer(List<CopyVersion> copies) {}

    /** From a row with the four fields in order. */
    public static CopyVersion of(Row row) {
        return new CopyVersion(row.getString(0), row.getLong(1), row.getLong(2), row.getBoolean(3));
    }

    /** The statement takes the ids as an array of text. */
    public static Uni<Answer> answer(Pool database, String statement, Question question) {
        return Sql.on(database)
                .list(statement, CopyVersion::of, Sql.column(question.ids(), String[]::new, id -> id))
                .map(Answer::new);
    }
}
