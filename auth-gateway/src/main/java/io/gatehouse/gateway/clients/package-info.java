/** Apps as OAuth clients: what the registry says of them, and which pages may call in their name. */
package io.gatehouse.gateway.clients;
