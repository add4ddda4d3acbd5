/** What a service does when its database has been restored from a backup. */
package io.gatehouse.common.restore;
