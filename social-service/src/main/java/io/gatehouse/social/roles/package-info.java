/** The roles of a community, and what each permits. */
package io.gatehouse.social.roles;
