/** Apps, grants and rights as the registry tells other services of them, and the catalog of rights and event types. */
package io.gatehouse.common.apps;
