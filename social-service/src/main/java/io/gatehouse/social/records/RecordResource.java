package io.gatehouse.social.records;

import static io.gatehouse.social.callers.Capability.COMMUNITY_PARTICIPATE;
import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.communities.CommunityAccess;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.repos.RecordKey;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.PUT;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.util.List;
import java.util.function.Supplier;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class RecordResource {
    private final CommunityAccess communityAccess;
    private final RecordIndex index;
    private final RecordWrites writes;
    private final Clock clock;

    public record RecordRequest(
            @NotBlank String collection,
            @NotNull ObjectNode record,
            @Nullable String rkey) {
        ObjectNode typed() {
            if (record.has("$type") && !collection.equals(record.get("$type").textValue())) {
                throw ApiException.invalid("record.$type", "must be the collection, or be left out");
            }
            return record.deepCopy().put("$type", collection);
        }

        RecordKey keyOr(Supplier<String> otherwise) {
            return new RecordKey(collection, rkey == null ? otherwise.get() : RecordKeys.checked(rkey));
        }
    }

    public record RecordAnswer(CommunityRecord record) {}

    public record RecordList(
            List<CommunityRecord> records, @Nullable String cursor) {}

    RecordResource(CommunityAccess communityAccess, RecordIndex index, RecordWrites writes, Clock clock) {
        this.communityAccess = communityAccess;
        this.index = index;
        this.writes = writes;
        this.clock = clock;
    }

    @POST
    @Path("{did}/records")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The record")
    @Operation(operationId = "createRecord", summary = "Add a record to a community's repository")
    public Uni<RecordAnswer> create(@RestPath String did, @NotNull @Valid RecordRequest request) {
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .chain(access ->
                        writes.create(access, request.keyOr(() -> RecordKeys.at(clock.instant())), request.typed()))
                .map(RecordAnswer::new);
    }

    @PUT
    @Path("{did}/records")
    @Operation(operationId = "updateRecord", summary = "Replace a record")
    public Uni<RecordAnswer> update(@RestPath String did, @NotNull @Valid RecordRequest request) {
        RecordKey key = request.keyOr(() -> {
            throw ApiException.invalid("rkey", "must name the record to replace");
        });
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .chain(access -> writes.update(access, key, request.typed()))
                .map(RecordAnswer::new);
    }

    @GET
    @Path("{did}/records/{collection}")
    @Operation(operationId = "getRecords", summary = "List the members' records in a collection, newest first")
    public Uni<RecordList> list(@RestPath String did, @RestPath String collection, @BeanParam PageRequest page) {
        return communityAccess
                .to(did, COMMUNITY_READ)
                .chain(() -> index.list(did, collection, page))
                .map(found -> new RecordList(found.items(), found.cursor()));
    }

    @GET
    @Path("{did}/records/{collection}/{rkey}")
    @Operation(operationId = "getRecord", summary = "Read a record")
    public Uni<RecordAnswer> get(@RestPath String did, @RestPath String collection, @RestPath String rkey) {
        return communityAccess
                .to(did, COMMUNITY_READ)
                .chain(() -> index.get(did, new RecordKey(collection, rkey)))
                .map(RecordAnswer::new);
    }

    @DELETE
    @Path("{did}/records/{collection}/{rkey}")
    @Operation(operationId = "deleteRecord", summary = "Delete a record")
    public Uni<Done> delete(@RestPath String did, @RestPath String collection, @RestPath String rkey) {
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .chain(access -> writes.delete(
                        access, new RecordKey(Text.line("collection", collection, 317), RecordKeys.checked(rkey))))
                .replaceWith(Done.saying("Record deleted."));
    }
}
