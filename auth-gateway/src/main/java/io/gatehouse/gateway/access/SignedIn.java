package io.gatehouse.gateway.access;

import io.gatehouse.common.ids.UserId;
import java.time.Instant;

public record SignedIn(UserId id, String did, boolean operator, Instant since) {}
