package io.gatehouse.social.records;

import io.gatehouse.common.events.Change;
import io.gatehouse.social.communities.Community;
import io.gatehouse.social.communities.CommunityEvents;
import io.gatehouse.social.repos.DataModel;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.LeaseStore;
import io.gatehouse.social.store.Steps;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** Brings the index's copy of a record in line with the repository. */
@Singleton
public class RecordSync {

    private final RecordIndex index;
    private final RepoReader reader;
    private final LeaseStore leases;
    private final Database database;

    RecordSync(RecordIndex index, RepoReader reader, LeaseStore leases, Database database) {
        this.index = index;
        this.reader = reader;
        this.leases = leases;
        this.database = database;
    }

    public Uni<Void> follow(Community community, RecordKey key) {
        return changing(community, key, held -> catchUp(community, key, held)).replaceWithVoid();
    }

    /** Runs a change to the record, while no other runs. */
    <T> Uni<T> changing(Community community, RecordKey key, Function<Optional<RecordIndex.Slot>, Uni<T>> change) {
        return leases.holding(
                key.uriIn(community.did()),
                () -> index.find(community.did(), key).chain(change::apply));
    }

    /** Gives the slot as it then is. */
    Uni<Optional<RecordIndex.Slot>> catchUp(Community community, RecordKey key, Optional<RecordIndex.Slot> held) {
        Optional<String> known = held.map(RecordIndex.Slot::cid);
        return reader.get(community.did(), key)
                .map(found -> found.filter(RecordSync::isServable))
                .chain(found -> {
                    if (found.map(record -> record.ref().cid()).equals(known)) {
                        return Uni.createFrom().item(held);
                    }
                    return found.map(record -> take(community, record, held))
                            .orElseGet(() -> drop(community, key))
                            .chain(() -> index.find(community.did(), key));
                });
    }

    static List<Change> event(Community community, String type, RecordKey key, String userDid) {
        return CommunityEvents.toOnlookers(
                community,
                type,
                Map.of(
                        "collection",
                        key.collection(),
                        "rkey",
                        key.rkey(),
                        "uri",
                        key.uriIn(community.did()),
                        "userDid",
                        userDid));
    }

    /** A key that is only reserved is that of a member's write whose answer was lost. */
    private Uni<Void> take(Community community, RepoRecord record, Optional<RecordIndex.Slot> held) {
        String did = community.did();
        RecordKey key = record.key();
        List<Change> event = held.map(RecordIndex.Slot::cid).isPresent()
                ? event(community, "record.updated", key, did)
                : event(
                        community,
                        "record.created",
                        key,
                        held.map(RecordIndex.Slot::authorDid).orElse(did));
        return database.inTransaction(transaction -> Steps.when(
                        held.isEmpty(), () -> index.takeIn(transaction, did, key))
                .chain(() -> index.fill(transaction, did, key, record.ref().cid(), record.value()))
                .chain(() -> transaction.publish(event)));
    }

    private Uni<Void> drop(Community community, RecordKey key) {
        String did = community.did();
        return reader.requireActive(did)
                .chain(() -> database.inTransaction(transaction -> index.delete(transaction, did, key)
                        .chain(() -> transaction.publish(event(community, "record.deleted", key, did)))));
    }

    private static boolean isServable(RepoRecord record) {
        boolean servable = DataModel.isServable(record.value());
        if (!servable) {
            Log.warnf(
                    "The record %s is left out of the index: it is nested too deeply.",
                    record.ref().uri());
        }
        return servable;
    }
}
