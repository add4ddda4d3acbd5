/** Serves the partner's pages of the manual, under the platform's own name and URL. */
package io.gatehouse.gateway.guides;
