package io.gatehouse.common.apps;

import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.stores.Sql;
import io.smallrye.mutiny.Uni;
import io.vertx.mutiny.sqlclient.Pool;
import io.vertx.mutiny.sqlclient.Row;
import java.util.List;
import java.util.UUID;
import org.jspecify.annotations.Nullable;

/**
 * What a service holds of one app or grant, as it tells the registry's reconciler.
 *
 * @param ended whether it is revoked or withdrawn
 * @param members of an app that has a team, so that a removal which the registry has lost is not undone
 */
public record CopyVersion(
        String id,
        long version,
        long keyEpoch,
        boolean ended,
        @Nullable List<UserId> members) {
    public record Question(List<String> ids) {}

    /** Leaves out the ids of which there is no copy. */
    public record Answer(List<CopyVersion> copies) {}

    /** From a row with the first four fields in order, and perhaps {@code member_ids}. */
    public static CopyVersion of(Row row) {
        UUID[] members = row.getColumnIndex("member_ids") < 0 ? null : row.getArrayOfUUIDs("member_ids");
        return new CopyVersion(
                row.getString(0),
                row.getLong(1),
                row.getLong(2),
                row.getBoolean(3),
                members == null ? null : TeamCopy.of(null, members));
    }

    public boolean agreesWith(CopyVersion other) {
        return version == other.version && keyEpoch == other.keyEpoch && ended == other.ended;
    }

    /** The statement takes the ids as an array of text. */
    public static Uni<Answer> answer(Pool database, String statement, Question question) {
        return Sql.on(database)
                .list(statement, CopyVersion::of, Sql.column(question.ids(), String[]::new, id -> id))
                .map(Answer::new);
    }
}
