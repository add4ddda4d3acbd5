/** This service's settings. */
package io.gatehouse.social.settings;
