package io.gatehouse.registry.lifecycle;

import io.gatehouse.common.api.PageRequest;
import io.gatehouse.common.apps.AppStatus;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.audit.Cause;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.auth.CallerRole;
import io.gatehouse.common.auth.CurrentCaller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.apps.AppChanges;
import io.gatehouse.registry.apps.AppView.AppAnswer;
import io.gatehouse.registry.apps.AppView.AppList;
import io.gatehouse.registry.apps.Apps;
import io.gatehouse.registry.apps.Lookalikes;
import io.smallrye.mutiny.Uni;
import jakarta.annotation.security.RolesAllowed;
import jakarta.validation.Valid;
import jakarta.validation.constraints.Size;
import jakarta.ws.rs.BeanParam;
import jakarta.ws.rs.GET;
import jakarta.ws.rs.PATCH;
import jakarta.ws.rs.Path;
import java.util.List;
import java.util.Locale;
import java.util.Objects;
import java.util.Optional;
import java.util.function.Consumer;
import java.util.function.Supplier;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.Operation;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.eclipse.microprofile.openapi.annotations.parameters.Parameter;
import org.eclipse.microprofile.openapi.annotations.tags.Tag;
import org.jboss.resteasy.reactive.RestPath;
import org.jboss.resteasy.reactive.RestQuery;
import org.jboss.resteasy.reactive.server.Cancellable;
import org.jspecify.annotations.Nullable;

@Path("/api/v1/admin/apps")
@Cancellable(false)
@Tag(name = "Operators")
@RolesAllowed(CallerRole.OPERATOR)
public class ReviewResource {

    private final Apps apps;
    private final AppChanges changes;
    private final Lifecycle lifecycle;
    private final Catalog catalog;
    private final CurrentCaller caller;
    private final Lookalikes lookalikes;

    public record ReviewRequest(
            @Schema(description = "`active` approves a draft, or resumes a paused app.") @Nullable
            AppStatus status,

            @Schema(description = "Whether the consent page tells users that you checked the app.") @Nullable
            Boolean reviewed,

            @Schema(description = "Whether it may give itself grants without asking users.") @Nullable
            Boolean firstParty,

            @Schema(
                    description =
                            "All the scopes that it is to have. Its owners cannot take back one that you leave out.")
            @Nullable
            List<String> scopes,

            @Schema(
                    description =
                            "All the capabilities that it is to have. Its owners cannot take back one that you leave out.")
            @Nullable
            List<String> capabilities,

            @Schema(description = "Turns down the requested rights that you do not give.") @Nullable
            Boolean declineRequest,

            @Schema(description = "Why, for the audit log, which the app's team can read.") @Nullable @Size(max = 200)
            String reason,

            @Schema(description = "The app's version as you saw it. If it has changed since, the answer is 409.")
            @Nullable
            Long version) {}

    ReviewResource(
            Apps apps,
            AppChanges changes,
            Lifecycle lifecycle,
            Catalog catalog,
            CurrentCaller caller,
            Lookalikes lookalikes) {
        this.apps = apps;
        this.changes = changes;
        this.lifecycle = lifecycle;
        this.catalog = catalog;
        this.caller = caller;
        this.lookalikes = lookalikes;
    }

    @GET
    @Operation(
            operationId = "searchApps",
            summary = "Search all apps, by part of an id, name or domain",
            description = "Newest first. Each filter that is given narrows the search.")
    public Uni<AppList> search(
            @RestQuery @Parameter(description = "Part of an id, a name or a domain, in any letter case.") @Nullable
                    String query,
            @RestQuery
                    @Parameter(description = "Only apps in this status. A `draft` awaits review.")
                    @Schema(implementation = AppStatus.class)
                    @Nullable
                    String status,
            @RestQuery
                    @Parameter(description = "Only apps that are, or are not, marked as reviewed.")
                    @Schema(implementation = Boolean.class)
                    @Nullable
                    String reviewed,
            @RestQuery
                    @Parameter(description = "Only apps whose owners have, or have not, asked for rights.")
                    @Schema(implementation = Boolean.class)
                    @Nullable
                    String requesting,
            @RestQuery @Parameter(description = "Only the apps of this owner, by UUID or DID.") @Nullable
                    String ownerUserId,
            @BeanParam PageRequest page) {
        UserId owner = ownerUserId == null
                ? null
                : UserId.parse(ownerUserId)
                        .orElseThrow(() -> ApiException.invalid("ownerUserId", "must be a UUID or a DID"));
        Apps.Search search = new Apps.Search(
                owner,
                choice("status", status, AppStatus.values()),
                choice("reviewed", reviewed, true, false),
                choice("requesting", requesting, true, false),
                query);
        return apps.search(search, page)
                .chain(found ->
                        lookalikes.flag(found.map(App::view)).map(flagged -> new AppList(flagged, found.cursor())));
    }

    @PATCH
    @Path("{appId}")
    @Operation(
            operationId = "reviewApp",
            summary = "Set an app's status, review, rights or first-party mark",
            description = "What you leave out stays as it is. Every gateway obeys the change once this has answered.")
    public Uni<AppAnswer> review(@RestPath AppId appId, @Valid ReviewRequest request) {
        if (Stream.of(
                        request.status(),
                        request.reviewed(),
                        request.firstParty(),
                        request.scopes(),
                        request.capabilities(),
                        request.declineRequest())
                .allMatch(Objects::isNull)) {
            throw ApiException.invalid(
                    "body",
                    "must set at least one of status, reviewed, firstParty, scopes, capabilities and declineRequest");
        }
        catalog.requireKnown(Rights.NONE.overriddenBy(request.scopes(), request.capabilities()));
        Caller operator = caller.get();
        Supplier<Uni<App>> locked = () ->
                request.status() == AppStatus.REVOKED ? lifecycle.lockToRevoke(appId, operator) : apps.lock(appId);
        Consumer<App> review = app -> {
            Optional.ofNullable(request.version()).ifPresent(app::requireVersion);
            app.review(request.reviewed(), request.firstParty());
            app.changeRights(request.scopes(), request.capabilities(), catalog, operator);
            if (Boolean.TRUE.equals(request.declineRequest())) {
                app.declineRequestedRights();
            }
            Optional.ofNullable(request.status()).ifPresent(status -> app.moveTo(status, operator));
        };
        Cause cause = Cause.of(operator, request.reason());
        return (request.status() == AppStatus.REVOKED
                        ? changes.apply(locked, "app.reviewed", cause, review)
                        : changes.applyWidening(locked, "app.reviewed", cause, review))
                .map(AppAnswer::of);
    }

    @SafeVarargs
    private static <T> @Nullable T choice(String parameter, @Nullable String given, T... choices) {
        if (given == null) {
            return null;
        }
        List<String> names = Stream.of(choices)
                .map(choice -> choice.toString().toLowerCase(Locale.ROOT))
                .toList();
        if (!names.contains(given)) {
            throw ApiException.invalid(parameter, "must be one of: " + String.join(", ", names));
        }
        return choices[names.indexOf(given)];
    }
}
