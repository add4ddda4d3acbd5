package io.gatehouse.registry.consent;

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
            @NotNull ConsentView consentRequest, @NotNull String consentUrl) {}

    public record ConsentRequestList(
            @NotNull List<ConsentView> consentRequests,
            @Nullable String cursor) {}

    public record GrantList(
            @NotNull List<GrantView> grants, @Nullable String cursor) {}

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
    @Operation(operationId = "createConsentRequest", summary = "Ask a user for consent")
    public Uni<AskedConsent> ask(@RestPath AppId appId, @Valid ConsentAsk asked) {
        return consenting
                .ask(appId, asked.ask(), asked.returnAddress(), caller.get())
                .map(request -> new AskedConsent(request, consenting.urlOf(request)));
    }

    @GET
    @Path("{appId}/consent-requests")
    @Operation(operationId = "listConsentRequests", summary = "List an app's consent requests")
    public Uni<ConsentRequestList> requests(@RestPath AppId appId, @BeanParam PageRequest page) {
        return apps.get(appId, caller.get())
                .chain(() -> requests.ofApp(appId, null, page))
                .map(found -> new ConsentRequestList(found.items(), found.cursor()));
    }

    @GET
    @Path("{appId}/grants")
    @Operation(operationId = "listGrants", summary = "List an app's grants")
    public Uni<GrantList> grants(@RestPath AppId appId, @BeanParam PageRequest page) {
        return apps.get(appId, caller.get())
                .chain(() -> grants.ofApp(appId, null, page))
                .map(found -> new GrantList(found.items(), found.cursor()));
    }
}
