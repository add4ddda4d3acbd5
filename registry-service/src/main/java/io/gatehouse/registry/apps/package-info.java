/** The record of an app, and the one way in which it changes. */
package io.gatehouse.registry.apps;
