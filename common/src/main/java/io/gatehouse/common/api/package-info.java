/** What every service's HTTP API shares: strict JSON, paging, and a bound on the requests in progress. */
package io.gatehouse.common.api;
