/** Finds a request's route, and serves it once its caller is admitted. */
package io.gatehouse.gateway.routing;
