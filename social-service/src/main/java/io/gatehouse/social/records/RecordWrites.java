package io.gatehouse.social.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Change;
import io.gatehouse.social.callers.Capability;
import io.gatehouse.social.communities.CommunityAccess.Access;
import io.gatehouse.social.records.RecordIndex.Slot;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.roles.Permission;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Optional;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes members' records: to the repository first, and then to the index, with the event. */
@Singleton
class RecordWrites {

    private final RecordIndex index;
    private final RecordSync sync;
    private final CommunityRepos repos;
    private final Database database;

    RecordWrites(RecordIndex index, RecordSync sync, CommunityRepos repos, Database database) {
        this.index = index;
        this.sync = sync;
        this.repos = repos;
        this.database = database;
    }

    /** Its author may repeat it, whether or not the first attempt got through. */
    Uni<CommunityRecord> create(Access access, RecordKey key, ObjectNode value) {
        requireListed(access, key);
        access.permissions().require(Permission.CREATE_POSTS);
        return onLatest(access, key, held -> {
            if (held.isEmpty()) {
                return index.reserve(
                                access.community().did(),
                                key,
                                access.permissions().did())
                        .chain(() -> write(access, key, null, value));
            }
            CommunityRecord written = held.get().record();
            if (!isAuthor(access, held.get())
                    || (written != null && !written.value().equals(value))) {
                throw taken();
            }
            return written == null
                    ? write(access, key, null, value)
                    : Uni.createFrom().item(written);
        });
    }

    Uni<CommunityRecord> update(Access access, RecordKey key, ObjectNode value) {
        requireListed(access, key);
        return onLatest(access, key, held -> {
            CommunityRecord current = held.map(Slot::record).orElseThrow(RecordIndex::notFound);
            requireMayChange(access, held.orElseThrow());
            return current.value().equals(value)
                    ? Uni.createFrom().item(current)
                    : write(access, key, current.cid(), value);
        });
    }

    /**
     * Also in a collection that is no longer listed, or what members put in it could never be taken down. What the
     * account's holder keeps in such a collection is theirs alone.
     */
    Uni<Integer> delete(Access access, RecordKey key) {
        String did = access.community().did();
        return sync.changing(access.community(), key, held -> {
            Slot slot = held.orElseThrow(RecordIndex::notFound);
            if (slot.takenIn()) {
                requireListed(access, key);
            }
            requireMayChange(access, slot);
            return repos.delete(did, key)
                    .chain(() -> database.inTransaction(transaction -> index.delete(transaction, did, key)
                            .call(() -> Steps.when(
                                    slot.record() != null,
                                    () -> transaction.publish(event(access, "record.deleted", key))))));
        });
    }

    /** Another client may have written since we last heard. */
    private <T> Uni<T> onLatest(Access access, RecordKey key, Function<Optional<Slot>, Uni<T>> change) {
        return sync.changing(
                access.community(),
                key,
                held -> sync.catchUp(access.community(), key, held).chain(change::apply));
    }

    private Uni<CommunityRecord> write(Access access, RecordKey key, @Nullable String replaced, ObjectNode value) {
        String did = access.community().did();
        List<Change> event = event(access, replaced == null ? "record.created" : "record.updated", key);
        return repos.swap(did, key, replaced, value)
                .chain(written ->
                        database.inTransaction(transaction -> index.fill(transaction, did, key, written.cid(), value)
                                .call(() -> transaction.publish(event))));
    }

    private static List<Change> event(Access access, String type, RecordKey key) {
        return RecordSync.event(
                access.community(), type, key, access.permissions().did());
    }

    private static void requireListed(Access access, RecordKey key) {
        if (!access.community().collections().contains(key.collection())) {
            throw ApiException.forbidden(
                    "collection_not_allowed",
                    Lexicons.isReserved(key.collection())
                            ? "Only the platform writes this collection."
                            : "The community does not list this collection. An admin can add it to its collections.");
        }
    }

    private static void requireMayChange(Access access, Slot slot) {
        if (isAuthor(access, slot)) {
            access.permissions().require(Permission.CREATE_POSTS);
        } else {
            access.actor().require(Capability.COMMUNITY_WRITE);
            access.permissions().require(Permission.MODERATE_POSTS);
        }
    }

    private static boolean isAuthor(Access access, Slot slot) {
        return slot.authorDid().equals(access.permissions().did());
    }

    private static ApiException taken() {
        return ApiException.conflict("record_exists", "The collection already has another record with this key.");
    }
}
