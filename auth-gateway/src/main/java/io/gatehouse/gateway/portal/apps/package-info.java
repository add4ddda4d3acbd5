/** The pages on which a partner registers and runs an app. */
package io.gatehouse.gateway.portal.apps;
