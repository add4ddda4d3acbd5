/** This service's versioned copies of apps and grants. */
package io.gatehouse.token.apps;
