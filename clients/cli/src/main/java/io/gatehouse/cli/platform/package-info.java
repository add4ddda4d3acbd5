/** Calls to a platform's public API. */
package io.gatehouse.cli.platform;
