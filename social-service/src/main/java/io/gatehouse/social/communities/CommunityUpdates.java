package io.gatehouse.social.communities;

import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.events.Change;
import io.gatehouse.social.repos.AccountStatus;
import io.gatehouse.social.repos.CommunityRepos;
import io.gatehouse.social.repos.RepoReader;
import io.gatehouse.social.repos.RepoRecord;
import io.gatehouse.social.roles.CallerPermissions;
import io.gatehouse.social.roles.Roles;
import io.gatehouse.social.store.Database;
import io.gatehouse.social.store.LeaseStore;
import io.gatehouse.social.store.Steps;
import io.gatehouse.social.store.Transaction;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.function.Function;

/** Changes a community, at a caller's wish or because its account or its profile record has changed. */
@Singleton
public class CommunityUpdates {
    private final Communities communities;
    private final Roles roles;
    private final CommunityRepos repos;
    private final RepoReader reader;
    private final LeaseStore leases;
    private final Database database;

    CommunityUpdates(
            Communities communities,
            Roles roles,
            CommunityRepos repos,
            RepoReader reader,
            LeaseStore leases,
            Database database) {
        this.communities = communities;
        this.roles = roles;
        this.repos = repos;
        this.reader = reader;
        this.leases = leases;
        this.database = database;
    }

    /** Takes the profile as the repository has it. Without one, the name and the type stay. */
    public Uni<Void> followProfile(String did) {
        return changing(
                did,
                current -> reader.get(did, CommunityProfile.KEY)
                        .call(found -> Steps.when(found.isEmpty(), () -> reader.requireActive(did)))
                        .map(found -> found.map(RepoRecord::value).orElseGet(JsonNodeFactory.instance::objectNode))
                        .chain(record ->
                                database.inTransaction(transaction -> saveProfile(transaction, current, record))));
    }

    /** Takes the account's status, which is asked for only once no other change runs. */
    public Uni<AccountStatus> followStatus(String did, Uni<AccountStatus> latest) {
        return changing(
                did,
                current -> latest.call(status -> Steps.when(
                        status != current.status(),
                        () -> database.inTransaction(transaction -> communities
                                .saveStatus(transaction, did, status)
                                .chain(() -> transaction.publish(updated(current.community(), status)))))));
    }

    /** The profile record first, so that a retry after any failure makes the two agree. */
    Uni<Void> apply(String did, CommunityUpdate update, CallerPermissions caller) {
        ObjectNode changes = update.profileChanges();
        return changing(
                did,
                current -> roles.of(did).chain(all -> {
                    Map<String, String> spaces = update.spacesOf(current.community());
                    List<String> collections = update.collectionsOf(current.community());
                    List<CollectionRule> rules = update.rulesOf(current.community(), all);
                    update.requireRankOf(caller, current.community(), all);
                    return repos.merge(did, CommunityProfile.KEY, record -> edit(record, current.community(), changes))
                            .chain(record -> database.inTransaction(transaction -> communities
                                    .saveSettings(transaction, did, spaces, collections, rules)
                                    .chain(() -> saveProfile(transaction, current, record.value()))));
                }));
    }

    /** Runs a change to the community, while no other runs. */
    <T> Uni<T> changing(String did, Function<Communities.Listing, Uni<T>> change) {
        return leases.holding(
                CommunityProfile.leaseOf(did),
                () -> communities
                        .find(did, null)
                        .chain(found -> change.apply(found.orElseThrow(Communities::notFound))));
    }

    /** The event goes to those who could see the community until now, so that they learn of its turning private. */
    private Uni<Void> saveProfile(Transaction transaction, Communities.Listing current, ObjectNode record) {
        Community community = current.community();
        return communities
                .saveProfile(
                        transaction,
                        community.did(),
                        CommunityProfile.essentialsOf(community).overlaidWith(record))
                .chain(changed -> Steps.when(changed, () -> transaction.publish(updated(community, current.status()))));
    }

    private static void edit(ObjectNode record, Community community, ObjectNode changes) {
        CommunityProfile.essentialsOf(community).fill(record);
        changes.forEachEntry((field, value) -> {
            if (value.isNull()) {
                record.remove(field);
            } else {
                record.set(field, value);
            }
        });
    }

    private static List<Change> updated(Community community, AccountStatus status) {
        return CommunityEvents.toOnlookers(community, "community.updated", Map.of("accountStatus", status.toString()));
    }
}
