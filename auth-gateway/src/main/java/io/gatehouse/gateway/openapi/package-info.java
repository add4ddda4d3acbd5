/** Serves the OpenAPI document, its page, and the table of routes. */
package io.gatehouse.gateway.openapi;
