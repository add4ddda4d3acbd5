package io.gatehouse.social.repos;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.node.JsonNodeFactory;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.errors.ApiException;
import io.smallrye.mutiny.Uni;
import jakarta.inject.Singleton;
import java.util.function.Consumer;
import java.util.function.Function;
import org.jspecify.annotations.Nullable;

/** Writes to the repositories of communities, each with its account's own session, and never over what it has not read. */
@Singleton
public class CommunityRepos {
    private static final int MERGE_RETRIES = 4;

    private final Logins logins;
    private final RepoReader reader;
    private final Xrpc xrpc;
    private final Codec codec;

    CommunityRepos(Logins logins, RepoReader reader, Xrpc xrpc, Codec codec) {
        this.logins = logins;
        this.reader = reader;
        this.xrpc = xrpc;
        this.codec = codec;
    }

    /** Whether a write failed because another client had written first. */
    public static boolean lostRace(Throwable failure) {
        return failure instanceof ApiException refusal && refusal.code().equals("record_changed");
    }

    /** Writes only if the record still has that CID, or with none, only if there is no record. */
    public Uni<RecordRef> swap(String did, RecordKey key, @Nullable String cid, Object record) {
        return write(did, "putRecord", key.swapIn(did, cid, codec.tree(record))).map(RecordRef::in);
    }

    /** Reads, edits and writes back, from the start if another client comes between. An absent record reads as empty. */
    public Uni<RepoRecord> merge(String did, RecordKey key, Consumer<ObjectNode> edit) {
        return reader.get(did, key)
                .chain(found -> {
                    ObjectNode before = found.map(RepoRecord::value).orElseGet(JsonNodeFactory.instance::objectNode);
                    ObjectNode after = before.deepCopy();
                    edit.accept(after);
                    return found.isPresent() && after.equals(before)
                            ? Uni.createFrom().item(found.get())
                            : swap(
                                            did,
                                            key,
                                            found.map(record -> record.ref().cid())
                                                    .orElse(null),
                                            after)
                                    .map(written -> new RepoRecord(key, written, after));
                })
                .onFailure(CommunityRepos::lostRace)
                .retry()
                .atMost(MERGE_RETRIES);
    }

    /** Succeeds too when there is no such record. */
    public Uni<Void> delete(String did, RecordKey key) {
        return write(did, "deleteRecord", key.in(did)).replaceWithVoid();
    }

    /** Gives what a record must hold to refer to it. */
    public Uni<ObjectNode> upload(String did, Blob blob) {
        return asAccount(
                        did,
                        login -> xrpc.upload(login.pds(), login.credentials().accessToken(), blob))
                .map(output -> {
                    if (output.path("blob") instanceof ObjectNode reference && DataModel.isBlob(reference)) {
                        return reference;
                    }
                    throw XrpcAnswer.outage("The PDS answered an upload without the blob.");
                });
    }

    private Uni<JsonNode> write(String did, String method, Object input) {
        return asAccount(
                did,
                login -> xrpc.procedure(
                        login.pds(),
                        "com.atproto.repo." + method,
                        login.credentials().accessToken(),
                        input));
    }

    private Uni<JsonNode> asAccount(String did, Function<Login, Uni<XrpcAnswer>> send) {
        return logins.atCurrentPds(did)
                .chain(login -> send.apply(login)
                        .invoke(XrpcAnswer::requireActiveAccount)
                        .chain(answer -> answer.refusesToken()
                                ? logins.renew(login).chain(send::apply)
                                : Uni.createFrom().item(answer)))
                .map(XrpcAnswer::output);
    }
}
