package io.gatehouse.gateway.services;

import static io.gatehouse.gateway.access.Access.Term.ACTIVE_APP;
import static io.gatehouse.gateway.access.Access.Term.GUESTS_LIMITED;
import static io.gatehouse.gateway.access.Access.Term.KEY_ITSELF;
import static io.gatehouse.gateway.access.Access.Term.PRIMARY_KEY;
import static io.gatehouse.gateway.access.Access.Term.UNLIMITED;
import static io.gatehouse.gateway.access.Access.Who.APP;
import static io.gatehouse.gateway.access.Access.Who.GUEST;
import static io.gatehouse.gateway.access.Access.Who.OPERATOR;
import static io.gatehouse.gateway.access.Access.Who.USER;

import io.gatehouse.common.api.Codec;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.publishing.Publisher;
import io.gatehouse.gateway.access.Access;
import io.gatehouse.gateway.routing.Route;
import io.gatehouse.gateway.routing.Routes;
import jakarta.inject.Singleton;
import java.time.Clock;
import java.time.Duration;
import java.util.List;
import java.util.stream.Stream;

/** Every path that reaches one of our own services, and who may use it. The service checks whose app it is. */
@Singleton
class CoreRoutes implements Routes {

    private static final Access ANYONE = Access.of(GUEST);
    private static final Access PUBLISHED = ANYONE.on(UNLIMITED);
    private static final Access OPERATORS = Access.of(OPERATOR);
    private static final Access USERS = Access.of(USER);
    private static final Access OWNERS = Access.of(USER, OPERATOR);
    private static final Access APPS = Access.of(APP);
    private static final Access APPS_AND_OPERATORS = Access.of(APP, OPERATOR);
    private static final Access APPS_AND_OWNERS = Access.of(APP, USER, OPERATOR);

    private static final Rights WRITE = Rights.of("protocol.write", "app.write");
    private static final Rights READ_HOOKS = Rights.of("webhooks.manage", "webhook.read");
    private static final Rights WRITE_HOOKS = Rights.of("webhooks.manage", "webhook.write");

    private static final Rights PUBLISH = new Rights(List.of("events.publish"), List.of());

    /** For a route that waits for a partner's endpoint. */
    private static final Duration WHILE_SENDING = Duration.ofMinutes(2);

    private final Destination registry;
    private final Destination token;
    private final Destination webhook;
    private final Destination sending;
    private final CoreEndpoint members;
    private final CoreEndpoint publishing;
    private final RepeatableWrites repeatable;

    CoreRoutes(
            CoreService.Factory services,
            MemberHandles handles,
            RepeatableWrites repeatable,
            Publisher publisher,
            Codec codec,
            Clock clock) {
        this.repeatable = repeatable;
        registry = new Destination(services.named("registry"), CoreService.DEADLINE);
        token = new Destination(services.named("token"), CoreService.DEADLINE);
        webhook = new Destination(services.named("webhook"), CoreService.DEADLINE);
        sending = new Destination(webhook.service(), WHILE_SENDING);
        members = new MemberDestination(registry, handles);
        publishing = new PublishEndpoint(webhook, publisher, codec, clock);
    }

    @Override
    public List<Route> listed() {
        return Stream.of(apps(), teams(), keys(), consent(), webhooks(), alerts(), protocol(), protocolWebhooks())
                .flatMap(List::stream)
                .map(route -> RepeatableEndpoint.ifNativeWrite(route, repeatable))
                .toList();
    }

    private List<Route> apps() {
        return List.of(
                Route.of("GET /api/v1/catalog", ANYONE, registry),
                Route.of("POST /api/v1/apps/register", OWNERS, registry),
                Route.of("GET /api/v1/apps", OWNERS, registry),
                Route.of("GET /api/v1/apps/{appId}", APPS_AND_OWNERS.needing(Rights.READ_APP), registry),
                Route.of("PUT /api/v1/apps/{appId}", OWNERS, registry),
                Route.of("DELETE /api/v1/apps/{appId}", OWNERS.on(UNLIMITED), registry),
                Route.of("POST /api/v1/apps/{appId}/revoke", revoking(APPS_AND_OWNERS), registry),
                Route.of("POST /api/v1/apps/{appId}/reactivate", OWNERS, registry),
                Route.of("POST /api/v1/apps/{appId}/claim", USERS, registry),
                Route.of("GET /api/v1/apps/{appId}/rate-limit", OWNERS, registry),
                Route.of("PUT /api/v1/apps/{appId}/rate-limit", OPERATORS, registry),
                Route.of("GET /api/v1/apps/{appId}/usage", APPS_AND_OWNERS.needing(Rights.READ_APP), registry),
                Route.of("GET /api/v1/apps/{appId}/audit", OWNERS, registry),
                Route.of("POST /api/v1/admin/encryption-keys/re-encrypt", OPERATORS, registry),
                Route.of("GET /api/v1/admin/snapshots/apps", OPERATORS, registry),
                Route.of("GET /api/v1/admin/snapshots/grants", OPERATORS, registry),
                Route.of("GET /api/v1/admin/apps", OPERATORS, registry),
                Route.of("PATCH /api/v1/admin/apps/{appId}", OPERATORS, registry));
    }

