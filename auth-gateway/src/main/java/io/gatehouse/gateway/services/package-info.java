/** The routes of our own API, and their forwarding to the services that own them. */
package io.gatehouse.gateway.services;
