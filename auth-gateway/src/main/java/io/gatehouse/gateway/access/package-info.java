/** Decides who a request is from and whether they may use the route, and gets the JWT that goes on with it. */
package io.gatehouse.gateway.access;
