/** What a stack takes from its machine: a folder, ports and secrets. */
package io.gatehouse.local.host;
