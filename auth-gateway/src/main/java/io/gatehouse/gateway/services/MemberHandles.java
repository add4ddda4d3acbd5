package io.gatehouse.gateway.services;

import com.fasterxml.jackson.databind.JsonNode;
import com.fasterxml.jackson.databind.ObjectMapper;
import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Codec;
import io.gatehouse.common.async.Detached;
import io.gatehouse.common.calls.ServiceHttp;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.input.FieldNames;
import io.gatehouse.common.input.JsonInput;
import io.gatehouse.common.spelling.Spelling;
import io.gatehouse.gateway.account.identity.Did;
import io.gatehouse.gateway.account.identity.DidDocument;
import io.gatehouse.gateway.account.identity.Handle;
import io.gatehouse.gateway.account.identity.Identifier;
import io.gatehouse.gateway.account.identity.Identities;
import io.gatehouse.gateway.account.identity.PastedInput;
import io.gatehouse.gateway.account.users.Users;
import io.quarkus.logging.Log;
import io.smallrye.mutiny.Multi;
import io.smallrye.mutiny.Uni;
import io.vertx.core.buffer.Buffer;
import jakarta.inject.Singleton;
import java.time.Duration;
import java.util.List;
import java.util.Map;

/** The registry knows a team by its DIDs. Handles are the gateway's to resolve, on the way in and on the way out. */
@Singleton
class MemberHandles {

    private static final String USER = "user";
    private static final Duration PATIENCE = Duration.ofSeconds(2);

    private final Identities identities;
    private final Users users;
    private final ObjectMapper mapper;
    private final Codec codec;

    MemberHandles(Identities identities, Users users, ObjectMapper mapper, Codec codec) {
        this.identities = identities;
        this.users = users;
        this.mapper = mapper;
        this.codec = codec;
    }

    /** Whatever else is wrong with the body is the registry's to refuse. */
    Uni<Buffer> withDid(Buffer json) {
        ObjectNode body =
                (ObjectNode) JsonInput.read(mapper, json.getBytes(), ObjectNode.class, new FieldNames(ignored -> {}));
        List<String> spellings = body.propertyStream()
                .map(Map.Entry::getKey)
                .filter(name -> Spelling.same(name, List.of(USER)).isPresent())
                .toList();
        List<JsonNode> values = spellings.stream().map(body::get).distinct().toList();
        if (values.size() != 1 || !values.get(0).isTextual()) {
            return Uni.createFrom().item(json);
        }
        return resolve(values.get(0).asText()).map(account -> {
            spellings.forEach(name -> body.put(name, account.did().value()));
            return Buffer.buffer(codec.bytes(body));
        });
    }

    private Uni<DidDocument> resolve(String typed) {
        Identifier name = typed.isBlank() ? null : PastedInput.read(USER, typed);
        if (name instanceof Handle handle) {
            return identities.find(handle);
        }
        if (name instanceof Did did) {
            return identities.find(did);
        }
        throw ApiException.invalid(USER, "must be a handle or a DID");
    }

    Uni<ServiceHttp.Answer> withHandles(ServiceHttp.Answer answer) {
        if (answer.status() >= 300) {
            return Uni.createFrom().item(answer);
        }
        ObjectNode body = codec.read(answer.body().getBytes(), ObjectNode.class);
        return Multi.createFrom()
                .iterable(body.findParents("userId"))
                .map(ObjectNode.class::cast)
                // One by one, since a request has one Hibernate session.
                .call(member -> ifPossible(addFromRecords(member)))
                .filter(member -> !member.has("handle"))
                .onItem()
                .transformToUniAndMerge(member -> ifPossible(addFromNetwork(member)))
                .collect()
                .last()
                .map(done ->
                        new ServiceHttp.Answer(answer.status(), answer.headers(), Buffer.buffer(codec.bytes(body))));
    }

    private Uni<?> addFromRecords(ObjectNode member) {
        return users.stored(UserId.of(member.get("userId").asText()))
                .invoke(known ->
                        known.ifPresent(user -> member.put("did", user.did()).put("handle", user.handle())));
    }

    /** For someone who has never signed in. */
    private Uni<?> addFromNetwork(ObjectNode member) {
        return Did.parse(member.path("did").asText())
                .map(did -> Detached.await(identities.find(did).chain(identities::confirmedHandle), PATIENCE)
                        .invoke(handle -> member.put("handle", handle.value())))
                .orElseGet(Uni.createFrom()::nullItem);
    }

    /** The change is made by now, so a name that cannot be had is left out. */
    private static Uni<Void> ifPossible(Uni<?> lookUp) {
        return lookUp.replaceWithVoid()
                .onFailure()
                .invoke(failure -> Log.warnf("A member is shown without their handle: %s", failure))
                .onFailure()
                .recoverWithNull();
    }
}
