/** The settings that all services share, and the check of a service's settings before it starts. */
package io.gatehouse.common.settings;
