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
        @NotBlank String scope,
        @Nullable List<String> capabilities,
        @Nullable SubjectType subjectType,
        @Nullable String subjectId,
        @Nullable UserId requestedByUserId,
        @Nullable UserId grantedByUserId,
        @Nullable ObjectNode metadata) {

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
