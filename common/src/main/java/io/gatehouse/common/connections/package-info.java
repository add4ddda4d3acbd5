/** Client connections for HTTP/1.1, on which no answer can reach a request that it was not meant for. */
package io.gatehouse.common.connections;
