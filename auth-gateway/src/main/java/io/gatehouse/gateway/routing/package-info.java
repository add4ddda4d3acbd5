/** Finds a request's route, serves it once its caller is admitted, and counts how it ended. */
package io.gatehouse.gateway.routing;
