package io.gatehouse.social.gateway;

import io.gatehouse.common.ids.UserId;
import org.jspecify.annotations.Nullable;

/**
 * An AT Protocol account, as the gateway knows it.
 *
 * @param pds absent when the account was asked for by a user's UUID
 */
public record Identity(
        UserId id, String did, String handle, @Nullable String pds) {}
