package io.gatehouse.gateway.access;

import java.time.Instant;
import io.gatehouse.common.ids.UserId;

public record SignedIn(UserId id, String did, boolean operator, Instant since) {}
