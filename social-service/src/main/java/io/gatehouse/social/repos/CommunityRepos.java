package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import io.gatehouse.common.api.Codec;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.List;
import java.util.Map;
import java.util.Optional;
import java.util.function.Function;

/** The repositories of communities, each written with its account's own session. */
@Singleton
public class CommunityRepos {
    private final Logins logins;
    private final Xrpc xrpc;
    private final Codec codec;

    CommunityRepos(Logins logins, Xrpc xrpc, Codec codec) {
        this.logins = logins;
        this.xrpc = xrpc;
        this.codec = codec;
    }

    /** Empty only when the PDS says that there is no such record: a failed read is not an absence. */
    public Uni<Optional<RepoRecord>> get(String did, RecordKey key) {
        return query(did, "getRecord", key.in(did))
                .map(answer -> answer.isError("RecordNotFound")
                        ? Optional.empty()
                        : Optional.of(RepoRecord.in(answer.output())));
    }

    /** The oldest hundred. */
    public Uni<List<RepoRecord>> list(String did, String collection) {
        return query(
                        did,
                        "listRecords",
                        Map.of("repo", did, "collection", collection, "limit", "100", "reverse", "true"))
                .map(answer -> answer.output()
                        .path("records")
                        .valueStream()
                        .map(RepoRecord::in)
                        .toList());
    }

    public Uni<RecordRef> put(String did, RecordKey key, Object record) {
        return write(did, "putRecord", key.in(did, codec.tree(record))).map(RecordRef::in);
    }

    /** Succeeds too when there is no such record. */
    public Uni<Void> delete(String did, RecordKey key) {
        return write(did, "deleteRecord", key.in(did)).replaceWithVoid();
    }

    private Uni<XrpcAnswer> query(String did, String method, Map<String, String> parameters) {
        return logins.of(did).chain(login -> xrpc.query(login.pds(), "com.atproto.repo." + method, parameters));
    }

    private Uni<JsonNode> write(String did, String method, Object input) {
        Function<Login, Uni<XrpcAnswer>> send = login -> xrpc.procedure(
                login.pds(), "com.atproto.repo." + method, login.credentials().accessToken(), input);
        return logins.of(did)
                .chain(login -> send.apply(login)
                        .chain(answer -> answer.refusesToken()
                                ? logins.renew(login).chain(send::apply)
                                : Uni.createFrom().item(answer)))
                .map(XrpcAnswer::output);
    }
}
