package io.gatehouse.social.members;

import static io.gatehouse.social.callers.Capability.COMMUNITY_READ;
import static io.gatehouse.social.callers.Capability.COMMUNITY_WRITE;
import static io.gatehouse.social.roles.Permission.BAN_USERS;
import static io.gatehouse.social.roles.Permission.MANAGE_MEMBERS;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.social.accounts.Accounts;
import io.gatehouse.social.communities.Communities;
import io.gatehouse.social.communities.CommunityAccess;
import io.gatehouse.social.fields.Text;
import io.gatehouse.social.gateway.GatewayClient;
import io.gatehouse.social.gateway.Identity;
import io.gatehouse.social.roles.Permission;
import io.gatehouse.social.store.Database;
import io.quarkus.security.Authenticated;
import io.smallrye.mutiny.Uni;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotBlank;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.time.Clock;
import java.util.List;
import java.util.function.BiFunction;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/communities")
@Tag(name = "Communities")
@Authenticated
public class UserListResource {

    private static final String USER_DESCRIPTION = "The user's DID or UUID.";

    private final CommunityAccess communityAccess;
    private final Moderation moderation;
    private final UserLists lists;
    private final GatewayClient gateway;
    private final Database database;
    private final Clock clock;

    public record ListingRequest(
            @Schema(description = "The user's DID, handle or UUID.") @NotBlank
            String memberDid,

            @Schema(description = "Why, in at most 512 characters. The user does not see it.") @Nullable
            String reason) {}

    public record BanList(
            @Schema(description = "Those who are banned, newest first.")
            List<ListedUser> bans,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record CommunityInvitationList(
            @Schema(description = "Those who are invited and have yet to join, newest first.")
            List<ListedUser> invitations,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    UserListResource(
            CommunityAccess communityAccess,
            Moderation moderation,
            UserLists lists,
            GatewayClient gateway,
            Database database,
            Clock clock) {
        this.communityAccess = communityAccess;
        this.moderation = moderation;
        this.lists = lists;
        this.gateway = gateway;
        this.database = database;
        this.clock = clock;
    }

    @POST
    @Path("{did}/bans")
    @Operation(
            operationId = "banUser",
            summary = "Ban a user from a community",
            description = "It removes a member, who must be of lower rank, and rejects a request."
                    + " It needs the permission `banUsers`. Apps need `community.write`.")
    public Uni<Done> ban(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull @Valid ListingRequest request) {
        return add(did, BAN_USERS, request, moderation::ban).replaceWith(Done.saying("User banned."));
    }

    @GET
    @Path("{did}/bans")
    @Operation(
            operationId = "getBans",
            summary = "List who is banned, newest first",
            description = "It needs the permission `banUsers`. Apps need `community.read`.")
    public Uni<BanList> bans(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did, @BeanParam PageRequest page) {
        return page(did, BAN_USERS, UserLists.Kind.BANS, page).map(found -> new BanList(found.items(), found.cursor()));
    }

    @DELETE
    @Path("{did}/bans/{memberDid}")
    @Operation(
            operationId = "liftBan",
            summary = "Lift a ban",
            description = "It needs the permission `banUsers`. Apps need `community.write`.")
    public Uni<Done> liftBan(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = USER_DESCRIPTION) String memberDid) {
        return remove(did, BAN_USERS, UserLists.Kind.BANS, memberDid).replaceWith(Done.saying("Ban lifted."));
    }

    @POST
    @Path("{did}/invitations")
    @Operation(
            operationId = "inviteToCommunity",
            summary = "Invite a user to a community",
            description = "They can then see it, and join without approval."
                    + " It needs the permission `manageMembers`. Apps need `community.write`.")
    public Uni<Done> invite(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @NotNull @Valid ListingRequest request) {
        return add(did, MANAGE_MEMBERS, request, moderation::invite).replaceWith(Done.saying("User invited."));
    }

    @GET
    @Path("{did}/invitations")
    @Operation(
            operationId = "getCommunityInvitations",
            summary = "List who is invited, newest first",
            description = "It needs the permission `manageMembers`. Apps need `community.read`.")
    public Uni<CommunityInvitationList> invitations(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did, @BeanParam PageRequest page) {
        return page(did, MANAGE_MEMBERS, UserLists.Kind.INVITATIONS, page)
                .map(found -> new CommunityInvitationList(found.items(), found.cursor()));
    }

    @DELETE
    @Path("{did}/invitations/{memberDid}")
    @Operation(
            operationId = "withdrawCommunityInvitation",
            summary = "Withdraw an invitation",
            description = "It needs the permission `manageMembers`. Apps need `community.write`.")
    public Uni<Done> withdrawCommunityInvitation(
            @RestPath @Parameter(description = Communities.DID_DESCRIPTION) String did,
            @RestPath @Parameter(description = USER_DESCRIPTION) String memberDid) {
        return remove(did, MANAGE_MEMBERS, UserLists.Kind.INVITATIONS, memberDid)
                .replaceWith(Done.saying("Invitation withdrawn."));
    }

    private Uni<?> add(
            String did,
            Permission needed,
            ListingRequest request,
            BiFunction<Moderation.Case, ListedUser, Uni<?>> step) {
        String reason = Text.optional("reason", request.reason(), 512);
        return communityAccess
                .to(did, COMMUNITY_WRITE, needed)
                .call(access -> didOf(Text.line("memberDid", request.memberDid(), 512))
                        .call(user -> step.apply(
                                new Moderation.Case(
                                        access.community(), access.permissions(), UserId.ofDid(user), reason),
                                new ListedUser(user, access.permissions().did(), reason, clock.instant()))));
    }

    private Uni<Page<ListedUser>> page(String did, Permission needed, UserLists.Kind list, PageRequest page) {
        return communityAccess
                .to(did, COMMUNITY_READ, needed)
                .chain(access -> lists.page(list, access.community(), page));
    }

    private Uni<Integer> remove(String did, Permission needed, UserLists.Kind list, String name) {
        return communityAccess
                .to(did, COMMUNITY_WRITE, needed)
                .chain(access -> database.inTransaction(transaction -> lists.remove(
                        transaction,
                        list,
                        access.community(),
                        UserId.parse(name).orElseThrow(UserListResource::notListed))))
                .invoke(removed -> {
                    if (removed == 0) {
                        throw notListed();
                    }
                });
    }

    /** A DID is not looked up, so that someone whose server is away can still be banned. */
    private Uni<String> didOf(String name) {
        return Accounts.isDid(name)
                ? Uni.createFrom().item(name)
                : gateway.identifyAfresh(
                                name,
                                why -> ApiException.badRequest("account_not_found", "The user was not found. " + why))
                        .map(Identity::did);
    }

    private static ApiException notListed() {
        return ApiException.notFound("not_listed", "This user is not on the list.");
    }
}
