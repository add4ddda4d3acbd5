package io.gatehouse.registry.consent;

import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.registry.apps.Apps;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.List;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.responses.APIResponse;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.ResponseStatus;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Consent from the app's side. */
@Path("/api/v1/apps")
@Cancellable(false)
@Tag(name = "Consent")
@RolesAllowed({CallerRole.APP, CallerRole.USER, CallerRole.OPERATOR})
public class AppConsentResource {

    private final Apps apps;
    private final Consenting consenting;
    private final ConsentRequests requests;
    private final Grants grants;
    private final CurrentCaller caller;

    public record AskedConsent(
            @Schema(description = "The new request, or the pending one that asked for the same.") @NotNull
            ConsentView consentRequest,

            @Schema(description = "The page to send the user to, where they allow or deny it.") @NotNull
            String consentUrl) {}

    public record ConsentRequestList(
            @Schema(description = "The app's requests, newest first.") @NotNull
            List<ConsentView> consentRequests,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record GrantList(
            @Schema(description = "The app's grants, newest first.") @NotNull
            List<GrantView> grants,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    AppConsentResource(
            Apps apps, Consenting consenting, ConsentRequests requests, Grants grants, CurrentCaller caller) {
        this.apps = apps;
        this.consenting = consenting;
        this.requests = requests;
        this.grants = grants;
        this.caller = caller;
    }

    @POST
    @Path("{appId}/consent-requests")
    @RolesAllowed(CallerRole.APP)
    @ResponseStatus(201)
    @APIResponse(responseCode = "201", description = "The request, and where to send the user")
    @Operation(
            operationId = "createConsentRequest",
            summary = "Ask a user for consent",
            description = "Send the user to `consentUrl`. They have 7 days, which asking again for the same renews."
                    + " At most 10 requests can await one user.")
    public Uni<AskedConsent> ask(@RestPath AppId appId, @Valid ConsentAsk asked) {
        return consenting
                .ask(appId, asked.ask(), asked.returnAddress(), caller.get())
                .map(request -> new AskedConsent(request, consenting.urlOf(request)));
    }

    @GET
    @Path("{appId}/consent-requests")
    @Operation(
            operationId = "listConsentRequests",
            summary = "List an app's consent requests",
            description = "They are of any status, so this shows how each user answered.")
    public Uni<ConsentRequestList> requests(@RestPath AppId appId, @BeanParam PageRequest page) {
        return apps.get(appId, caller.get())
                .chain(() -> requests.ofApp(appId, null, page))
                .map(found -> new ConsentRequestList(found.items(), found.cursor()));
    }

    @GET
    @Path("{appId}/grants")
    @Operation(
            operationId = "listGrants",
            summary = "List an app's grants",
            description = "Withdrawn ones are included. An app holds one active grant for each user and scope.")
    public Uni<GrantList> grants(@RestPath AppId appId, @BeanParam PageRequest page) {
        return apps.get(appId, caller.get())
                .chain(() -> grants.ofApp(appId, null, page))
                .map(found -> new GrantList(found.items(), found.cursor()));
    }
}
