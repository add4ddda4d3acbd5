/** Promoting a post for karma, and downvoting a promotion. */
package io.gatehouse.social.megaphone;
