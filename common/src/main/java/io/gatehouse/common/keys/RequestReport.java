package io.gatehouse.common.keys;

import io.gatehouse.common.ids.AppId;
import java.time.Instant;
import java.util.List;
import java.util.UUID;

/**
 * The requests that one gateway has answered since its last report.
 *
 * @param reporter new with each start of a gateway
 * @param sequence rises with each of its reports, so that one which is repeated can be told from the next
 */
public record RequestReport(UUID reporter, long sequence, List<Requests> requests, List<Refusals> refusals) {

    public record Requests(KeyRef key, Instant hour, RequestOutcome outcome, long count) {}

    public record Refusals(AppId appId, RefusedCalls calls) {}
}
