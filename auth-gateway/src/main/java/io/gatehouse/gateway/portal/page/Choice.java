package io.gatehouse.gateway.portal.page;

/** One box of a list to tick. A member is shown under the choice that includes it. */
public record Choice(String field, String value, String description, boolean ticked, boolean member) {}