    private List<Route> teams() {
        return List.of(
                Route.of("GET /api/v1/apps/{appId}/members", OWNERS, members),
                Route.of("POST /api/v1/apps/{appId}/members", OWNERS, members),
                Route.of("POST /api/v1/apps/{appId}/members/accept", USERS, members),
                Route.of("PUT /api/v1/apps/{appId}/members/{user}", OWNERS, members),
                Route.of("DELETE /api/v1/apps/{appId}/members/{user}", OWNERS.on(UNLIMITED), registry),
                Route.of("GET /users/me/invitations", USERS, registry));
    }

    private List<Route> keys() {
        return List.of(
                Route.of("POST /api/v1/apps/{appId}/rotate-key", APPS_AND_OWNERS.on(KEY_ITSELF, UNLIMITED), token),
                Route.of("GET /api/v1/apps/{appId}/keys", OWNERS, token),
                Route.of("POST /api/v1/apps/{appId}/keys", OWNERS, token),
                Route.of("DELETE /api/v1/apps/{appId}/keys/{keyId}", OWNERS.on(UNLIMITED), token),
                Route.of("GET /api/v1/apps/{appId}/requests", APPS_AND_OWNERS.needing(Rights.READ_APP), token),
                Route.of("POST /api/v1/admin/signing-keys/rotate", OPERATORS, token),
                Route.of("GET /api/v1/admin/exemptions/keys", OPERATORS, token),
                Route.of("GET /api/v1/admin/exemptions/grants", OPERATORS, token),
                Route.of("GET /oauth/jwks", PUBLISHED, token));
    }

    private List<Route> consent() {
        return List.of(
                Route.of(
                        "POST /api/v1/apps/{appId}/consent-requests",
                        APPS.needing(WRITE).on(ACTIVE_APP),
                        registry),
                Route.of(
                        "GET /api/v1/apps/{appId}/consent-requests",
                        APPS_AND_OWNERS.needing(Rights.READ_APP),
                        registry),
                Route.of("GET /api/v1/apps/{appId}/grants", APPS_AND_OWNERS.needing(Rights.READ_APP), registry),
                Route.of("GET /users/me/consent-requests", USERS, registry),
                Route.of("GET /users/me/consent-requests/{requestId}", OWNERS, registry),
                Route.of("POST /users/me/consent-requests/{requestId}/approve", OWNERS, registry),
                Route.of("POST /users/me/consent-requests/{requestId}/reject", OWNERS, registry),
                Route.of("GET /users/me/grants", USERS, registry),
                Route.of("GET /users/me/apps", USERS, registry),
                Route.of("DELETE /users/me/apps/{appId}", USERS.on(UNLIMITED), registry),
                Route.of("DELETE /users/me/grants/{grantId}", OWNERS.on(UNLIMITED), registry));
    }

    private List<Route> webhooks() {
        Access reading = APPS_AND_OWNERS.needing(READ_HOOKS);
        Access writing = APPS_AND_OWNERS.needing(WRITE_HOOKS);
        return List.of(
                Route.of(
                        "POST /api/v1/events",
                        APPS_AND_OPERATORS.needing(PUBLISH).on(ACTIVE_APP),
                        publishing),
                Route.of(
                        "POST /api/v1/events/batch",
                        APPS_AND_OPERATORS.needing(PUBLISH).on(ACTIVE_APP),
                        webhook),
                Route.of(
                        "POST /api/v1/events/erasures",
                        APPS_AND_OPERATORS.needing(PUBLISH).on(ACTIVE_APP),
                        webhook),
                Route.of("GET /api/v1/events", APPS.needing(Rights.READ_EVENTS), webhook),
                Route.of("POST /api/v1/webhooks", writing, webhook),
                Route.of("GET /api/v1/webhooks", reading, webhook),
                Route.of("GET /api/v1/webhooks/{id}", reading, webhook),
                Route.of("PUT /api/v1/webhooks/{id}", writing, webhook),
                Route.of("DELETE /api/v1/webhooks/{id}", writing, webhook),
                Route.of("POST /api/v1/webhooks/{id}/test", writing, sending),
                Route.of("POST /api/v1/webhooks/{id}/rotate-secret", writing, webhook),
                Route.of("POST /api/v1/webhooks/{id}/recover", writing, webhook),
                Route.of("GET /api/v1/webhooks/{id}/stats", reading, webhook),
                Route.of("GET /api/v1/admin/backlogs", OPERATORS, webhook),
                Route.of("GET /api/v1/admin/exemptions/webhooks", OPERATORS, webhook),
                Route.of("GET /users/me/failing-webhooks", USERS, webhook),
                Route.of("GET /api/v1/apps/{appId}/deliveries", reading, webhook),
                Route.of("GET /api/v1/webhooks/{id}/deliveries", reading, webhook),
                Route.of("GET /api/v1/webhooks/{id}/deliveries/{deliveryId}", reading, webhook),
                Route.of("GET /api/v1/webhooks/{id}/deliveries/{deliveryId}/event", reading, webhook),
                Route.of("POST /api/v1/webhooks/{id}/deliveries/{deliveryId}/replay", writing, webhook));
    }

