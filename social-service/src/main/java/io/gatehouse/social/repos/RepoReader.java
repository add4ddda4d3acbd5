package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.Nsid;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.ArrayList;
import java.util.HashMap;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Predicate;
import org.jspecify.annotations.Nullable;

/** Reads any account's repository, at its own PDS. A failed read is never taken for an absence. */
@Singleton
public class RepoReader {
    private static final int PAGE = 100;

    private static final int MOST_PAGES = 20;

    private final Locations locations;
    private final Xrpc xrpc;

    private record Search(String did, String collection, Predicate<RepoRecord> enough, List<RepoRecord> found) {}

    RepoReader(Locations locations, Xrpc xrpc) {
        this.locations = locations;
        this.xrpc = xrpc;
    }

    /** Asks the PDS that the DID document names at this moment. */
    public Uni<AccountStatus> status(String did) {
        return locations
                .afresh(did)
                .chain(found -> found.map(pds -> xrpc.query(pds, "com.atproto.sync.getRepoStatus", Map.of("did", did))
                                .map(RepoReader::statusIn))
                        .orElseGet(() -> Uni.createFrom().item(AccountStatus.DELETED)));
    }

    public Uni<Optional<RepoRecord>> get(String did, RecordKey key) {
        return query(did, "getRecord", key.in(did))
                .map(answer -> answer.isError("RecordNotFound")
                        ? Optional.empty()
                        : Optional.of(RepoRecord.in(answer.output(), did, key)));
    }

    /** A PDS may say "not found" of every record of an account that is not active, so an absence counts only after this. */
    public Uni<AccountStatus> requireActive(String did) {
        return status(did).invoke(status -> status.requireActive(did));
    }

    /** In rising order of their keys. */
    public Uni<Page<RepoRecord>> page(String did, String collection, @Nullable String cursor) {
        Map<String, String> parameters = new HashMap<>(
                Map.of("repo", did, "collection", collection, "limit", Integer.toString(PAGE), "reverse", "true"));
        if (cursor != null) {
            parameters.put("cursor", cursor);
        }
        return query(did, "listRecords", parameters)
                .map(answer -> answer.isError("RecordNotFound")
                        ? new Page<>(List.of(), null)
                        : pageIn(answer.output(), did, collection));
    }

    /** For a collection that is small by nature. */
    public Uni<List<RepoRecord>> all(String did, String collection) {
        return upTo(did, collection, record -> false);
    }

    public Uni<Optional<RepoRecord>> first(String did, String collection, Predicate<RepoRecord> wanted) {
        return upTo(did, collection, wanted)
                .map(found -> found.stream().filter(wanted).findFirst());
    }

    private Uni<List<RepoRecord>> upTo(String did, String collection, Predicate<RepoRecord> enough) {
        return Uni.createFrom().deferred(() -> rest(new Search(did, collection, enough, new ArrayList<>()), null, 1));
    }

    public Uni<List<String>> collections(String did) {
        return query(did, "describeRepo", Map.of("repo", did))
                .map(answer -> answer.output()
                        .path("collections")
                        .valueStream()
                        .map(JsonNode::asText)
                        .filter(Nsid::isValid)
                        .toList());
    }

    /** Empty if the PDS does not have it. */
    public Uni<Optional<Blob>> blob(String did, String cid) {
        return locations
                .recent(did)
                .chain(pds -> xrpc.download(pds, "com.atproto.sync.getBlob", Map.of("did", did, "cid", cid)))
                .map(answer -> answer.status() == 200 ? Optional.of(Blob.in(answer, cid)) : Optional.empty());
    }

    private Uni<List<RepoRecord>> rest(Search search, @Nullable String cursor, int number) {
        if (number > MOST_PAGES) {
            throw ApiException.conflict(
                    "too_many_records",
                    "%s has more than the %d records in %s that we read."
                            .formatted(search.did(), MOST_PAGES * PAGE, search.collection()));
        }
        return page(search.did(), search.collection(), cursor).chain(page -> {
            search.found().addAll(page.items());
            return page.cursor() == null || page.items().stream().anyMatch(search.enough())
                    ? Uni.createFrom().item(search.found())
                    : rest(search, page.cursor(), number + 1);
        });
    }

    private Uni<XrpcAnswer> query(String did, String method, Map<String, String> parameters) {
        return locations.recent(did).chain(pds -> xrpc.query(pds, "com.atproto.repo." + method, parameters));
    }

    private static Page<RepoRecord> pageIn(JsonNode output, String did, String collection) {
        if (!output.path("records").isArray()) {
            throw XrpcAnswer.outage("The PDS answered without a list of records.");
        }
        List<RepoRecord> records = output.path("records")
                .valueStream()
                .flatMap(record -> RecordKey.parse(record.path("uri").asText())
                        .filter(key -> key.collection().equals(collection))
                        .map(key -> RepoRecord.in(record, did, key))
                        .stream())
                .toList();
        String cursor = output.path("cursor").asText("");
        return new Page<>(records, !records.isEmpty() && cursor.matches("[!-~]{1,1024}") ? cursor : null);
    }

    /** A PDS that does not know the method has said nothing against the account. */
    private static AccountStatus statusIn(XrpcAnswer answer) {
        if (answer.isError("RepoNotFound")) {
            return AccountStatus.DELETED;
        }
        return answer.succeeded() ? AccountStatus.of(answer.body()) : AccountStatus.ACTIVE;
    }
}
