package io.gatehouse.registry.consent;

import com.fasterxml.jackson.annotation.JsonProperty;
import io.gatehouse.common.apps.Rights;
import io.gatehouse.common.apps.SubjectType;
import io.gatehouse.common.ids.UserId;
import jakarta.persistence.Embeddable;
import jakarta.persistence.EnumType;
import jakarta.persistence.Enumerated;
import java.util.List;
import java.util.Set;
import java.util.stream.Stream;
import org.jspecify.annotations.Nullable;

/**
 * What is asked for, or granted, and on whose behalf. A user's id is always a UUID here.
 *
 * @param did the user's, once they or the app have given it
 */
@Embeddable
public record Terms(
        @Enumerated(EnumType.STRING) SubjectType subjectType,
        String subjectId,
        String scope,
        List<String> capabilities,
        @Nullable String did) {

    static Terms of(String did, Rights underOneScope) {
        return new Terms(
                SubjectType.USER,
                UserId.ofDid(did).toString(),
                underOneScope.scopes().get(0),
                underOneScope.capabilities(),
                did);
    }

    /** Someone else's DID, such as that of an operator who decides, changes nothing. */
    Terms knowing(@Nullable String someDid) {
        return someDid != null && isFor(UserId.ofDid(someDid))
                ? new Terms(subjectType, subjectId, scope, capabilities, someDid)
                : this;
    }

    boolean isFor(UserId user) {
        return subjectType == SubjectType.USER && subjectId.equals(user.toString());
    }

    Rights rights() {
        return new Rights(List.of(scope), capabilities);
    }

    boolean asksTheSameAs(Terms other) {
        return scope.equals(other.scope) && Set.copyOf(capabilities).equals(Set.copyOf(other.capabilities));
    }

    ExecutionMode executionMode() {
        return subjectType == SubjectType.USER ? ExecutionMode.EXECUTABLE : ExecutionMode.MODELED_ONLY;
    }

    Terms widenedBy(Terms more) {
        return new Terms(
                subjectType,
                subjectId,
                scope,
                Stream.concat(capabilities.stream(), more.capabilities.stream())
                        .distinct()
                        .toList(),
                did == null ? more.did : did);
    }

    public enum ExecutionMode {
        @JsonProperty("executable")
        EXECUTABLE,
        @JsonProperty("modeled_only")
        MODELED_ONLY
    }
}
