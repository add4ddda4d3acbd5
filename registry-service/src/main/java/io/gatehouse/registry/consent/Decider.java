package io.gatehouse.registry.consent;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.auth.Caller;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import io.gatehouse.registry.apps.App;
import io.gatehouse.registry.fields.PartnerMetadata;
import java.util.List;
import java.util.Optional;
import org.jspecify.annotations.Nullable;

/**
 * Who approves, rejects, grants or withdraws.
 *
 * @param onBehalfOf whom an app or the operator key says it speaks for; the audit log has the caller itself
 * @param did the caller's, if they are signed in
 */
public record Decider(
        Caller caller,
        @Nullable UserId onBehalfOf,
        ObjectNode metadata,
        @Nullable String did) {
    public Decider(Caller caller, @Nullable UserId onBehalfOf, ObjectNode metadata) {
        this(caller, onBehalfOf, metadata, null);
    }

    static Decider by(Caller caller, @Nullable String did) {
        return new Decider(caller, null, PartnerMetadata.none(), did);
    }

    Optional<UserId> person() {
        return caller.person().or(() -> Optional.ofNullable(onBehalfOf));
    }

    ObjectNode addedTo(ObjectNode earlier) {
        return PartnerMetadata.checked("metadata", earlier.deepCopy().setAll(metadata));
    }

    /** Whether the caller may know of something that this app holds on these terms. */
    boolean concerns(AppId app, Terms terms) {
        return caller instanceof Caller.User user ? terms.isFor(user.id()) : caller.speaksFor(app, List.of());
    }

    /** An app cannot consent for a user, unless it is the platform's own. */
    void requireMayGrant(App app, Terms terms) {
        if (caller instanceof Caller.App
                && terms.subjectType() == SubjectType.USER
                && !app.view().firstParty()) {
            throw ApiException.forbidden(
                    "consent_required",
                    "Only the user can give this grant. Make a consent request, and send them to its consentUrl.");
        }
        if (!caller.holds(terms.rights())) {
            throw ApiException.forbidden(
                    "missing_capabilities", "A key cannot approve a request for more than it holds itself.");
        }
    }
}
