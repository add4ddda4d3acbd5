package io.gatehouse.social.records;

import static io.gatehouse.social.callers.Capability.COMMUNITY_PARTICIPATE;
import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.CommunityAccess;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.repos.DataModel;
import io.gatehouse.social.repos.RecordKey;
import io.gatehouse.social.repos.RecordKeys;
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
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class RecordResource {
    private static final String COLLECTION_DESCRIPTION = "The collection's NSID, such as `com.example.forum.post`.";
    private static final String KEY_DESCRIPTION = "The record's key within the collection.";

    private final CommunityAccess communityAccess;
    private final RecordIndex index;
    private final RecordWrites writes;
    private final CollectionRules rules;
    private final Clock clock;

    public record RecordRequest(
            @Schema(description = "One of the community's `collections`, such as `com.example.forum.post`.") @NotBlank
            String collection,

            @Schema(description = "The content. Its `$type` must be the collection, or be left out.") @NotNull
            ObjectNode record,

            @Schema(
                    description = "Its key: 1 to 512 letters, digits or any of `._:~-`."
                            + " A replacement needs it, and a new record gets a TID without it.")
            @Nullable
            String rkey) {
        ObjectNode typed() {
            if (record.has("$type") && !collection.equals(record.get("$type").textValue())) {
                throw ApiException.invalid("record.$type", "must be the collection, or be left out");
            }
            return DataModel.checked("record", record.deepCopy().put("$type", collection));
        }

        RecordKey keyOr(Supplier<String> otherwise) {
            return new RecordKey(collection, rkey == null ? otherwise.get() : RecordKeys.checked(rkey));
        }
    }

    public record RecordAnswer(
            @Schema(description = "The record as it is stored.")
            CommunityRecord record,

            @Schema(description = "The same as `record.uri`, where a PDS puts it.")
            String uri,

            @Schema(description = "The same as `record.cid`.")
            String cid,

            @Schema(description = "The same as `record.value`.")
            ObjectNode value) {

        static RecordAnswer of(CommunityRecord record) {
            return new RecordAnswer(record, record.uri(), record.cid(), record.value());
        }
    }

    public record RecordList(
            @Schema(description = "The collection's records, newest first.")
            List<CommunityRecord> records,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    RecordResource(
            CommunityAccess communityAccess,
            RecordIndex index,
            RecordWrites writes,
            CollectionRules rules,
            Clock clock) {
        this.rules = rules;
        this.communityAccess = communityAccess;
        this.index = index;
        this.writes = writes;
        this.clock = clock;
    }

    @POST
    @Path("{did}/records")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The record")
    @Operation(
            operationId = "createRecord",
            summary = "Add a record to a community's repository",
            description = "It needs the permission `createPosts`, and never replaces a record."
                    + " Give an `rkey` if you may repeat the call. Apps need `community.participate`.")
    public Uni<RecordAnswer> create(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull @Valid RecordRequest request) {
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .call(access -> rules.require(access, request.collection(), CollectionRules.Deed.CREATE))
                .chain(access ->
                        writes.create(access, request.keyOr(() -> RecordKeys.at(clock.instant())), request.typed()))
                .map(RecordAnswer::of);
    }

    @PUT
    @Path("{did}/records")
    @Operation(
            operationId = "updateRecord",
            summary = "Replace a record",
            description = "One's own needs the permission `createPosts`, and another's `moderatePosts`."
                    + " Apps need `community.participate`, or for another's `community.write`.")
    public Uni<RecordAnswer> update(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull @Valid RecordRequest request) {
        RecordKey key = request.keyOr(() -> {
            throw ApiException.invalid("rkey", "must name the record to replace");
        });
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .call(access -> rules.require(access, request.collection(), CollectionRules.Deed.UPDATE))
                .chain(access -> writes.update(access, key, request.typed()))
                .map(RecordAnswer::of);
    }

    @GET
    @Path("{did}/records/{collection}")
    @Operation(
            operationId = "getRecords",
            summary = "List the records in a collection, newest first",
            description =
                    "Those that other clients wrote are listed too, in the order in which we learnt of them. Apps need `community.read`.")
    public Uni<RecordList> list(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = COLLECTION_DESCRIPTION) String collection,
            @BeanParam PageRequest page) {
        return communityAccess
                .to(did, COMMUNITY_READ)
                .call(access -> rules.require(access, collection, CollectionRules.Deed.READ))
                .chain(() -> index.list(did, collection, page))
                .map(found -> new RecordList(found.items(), found.cursor()));
    }

    @GET
    @Path("{did}/records/{collection}/{rkey}")
    @Operation(
            operationId = "getRecord",
            summary = "Read a record",
            description = "The collection's rule may ask for a role. Apps need `community.read`.")
    public Uni<RecordAnswer> get(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = COLLECTION_DESCRIPTION) String collection,
            @RestPath @Parameter(description = KEY_DESCRIPTION) String rkey) {
        return communityAccess
                .to(did, COMMUNITY_READ)
                .call(access -> rules.require(access, collection, CollectionRules.Deed.READ))
                .chain(() -> index.get(did, new RecordKey(collection, rkey)))
                .map(RecordAnswer::of);
    }

    @DELETE
    @Path("{did}/records/{collection}/{rkey}")
    @Operation(
            operationId = "deleteRecord",
            summary = "Delete a record",
            description = "One's own needs the permission `createPosts`, and another's `moderatePosts`."
                    + " Apps need `community.participate`, or for another's `community.write`.")
    public Uni<Done> delete(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = COLLECTION_DESCRIPTION) String collection,
            @RestPath @Parameter(description = KEY_DESCRIPTION) String rkey) {
        return communityAccess
                .to(did, COMMUNITY_PARTICIPATE)
                .call(access -> rules.require(access, collection, CollectionRules.Deed.DELETE))
                .chain(access -> writes.delete(
                        access, new RecordKey(Text.line("collection", collection, 317), RecordKeys.checked(rkey))))
                .replaceWith(Done.saying("Record deleted."));
    }
}
