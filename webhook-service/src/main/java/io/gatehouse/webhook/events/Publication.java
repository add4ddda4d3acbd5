package io.gatehouse.webhook.events;

/** An event on its way into the log. */
public record Publication(Event event, Addressees to) {}
