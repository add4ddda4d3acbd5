package io.gatehouse.social.records;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.events.Change;
import io.gatehouse.social.communities.CommunityEvents;
import io.gatehouse.social.communities.Visits.Visit;
import io.gatehouse.social.records.RecordIndex.Slot;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.Lexicons;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.roles.Permission;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.Leases;
import io.gatehouse.social.store.Steps;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Writes members' records: to the repository first, and then to the index, with the event. */
@Singleton
class RecordWrites {
    private final RecordIndex index;
    private final CommunityRepos repos;
    private final Leases leases;
    private final Database database;

    RecordWrites(RecordIndex index, CommunityRepos repos, Leases leases, Database database) {
        this.index = index;
        this.repos = repos;
        this.leases = leases;
        this.database = database;
    }

    /** Its author may repeat it, whether or not the first attempt got through. */
    Uni<CommunityRecord> create(Visit visit, RecordKey key, ObjectNode value) {
        requireListed(visit, key);
        visit.standing().require(Permission.CREATE_POSTS);
        return changing(visit, key, held -> {
            if (held.isEmpty()) {
                return reserve(visit, key).chain(() -> write(visit, key, value, "record.created"));
            }
            CommunityRecord written = held.get().record();
            if (!isAuthor(visit, held.get())
                    || (written != null && !written.value().equals(value))) {
                throw taken();
            }
            return written == null
                    ? write(visit, key, value, "record.created")
                    : Uni.createFrom().item(written);
        });
    }

    Uni<CommunityRecord> update(Visit visit, RecordKey key, ObjectNode value) {
        requireListed(visit, key);
        return changing(visit, key, held -> {
            CommunityRecord current = held.map(Slot::record).orElseThrow(RecordIndex::notFound);
            requireMayChange(visit, held.orElseThrow());
            return current.value().equals(value)
                    ? Uni.createFrom().item(current)
                    : write(visit, key, value, "record.updated");
        });
    }

    /** Also in a collection that is no longer listed, or what is in it could never be taken down. */
    Uni<Integer> delete(Visit visit, RecordKey key) {
        String did = visit.community().did();
        return changing(visit, key, held -> {
            Slot slot = held.orElseThrow(RecordIndex::notFound);
            requireMayChange(visit, slot);
            return repos.delete(did, key)
                    .chain(() -> database.inTransaction(transaction -> index.delete(transaction, did, key)
                            .call(() -> Steps.when(
                                    slot.record() != null,
                                    () -> transaction.publish(event(visit, "record.deleted", key))))));
        });
    }

    private <T> Uni<T> changing(Visit visit, RecordKey key, Function<Optional<Slot>, Uni<T>> change) {
        String did = visit.community().did();
        return leases.holding(key.uriIn(did), () -> index.find(did, key).chain(change::apply));
    }

    /** What the account's holder wrote by other means is not in the index, and no member may replace it. */
    private Uni<Integer> reserve(Visit visit, RecordKey key) {
        String did = visit.community().did();
        return repos.get(did, key)
                .chain(found -> found.isPresent()
                        ? Uni.createFrom().failure(taken())
                        : index.reserve(did, key, visit.standing().did()));
    }

    private Uni<CommunityRecord> write(Visit visit, RecordKey key, ObjectNode value, String type) {
        String did = visit.community().did();
        return repos.put(did, key, value)
                .chain(written ->
                        database.inTransaction(transaction -> index.fill(transaction, did, key, written.cid(), value)
                                .call(() -> transaction.publish(event(visit, type, key)))));
    }

    private static List<Change> event(Visit visit, String type, RecordKey key) {
        return CommunityEvents.toEveryone(
                visit.community(),
                type,
                Map.of(
                        "collection",
                        key.collection(),
                        "rkey",
                        key.rkey(),
                        "uri",
                        key.uriIn(visit.community().did()),
                        "userDid",
                        visit.standing().did()));
    }

    private static void requireListed(Visit visit, RecordKey key) {
        if (!visit.community().collections().contains(key.collection())) {
            throw ApiException.forbidden(
                    "collection_not_allowed",
                    Lexicons.isReserved(key.collection())
                            ? "Only the platform writes this collection."
                            : "The community does not list this collection. An admin can add it to its collections.");
        }
    }

    private static void requireMayChange(Visit visit, Slot slot) {
        visit.standing().require(isAuthor(visit, slot) ? Permission.CREATE_POSTS : Permission.MODERATE_POSTS);
    }

    private static boolean isAuthor(Visit visit, Slot slot) {
        return slot.authorDid().equals(visit.standing().did());
    }

    private static ApiException taken() {
        return ApiException.conflict("record_exists", "The collection already has another record with this key.");
    }
}
