package io.gatehouse.registry.protocol;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.common.protocol.ProtocolNames;
import io.gatehouse.common.protocol.Success;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.consent.Ask;
import io.gatehouse.registry.consent.ConsentRequests;
import io.gatehouse.registry.consent.ConsentView;
import io.gatehouse.registry.consent.Consenting;
import io.gatehouse.registry.consent.Decider;
import io.gatehouse.registry.consent.GrantView;
import io.gatehouse.registry.consent.Granting;
import io.gatehouse.registry.consent.Grants;
import io.gatehouse.registry.fields.PartnerMetadata;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** A grant or a request whose scope the protocol has no name for does not exist here. */
@Path("/protocol/apps")
@Cancellable(false)
@Tag(name = "Protocol")
@RolesAllowed({CallerRole.APP, CallerRole.OPERATOR})
public class ProtocolConsentResource {

    private static final List<String> SCOPES = ProtocolNames.SCOPES.all();

    private final Apps apps;
    private final Consenting consenting;
    private final Granting granting;
    private final ConsentRequests requests;
    private final Grants grants;
    private final CurrentCaller caller;

    /** Each route reads the user id that is named for it. */
    public record ProtocolVerdict(
            @Schema(description = "In an approval: the user in whose name it is recorded.") @Nullable
            UserId approvedByUserId,

            @Schema(description = "In a rejection: the user in whose name it is recorded.") @Nullable
            UserId rejectedByUserId,

            @Schema(description = "Accepted for the protocol's sake, and not stored. The audit log names the caller.")
            @Nullable
            UserId revokedByUserId,

            @Schema(description = "Merged into the `metadata` of the request or the grant, up to 64 KiB in all.")
            @Nullable
            ObjectNode metadata) {

        Decider by(Caller caller, @Nullable UserId user) {
            return new Decider(caller, user, PartnerMetadata.checked("metadata", metadata));
        }
    }

    ProtocolConsentResource(
            Apps apps,
            Consenting consenting,
            Granting granting,
            ConsentRequests requests,
            Grants grants,
            CurrentCaller caller) {
        this.apps = apps;
        this.consenting = consenting;
        this.granting = granting;
        this.requests = requests;
        this.grants = grants;
        this.caller = caller;
    }

    @GET
    @Path("{appId}/consent-requests")
    @Operation(
            operationId = "protocolListConsentRequests",
            summary = "The app's newest 100 consent requests",
            description = "They are of any status. One for a scope that the protocol does not name is left out.")
    public Uni<Success<List<ConsentView>>> requests(@RestPath AppId appId) {
        return apps.get(appId, caller.get())
                .chain(() -> requests.ofApp(appId, SCOPES, PageRequest.FULLEST))
                .map(found -> Success.of(found.map(this::shown)));
    }

    @POST
    @Path("{appId}/consent-requests")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The request; send the user to its metadata.consentUrl")
    @Operation(
            operationId = "protocolCreateConsentRequest",
            summary = "Ask for consent",
            description = "For a grant that authorises anything, send `\"subjectType\": \"user\"`."
                    + " The user has 7 days to answer.")
    public Uni<Success<ConsentView>> ask(@RestPath AppId appId, @Valid Ask ask) {
        return consenting
                .ask(appId, inProtocolNames(ask), null, caller.get())
                .map(request -> Success.of(shown(request)));
    }

    @POST
    @Path("{appId}/consent-requests/{requestId}/approve")
    @Operation(
            operationId = "protocolApproveConsentRequest",
            summary = "Approve a request; for a user, only a first-party app may",
            description = "It makes or widens a grant."
                    + " Any other app gets 403 `consent_required`, and sends the user to `metadata.consentUrl`.")
    public Uni<Success<ConsentView>> approve(
            @RestPath AppId appId,
            @RestPath @Parameter(description = ConsentView.ID_DESCRIPTION) UUID requestId,
            ProtocolVerdict verdict) {
        return consenting
                .approve(
                        requestId,
                        request -> isShown(appId, request.appId(), request.scope()),
                        verdict.by(caller.get(), verdict.approvedByUserId()))
                .map(approval -> Success.of(shown(approval.consentRequest())));
    }

    @POST
    @Path("{appId}/consent-requests/{requestId}/reject")
    @Operation(
            operationId = "protocolRejectConsentRequest",
            summary = "Reject a request",
            description = "One that is no longer pending gets 409."
                    + " After three rejections in a week, the app cannot ask that user for a while.")
    public Uni<Success<ConsentView>> reject(
            @RestPath AppId appId,
            @RestPath @Parameter(description = ConsentView.ID_DESCRIPTION) UUID requestId,
            ProtocolVerdict verdict) {
        return consenting
                .reject(
                        requestId,
                        request -> isShown(appId, request.appId(), request.scope()),
                        verdict.by(caller.get(), verdict.rejectedByUserId()))
                .map(request -> Success.of(shown(request)));
    }

    @GET
    @Path("{appId}/grants")
    @Operation(
            operationId = "protocolListGrants",
            summary = "The app's newest 100 grants",
            description = "Withdrawn ones are included. One of a scope that the protocol does not name is left out.")
    public Uni<Success<List<ProtocolGrant>>> grants(@RestPath AppId appId) {
        return apps.get(appId, caller.get())
                .chain(() -> grants.ofApp(appId, SCOPES, PageRequest.FULLEST))
                .map(found -> Success.of(found.map(ProtocolGrant::of)));
    }

    @POST
    @Path("{appId}/grants")
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The grant")
    @Operation(
            operationId = "protocolCreateGrant",
            summary = "Record a grant; for a user, only a first-party app may",
            description = "It needs no consent request."
                    + " If the subject has an active grant of this scope, that one is widened.")
    public Uni<Success<ProtocolGrant>> grant(@RestPath AppId appId, @Valid Ask ask) {
        return granting.grant(appId, inProtocolNames(ask), caller.get())
                .map(grant -> Success.of(ProtocolGrant.of(grant)));
    }

    @POST
    @Path("{appId}/grants/{grantId}/revoke")
    @Operation(
            operationId = "protocolRevokeGrant",
            summary = "Give a grant up",
            description = "It ends at once, on every gateway. The call is safe to repeat.")
    public Uni<Success<ProtocolGrant>> revoke(
            @RestPath AppId appId,
            @RestPath @Parameter(description = GrantView.ID_DESCRIPTION) UUID grantId,
            ProtocolVerdict verdict) {
        return granting.withdraw(
                        grantId,
                        grant -> isShown(appId, grant.appId(), grant.scope()),
                        verdict.by(caller.get(), verdict.revokedByUserId()))
                .map(grant -> Success.of(ProtocolGrant.of(grant)));
    }

    private static Ask inProtocolNames(Ask ask) {
        ProtocolNames.SCOPES.require("scope", List.of(ask.scope()));
        ProtocolNames.CAPABILITIES.require("capabilities", ask.capabilities());
        return ask;
    }

    private static boolean isShown(AppId inPath, AppId holder, String scope) {
        return holder.equals(inPath) && SCOPES.contains(scope);
    }

    private ConsentView shown(ConsentView request) {
        return request.showing(
                ProtocolNames.CAPABILITIES.keep(request.capabilities()),
                request.metadata().deepCopy().put("consentUrl", consenting.urlOf(request)));
    }
}
