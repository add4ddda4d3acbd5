package io.gatehouse.gateway.routing;

import io.gatehouse.common.input.IgnoredFields;
import io.gatehouse.common.keys.IgnoredField;
import io.gatehouse.gateway.access.Visitor;
import io.gatehouse.gateway.keycheck.ActivityReporter;
import jakarta.inject.Singleton;
import java.time.Clock;

/** Copies the fields that an answer names as ignored into the diagnostics of the app that sent them. */
@Singleton
class IgnoredInput {

    private final ActivityReporter activity;
    private final Clock clock;

    IgnoredInput(ActivityReporter activity, Clock clock) {
        this.activity = activity;
        this.clock = clock;
    }

    void note(Route.Call answered) {
        if (answered.visitor() instanceof Visitor.App app) {
            for (String name : IgnoredFields.in(answered.request().response().headers())) {
                activity.ignored(
                        app.decision().key().appId(),
                        new IgnoredField(answered.attempt().action(), name, clock.instant()));
            }
        }
    }
}
