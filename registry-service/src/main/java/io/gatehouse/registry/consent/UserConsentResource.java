package io.gatehouse.registry.consent;

import io.gatehouse.common.api.Done;
import io.gatehouse.common.api.Page;
import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.apps.Lookalikes;
import io.quarkus.hibernate.reactive.panache.Panache;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.constraints.NotNull;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.DELETE;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.POST;
import jakarta.ws.rs.Path;
import java.util.Comparator;
import java.util.List;
import java.util.UUID;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

/** Consent from the user's side. Each answer says which apps it speaks of. */
@Path("/users/me")
@Cancellable(false)
@Tag(name = "Consent")
@RolesAllowed({CallerRole.USER, CallerRole.OPERATOR})
public class UserConsentResource {

    private final Apps apps;
    private final Consenting consenting;
    private final Granting granting;
    private final ConsentRequests requests;
    private final Grants grants;
    private final CurrentCaller caller;
    private final Lookalikes lookalikes;

    public record MyConsentRequests(
            @Schema(description = "The pending requests, newest first.") @NotNull
            List<ConsentView> consentRequests,

            @Schema(description = "The apps that made the requests on this page.") @NotNull
            List<AskingApp> apps,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    public record MyConsentRequest(
            @Schema(description = "What is asked, and whether it has been answered.") @NotNull
            ConsentView consentRequest,

            @Schema(description = "The app that asks.") @NotNull
            AskingApp app,

            @Schema(description = "Once it is answered: where the app wants the user back, if anywhere.") @Nullable
            String returnUrl) {}

    public record MyGrants(
            @Schema(description = "Grants that you have given and not withdrawn.") @NotNull
            List<GrantView> grants,

            @Schema(description = "The apps that hold the grants on this page.") @NotNull
            List<AskingApp> apps,

            @Schema(description = Page.CURSOR_DESCRIPTION) @Nullable
            String cursor) {}

    UserConsentResource(
            Apps apps,
            Consenting consenting,
            Granting granting,
            ConsentRequests requests,
            Grants grants,
            CurrentCaller caller,
            Lookalikes lookalikes) {
        this.apps = apps;
        this.consenting = consenting;
        this.granting = granting;
        this.requests = requests;
        this.grants = grants;
        this.caller = caller;
        this.lookalikes = lookalikes;
    }

    @GET
    @Path("consent-requests")
    @RolesAllowed(CallerRole.USER)
    @Operation(
            operationId = "listMyConsentRequests",
            summary = "List the requests that await your answer",
            description = "Those that are answered, cancelled or expired are left out.")
    public Uni<MyConsentRequests> pending(@BeanParam PageRequest page) {
        return requests.pendingFor(me(), page)
                .chain(found -> describe(found.map(ConsentView::appId))
                        .map(asking -> new MyConsentRequests(found.items(), asking, found.cursor())));
    }

    @GET
    @Path("consent-requests/{requestId}")
    @Operation(
            operationId = "getMyConsentRequest",
            summary = "Read a request that was made of you",
            description = "It comes with the app that asks. Another user's request gets 404.")
    public Uni<MyConsentRequest> get(@RestPath @Parameter(description = ConsentView.ID_DESCRIPTION) UUID requestId) {
        return requests.get(requestId, decider()).chain(this::withApp);
    }

    @POST
    @Path("consent-requests/{requestId}/approve")
    @Operation(
            operationId = "approveConsentRequest",
            summary = "Approve a request",
            description = "It gives the app a grant, or widens the one that it has for this scope."
                    + " A request that is no longer pending gets 409.")
    public Uni<Consenting.Approval> approve(
            @RestPath @Parameter(description = ConsentView.ID_DESCRIPTION) UUID requestId) {
        return consenting.approve(requestId, any -> true, decider());
    }

    @POST
    @Path("consent-requests/{requestId}/reject")
    @Operation(
            operationId = "rejectConsentRequest",
            summary = "Reject a request",
            description = "The grants that the app already has stay. A request that is no longer pending gets 409.")
    public Uni<MyConsentRequest> reject(@RestPath @Parameter(description = ConsentView.ID_DESCRIPTION) UUID requestId) {
        Decider verdict = decider();
        return consenting
                .reject(requestId, any -> true, verdict)
                .chain(() -> requests.get(requestId, verdict))
                .chain(this::withApp);
    }

    @GET
    @Path("grants")
    @RolesAllowed(CallerRole.USER)
    @Operation(
            operationId = "listMyGrants",
            summary = "List the grants that you have given and not withdrawn",
            description = "There is one for each app and scope, newest first.")
    public Uni<MyGrants> grants(@BeanParam PageRequest page) {
        return grants.activeFrom(me(), page)
                .chain(found -> describe(found.map(GrantView::appId))
                        .map(holding -> new MyGrants(found.items(), holding, found.cursor())));
    }

    @DELETE
    @Path("grants/{grantId}")
    @Operation(
            operationId = "withdrawGrant",
            summary = "Withdraw a grant",
            description = "It ends at once, with the tokens and the queued events that rest on it."
                    + " The call is safe to repeat.")
    public Uni<Done> withdraw(@RestPath @Parameter(description = GrantView.ID_DESCRIPTION) UUID grantId) {
        return granting.withdraw(grantId, any -> true, decider()).replaceWith(Done.saying("Grant withdrawn"));
    }

    @GET
    @Path("apps")
    @RolesAllowed(CallerRole.USER)
    @Operation(
            operationId = "listMyConnectedApps",
            summary = "List the apps that you have connected, each with all its grants",
            description = "`limit` counts apps and not grants, so one app's grants are never split between pages.")
    public Uni<MyGrants> connectedApps(@BeanParam PageRequest page) {
        UserId user = me();
        return grants.firstOfEachApp(user, page).chain(firsts -> {
            List<AppId> ids = firsts.map(GrantView::appId);
            return Panache.withSession(() -> grants.activeFrom(user, ids))
                    .map(held -> held.stream()
                            .map(Grant::view)
                            .sorted(Comparator.comparing(grant -> ids.indexOf(grant.appId())))
                            .toList())
                    .chain(held -> describe(ids).map(holding -> new MyGrants(held, holding, firsts.cursor())));
        });
    }

    @DELETE
    @Path("apps/{appId}")
    @RolesAllowed(CallerRole.USER)
    @Operation(
            operationId = "disconnectApp",
            summary = "Withdraw every grant that you have given an app",
            description = "They end at once, with the app's tokens for you. An app that holds none gets 404.")
    public Uni<Done> disconnect(@RestPath AppId appId) {
        return granting.withdrawAll(appId, me(), decider()).replaceWith(Done.saying("Grants withdrawn"));
    }

    private Decider decider() {
        return Decider.by(caller.get(), caller.did().orElse(null));
    }

    private UserId me() {
        return caller.get().person().orElseThrow();
    }

    private Uni<MyConsentRequest> withApp(ConsentRequest request) {
        ConsentView view = consenting.viewOf(request);
        return apps.get(request.app())
                .chain(app -> lookalikes
                        .flag(app.view())
                        .map(flagged -> new MyConsentRequest(
                                view,
                                AskingApp.of(flagged),
                                request.returnAddress()
                                        .flatMap(address -> address.after(view, app))
                                        .orElse(null))));
    }

    private Uni<List<AskingApp>> describe(List<AppId> ids) {
        return apps.withIds(ids)
                .chain(found -> lookalikes.flag(found.stream().map(App::view).toList()))
                .map(found -> found.stream().map(AskingApp::of).toList());
    }
}
