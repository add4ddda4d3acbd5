/** What every request meets first: its path, origin, address and body are checked here. Also the internal port. */
package io.gatehouse.gateway.http;
