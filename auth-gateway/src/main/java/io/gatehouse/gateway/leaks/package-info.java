/** Reports of leaked keys, from anyone and from GitHub's secret scanning. A key leaves here only as its hash. */
package io.gatehouse.gateway.leaks;
