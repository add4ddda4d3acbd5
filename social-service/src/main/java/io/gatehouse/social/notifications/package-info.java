/** Each user's notifications. */
package io.gatehouse.social.notifications;
