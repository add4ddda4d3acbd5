/** What the gateway, the registry and token-service tell each other about API keys. */
package io.gatehouse.common.keys;
