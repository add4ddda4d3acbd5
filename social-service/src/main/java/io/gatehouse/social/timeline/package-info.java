/** Posts, activities and feeds. */
package io.gatehouse.social.timeline;
