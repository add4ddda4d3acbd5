/** The ids of apps, users and rows. */
package io.gatehouse.common.ids;
