package io.gatehouse.registry.consent;

import static java.util.Objects.requireNonNull;
import static java.util.Objects.requireNonNullElse;

import com.fasterxml.jackson.databind.node.ObjectNode;
import io.gatehouse.common.apps.Catalog;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.errors.ApiException;
import io.gatehouse.common.ids.AppId;
import io.gatehouse.common.ids.UserId;
import jakarta.validation.constraints.NotBlank;
import java.util.List;
import java.util.Objects;
import java.util.Optional;
import java.util.stream.Stream;
import org.eclipse.microprofile.openapi.annotations.media.Schema;
import org.jspecify.annotations.Nullable;

/** An app's request for consent, or for a grant, as it sends it. Only one of the two user ids applies to each. */
@Schema(name = "ProtocolConsentAsk")
public record Ask(
        @Schema(description = "The one scope that is asked for. The key must hold it.") @NotBlank
        String scope,

        @Schema(description = "What is asked for under that scope. With none, all that the key holds.") @Nullable
        List<String> capabilities,

        @Schema(description = "Whom the grant speaks for. Default: `app`. Only `user` authorises anything.") @Nullable
        SubjectType subjectType,

        @Schema(
                description = "The user's UUID or DID."
                        + " For another subject, up to 200 characters; by default the app's id.")
        @Nullable
        String subjectId,

        @Schema(description = "Recorded on a request as who asked. It names the user if `subjectId` does not.")
        @Nullable
        UserId requestedByUserId,

        @Schema(description = "Recorded on a direct grant as who gave it. It names the user if nothing else does.")
        @Nullable
        UserId grantedByUserId,

        @Schema(description = "The app's own JSON object, of at most 64 KiB. The grant gets it too.") @Nullable
        ObjectNode metadata) {

    private static final int MAX_SUBJECT_LENGTH = 200;

    /** An empty list of capabilities is filled in now, so that the user sees what they grant. */
    Terms termsWithin(Rights held, AppId app, Catalog catalog) {
        Rights asked = catalog.requireKnown(new Rights(List.of(scope), requireNonNullElse(capabilities, List.of())));
        Rights excess = asked.beyond(held);
        if (!excess.scopes().isEmpty()) {
            throw ApiException.forbidden(
                    "missing_scopes", "A key cannot ask for a scope that it lacks: " + scope + ".");
        }
        if (!excess.capabilities().isEmpty()) {
            throw ApiException.forbidden(
                    "missing_capabilities",
                    "A key cannot ask for capabilities that it lacks: " + String.join(", ", excess.capabilities())
                            + ".");
        }
        SubjectType type = requireNonNullElse(subjectType, SubjectType.APP);
        return new Terms(
                        type,
                        type == SubjectType.USER ? user() : modeledSubject(app),
                        scope,
                        (asked.capabilities().isEmpty() ? held : asked).capabilities(),
                        null)
                .knowing(namesDid() ? requireNonNull(subjectId).strip() : null);
    }

    boolean namesDid() {
        return subjectId != null && subjectId.strip().startsWith("did:");
    }

    private String user() {
        Optional<UserId> named = subjectId == null
                ? Stream.of(requestedByUserId, grantedByUserId)
                        .filter(Objects::nonNull)
                        .findFirst()
                : UserId.parse(subjectId);
        return named.orElseThrow(() -> ApiException.invalid("subjectId", "must be the user's UUID or DID"))
                .toString();
    }

    private String modeledSubject(AppId app) {
        if (subjectId != null && (subjectId.isBlank() || subjectId.length() > MAX_SUBJECT_LENGTH)) {
            throw ApiException.invalid("subjectId", "must have 1 to " + MAX_SUBJECT_LENGTH + " characters");
        }
        return requireNonNullElse(subjectId, app.value());
    }
}
