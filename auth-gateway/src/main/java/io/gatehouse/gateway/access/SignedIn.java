package io.gatehouse.gateway.access;

import io.gatehouse.common.ids.UserId;

public record SignedIn(UserId id, String did, boolean operator) {}