    private List<Route> alerts() {
        return List.of(
                Route.of("GET /api/v1/apps/{appId}/alert-addresses", OWNERS, webhook),
                Route.of("POST /api/v1/apps/{appId}/alert-addresses", OWNERS, webhook),
                Route.of("DELETE /api/v1/apps/{appId}/alert-addresses/{addressId}", OWNERS, webhook),
                Route.of("POST /api/v1/alert-addresses/confirm", ANYONE, webhook));
    }

    private List<Route> protocol() {
        Access reading = APPS_AND_OPERATORS.needing(Rights.READ_APP);
        Access writing = APPS_AND_OPERATORS.needing(WRITE).on(ACTIVE_APP);
        return List.of(
                Route.of("GET /protocol/manifest", PUBLISHED, registry),
                Route.of("GET /protocol/discovery", PUBLISHED, registry),
                Route.of("GET /protocol/events", PUBLISHED, registry),
                Route.of("GET /protocol/visibility-summary", Access.of(GUEST, OPERATOR), registry),
                Route.of(
                        "POST /protocol/apps/register",
                        Access.of(GUEST, OPERATOR).on(GUESTS_LIMITED),
                        registry),
                Route.of("GET /protocol/apps", Access.of(GUEST, APP, USER, OPERATOR), registry),
                Route.of("GET /protocol/apps/{appId}", Access.of(GUEST, APP, USER, OPERATOR), registry),
                Route.of("POST /protocol/apps/{appId}/token/rotate", APPS.on(KEY_ITSELF, UNLIMITED), registry),
                Route.of("POST /protocol/apps/{appId}/token/revoke", revoking(APPS), registry),
                Route.of("GET /protocol/apps/{appId}/usage", reading, registry),
                Route.of("GET /protocol/apps/{appId}/grants", reading, registry),
                Route.of("POST /protocol/apps/{appId}/grants", writing, registry),
                Route.of("POST /protocol/apps/{appId}/grants/{grantId}/revoke", writing, registry),
                Route.of("GET /protocol/apps/{appId}/consent-requests", reading, registry),
                Route.of("POST /protocol/apps/{appId}/consent-requests", writing, registry),
                Route.of("POST /protocol/apps/{appId}/consent-requests/{requestId}/approve", writing, registry),
                Route.of("POST /protocol/apps/{appId}/consent-requests/{requestId}/reject", writing, registry));
    }

    private List<Route> protocolWebhooks() {
        Access reading = APPS.needing(READ_HOOKS);
        Access writing = APPS.needing(WRITE_HOOKS);
        Access events = APPS.needing(Rights.READ_EVENTS);
        return List.of(
                Route.of("GET /protocol/apps/{appId}/webhooks", reading, webhook),
                Route.of("POST /protocol/apps/{appId}/webhooks", writing, webhook),
                Route.of("GET /protocol/apps/{appId}/webhooks/{id}/deliveries", reading, webhook),
                Route.of("GET /protocol/apps/{appId}/deliveries/{deliveryId}/attempts", reading, webhook),
                Route.of("POST /protocol/apps/{appId}/deliveries/{deliveryId}/replay", writing, webhook),
                Route.of("GET /protocol/apps/{appId}/delivery-queue", reading, webhook),
                Route.of("POST /protocol/apps/{appId}/delivery-queue/replay-dead-lettered", writing, webhook),
                Route.of("POST /protocol/apps/{appId}/delivery-queue/dispatch", writing, webhook),
                Route.of("POST /protocol/apps/{appId}/delivery-queue/run", writing, sending),
                Route.of("GET /protocol/apps/{appId}/events/replay", events, webhook),
                Route.of("GET /protocol/apps/{appId}/events/cursor", events, webhook),
                Route.of("POST /protocol/apps/{appId}/events/cursor", events, webhook));
    }

    private static Access revoking(Access callers) {
        return callers.on(KEY_ITSELF, PRIMARY_KEY, UNLIMITED);
    }
}
