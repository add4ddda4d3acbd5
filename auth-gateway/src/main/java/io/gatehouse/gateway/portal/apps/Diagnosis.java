package io.gatehouse.gateway.portal.apps;

import io.gatehouse.common.keys.AuthFailure;
import io.gatehouse.common.keys.FailureType;
import io.gatehouse.common.keys.RefusedCalls;
import io.gatehouse.common.keys.RefusedCalls.RefusedBy;
import java.time.Instant;
import java.util.Collections;
import java.util.Comparator;
import java.util.List;
import java.util.stream.Collectors;

/** Refused calls that have one cause, and what to do about it. */
public record Diagnosis(String message, String advice, long count, Instant lastAt, List<String> routes) {

    static final Comparator<Diagnosis> LATEST_FIRST =
            Comparator.comparing(Diagnosis::lastAt).reversed();

    static List<Diagnosis> of(List<AuthFailure> failures) {
        return failures.stream()
                .collect(Collectors.groupingBy(failure -> failure.details().message()))
                .values()
                .stream()
                .map(Diagnosis::ofAlike)
                .sorted(LATEST_FIRST)
                .toList();
    }

    static List<Diagnosis> ofOthers(List<RefusedCalls> refusals) {
        return refusals.stream().collect(Collectors.groupingBy(Diagnosis::messageFor)).values().stream()
                .map(Diagnosis::ofAlikeOthers)
                .sorted(LATEST_FIRST)
                .toList();
    }

    private static Diagnosis ofAlike(List<AuthFailure> alike) {
        AuthFailure latest = Collections.max(alike, Comparator.comparing(AuthFailure::issuedAt));
        return new Diagnosis(
                latest.details().message(),
                adviceFor(latest),
                alike.size(),
                latest.issuedAt(),
                alike.stream().map(AuthFailure::action).distinct().toList());
    }

    private static Diagnosis ofAlikeOthers(List<RefusedCalls> alike) {
        RefusedCalls latest = Collections.max(alike, Comparator.comparing(RefusedCalls::lastSeenAt));
        return new Diagnosis(
                messageFor(latest),
                adviceFor(latest),
                alike.stream().mapToLong(RefusedCalls::count).sum(),
                latest.lastSeenAt(),
                alike.stream().map(RefusedCalls::action).distinct().toList());
    }

    private static String messageFor(RefusedCalls calls) {
        if (calls.refusedBy() == RefusedBy.GATEWAY) {
            return "The app went over its rate limit.";
        }
        return "A service answered " + calls.status() + (calls.code() == null ? "" : " " + calls.code()) + ".";
    }

    private static String adviceFor(RefusedCalls calls) {
        if (calls.refusedBy() == RefusedBy.GATEWAY) {
            return "Wait as long as Retry-After says, and watch RateLimit-Remaining. All the app's keys share the limit, which an operator can raise.";
        }
        return switch (calls.status()) {
            case 401, 403 ->
                "The key was accepted, but the service has rules of its own. Check the key's capabilities, and what the user has granted and may do.";
            case 404, 410 ->
                "Check the path and the ids in it. What a user has hidden from the app may look absent too.";
            case 429 -> "The service has a limit of its own. Wait as long as Retry-After says.";
            default -> "Log the body of the answer, in which the service says what it objects to.";
        };
    }

    private static String adviceFor(AuthFailure failure) {
        return switch (failure.details().code()) {
            case "key_rotated" ->
                "Something still runs with the old key. Give it the new one, and next time rotate with a grace period.";
            case "key_expired" -> "Create a new key under Keys, and give it to whatever made these calls.";
            case "key_revoked" ->
                "If these calls are yours, give them a live key. If not, the key had leaked, and the revocation is doing its job.";
            case "token_revoked" -> "Get a new JWT from /oauth/token.";
            case "key_required" -> "Send the key in X-Api-Key for this call.";
            case "primary_key_required" -> "Make this call with the primary key, or do it here in the portal.";
            case "app_paused" -> "Ask an operator to resume the app. Its deliveries wait until then.";
            case "app_not_active" -> "Wait for the review. You can set up keys and webhooks meanwhile.";
            case "forbidden" -> "This route is for people. Use the portal for it.";
            default -> adviceFor(failure.failureType());
        };
    }

    private static String adviceFor(FailureType type) {
        return switch (type) {
            case MISSING_TOKEN -> "Check that the key is set where your app runs, and that no proxy drops the header.";
            case APP_NOT_FOUND -> "Check the app id in the path.";
            case APP_REVOKED -> "Reactivate the app under Settings, and use the new key that this gives you.";
            case INVALID_TOKEN ->
                "Check that the whole key was copied, and that it is this app's. A JWT lasts five minutes.";
            case MISSING_SCOPES, MISSING_CAPABILITIES ->
                "If Settings lists this right, use a key that has it. If not, add it there, or ask an operator for it.";
            case MISSING_DELEGATED_GRANT -> "Create a consent request for this user, and send them to its consentUrl.";
        };
    }
}
